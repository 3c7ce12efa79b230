"""Finding the best candidate: widely on a few replications, and then closely on ever more.

The wide search is SciPy's differential evolution. The close one is a pattern search, as in retrospective optimisation
(Pasupathy, 2010), between whose rounds those that are clearly worse drop out.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations, islice, product

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import mean_of
from nextevent.experiment.choosing.trials import OUTSIDE, Score, Trials
from nextevent.experiment.planning.axes import Point

# Of the budget: what is gone after the wide search and after the close one, and what one candidate's last test takes.
WIDE, CLOSE, TEST = 0.25, 0.72, 0.04
FEWEST, MOST_WIDE, MOST = 4, 32, 10_000
FEWEST_TO_DECIDE = 30
GROWTH = 4
MOST_LISTED = 3000
MOST_CONTENDERS = 12
# A candidate drops out at this confidence. It is high, as each is looked at several times.
SURE = 0.999
# In half-widths of the last test: the slack that a condition needs, if that test is to show it.
SPARE = 2.0
NEGLIGIBLE = 2e-4


class Search:
    def __init__(self, trials: Trials, start: Point) -> None:
        self.trials, self.effort, self.start = trials, trials.effort, start
        self.axes = trials.question.axes
        self.sizes = np.array([axis.size for axis in self.axes])
        self.random = np.random.default_rng(trials.question.watched.maker.run.seed)
        self.n, self.final = FEWEST, MOST

    def rank(self, score: Score, spare: float = SPARE) -> tuple[float, float, float]:
        """Lower is better: how far it is from meeting the conditions, its cost, and then its least slack."""
        if score.trouble:
            return score.distance, math.inf, 0.0
        slacks = [each.slack(spare * math.sqrt(score.n / self.final)) for each in score.margins]
        unsure = (each.slack(0) for each in score.margins if each.below or each.above)
        # The logarithm keeps any shortfall nearer than a candidate that cannot run.
        return math.log1p(-sum(min(0.0, each) for each in slacks)), score.cost, -min(unsure, default=0.0)

    def current(self) -> list[Score]:
        """Those that have as many replications as any, the best first."""
        return sorted((each for each in self.trials.scores.values() if each.n >= self.n or each.trouble), key=self.rank)

    def run(self) -> None:
        self.explore()
        levels = max(0, math.ceil(math.log(self.final / self.n, GROWTH) - 0.3))
        for level in range(levels + 1):
            # The later rounds cost more for each look, and get more.
            left = CLOSE - self.effort.spent / self.effort.budget
            until = CLOSE - left + left / sum(1.5**later for later in range(levels - level + 1))
            if level:
                contenders = self.contenders()
                if self.is_decided(contenders) or self.effort.ran_out_of_time:
                    return
                self.n = max(self.n, self.final // GROWTH ** (levels - level) // 2 * 2)
                room = self.effort.looks_until(until, self.n)
                count = max(2, room - room // 3)
                self.trials.score((each.point for each in contenders[:count]), self.n)
            self.climb(np.maximum(1, self.sizes // (8 * 2**level)), until)

    def explore(self) -> None:
        count, wanted = math.prod(map(int, self.sizes)), 40 + 60 * len(self.axes)
        listed = self.all_points() if count <= MOST_LISTED else []
        first = listed[:: 1 + len(listed) // 8] or self.spread(8)
        self.trials.score([self.start, *first], FEWEST)
        is_listed = 0 < len(listed) <= max(wanted / 4, self.effort.looks_until(WIDE, FEWEST))
        wanted = len(listed) if is_listed else min(wanted, count)
        self.n = self.effort.replications_for(WIDE / wanted, FEWEST, MOST_WIDE)
        self.final = self.effort.replications_for(TEST, max(20, self.n), MOST)
        if is_listed:
            self.trials.score([self.start, *listed], self.n)
        else:
            self.evolve(wanted)
        self.final = self.effort.replications_for(TEST, max(20, self.n), MOST)

    def all_points(self) -> list[Point]:
        return [point for point in product(*map(range, self.sizes)) if not self.trials.shortfall(point)]

    def spread(self, count: int) -> list[Point]:
        from scipy.stats import qmc

        return self.places(qmc.LatinHypercube(len(self.axes), seed=self.random).random(count) * self.sizes - 0.5)

    def places(self, rows: Iterable[Numbers]) -> list[Point]:
        return [self.mended(self.nearest(row)) for row in rows]

    def nearest(self, row: Numbers) -> Point:
        return tuple(np.clip(np.rint(row), 0, self.sizes - 1).astype(int).tolist())

    def mended(self, point: Point) -> Point:
        """Brought back to the edge of a budget by Newton's steps: along all axes, and then along one at a time."""
        shortfall, along = self.trials.shortfall, np.eye(len(point))
        for attempt in range(2 + len(point)):
            if not (short := shortfall(point)):
                break
            gains = np.array(
                [[short - shortfall(self.nearest(point + way * each)) for each in along] for way in (-1, 1)]
            )
            slopes = np.maximum(0, gains.max(axis=0)) * (2 * gains.argmax(axis=0) - 1)
            if not slopes.any() or not np.isfinite(slopes).all():
                break
            if attempt:
                slopes *= along[self.random.choice(np.flatnonzero(slopes))]
            step = slopes * short / (slopes @ slopes)
            point = self.nearest(point + (np.sign(step) * np.maximum(1, np.abs(step)) if attempt else step))
        return point

    def evolve(self, wanted: int) -> None:
        from scipy.optimize import differential_evolution

        def energies(columns: Numbers) -> Numbers:
            ranks = map(self.rank, self.trials.score(self.places(columns.T), self.n))
            return np.array([1e100 * (1e-9 + far) if far else cost for far, cost, _ in ranks])

        def is_enough(*_: object, **__: object) -> bool:
            tried = len(self.trials.series)
            return tried >= 4 * wanted or not self.effort.looks_until(WIDE, self.n)

        size = max(6, min(8 + 5 * len(self.axes), self.effort.looks_until(WIDE, self.n) // 4))
        evolve: Callable[..., object] = differential_evolution  # Its stubs know nothing of `vectorized`.
        evolve(
            energies,
            [(-0.5, size - 0.5) for size in self.sizes.tolist()],
            strategy="randtobest1bin",
            init=np.array([self.start, *self.spread(size - 1)], dtype=np.float64),
            maxiter=300,
            tol=1e-5,
            recombination=0.9,
            seed=self.random,
            callback=is_enough,
            polish=False,
            updating="deferred",
            vectorized=True,
        )

    def climb(self, steps: "np.typing.NDArray[np.int_]", until: float) -> None:
        """From the leader, in steps that halve when none of them helps."""
        while room := self.effort.looks_until(until, self.n):
            leader, *rest = self.current()
            around = self.places(
                [*self.towards_the_edge(leader, rest), *(leader.point + each for each in self.moves(steps))]
            )
            fresh = (point for point in dict.fromkeys(around) if not self.trials.has(point, self.n))
            found = self.trials.score(islice((each for each in fresh if not self.trials.shortfall(each)), room), self.n)
            if not any(self.rank(each) < self.rank(leader) for each in found):
                if steps.max() == 1:
                    return
                steps = np.maximum(1, steps // 2)

    def moves(self, steps: "np.typing.NDArray[np.int_]") -> Iterator[Numbers]:
        """Along each axis; then two at a time, for a ridge or a budget; then at random, for a curved edge."""
        along = np.diag(steps).astype(np.float64)
        yield from (sign * each for each in along for sign in (-1, 1))
        pairs = [one * a + other * b for a, b in combinations(along, 2) for one, other in product((-1, 1), repeat=2)]
        yield from (pairs[k] for k in self.random.permutation(len(pairs))[: 40 * len(along)])
        if len(along) > 1 and steps.max() > 1:
            yield from self.random.uniform(-1, 1, (len(along), len(along))) * steps

    def towards_the_edge(self, leader: Score, others: list[Score]) -> Iterator[Numbers]:
        """Where a condition is just met, on the line to one that falls on its other side."""

        def least(score: Score) -> float:
            return min((each.slack(SPARE * math.sqrt(score.n / self.final)) for each in score.margins), default=0.0)

        if leader.trouble or not leader.margins:
            return
        across = (
            each for each in others if not each.trouble and each.cost < leader.cost and least(each) < 0 <= least(leader)
        )
        for other in islice(across, 2):
            share = 0.95 * least(leader) / (least(leader) - least(other))
            yield np.add(leader.point, share * np.subtract(other.point, leader.point))

    def is_surely(self, score: Score, *, feasible: bool) -> bool:
        if feasible:
            return all(each.mean - SPARE * each.below >= 0 for each in score.margins)
        return any(each.mean + SPARE * each.above < 0 for each in score.margins)

    def gain(self, score: Score, other: Score) -> tuple[float, float]:
        """How much lower the first costs, and the half-width of that."""
        n = min(len(score.costs), len(other.costs))
        return other.cost - score.cost, mean_of(other.costs[:n] - score.costs[:n]).half_width(SURE)

    def contenders(self) -> list[Score]:
        """The leader, the best that is surely feasible, and those that may yet turn out better than that."""
        ranked = [each for each in self.current() if not each.trouble]
        if not ranked:
            return []
        possible = [each for each in ranked if not self.is_surely(each, feasible=False)]
        safe = min((each for each in possible if self.is_surely(each, feasible=True)), key=self.rank, default=None)
        if safe:
            possible = [each for each in possible if not sum(self.gain(each, safe)) <= NEGLIGIBLE * abs(safe.cost)]
        # Those that would be better than the leader, if only they met the conditions, come in turn with the rest.
        bold = sorted(possible, key=lambda each: self.rank(each, 0))
        found = [
            ranked[0],
            *filter(None, [safe]),
            *(each for pair in zip(possible, bold, strict=True) for each in pair),
        ]
        return list({each.point: each for each in found}.values())[:MOST_CONTENDERS]

    def is_decided(self, contenders: list[Score]) -> bool:
        if len(contenders) != 1:
            return not contenders
        is_clear = self.is_surely(contenders[0], feasible=True) or self.is_surely(contenders[0], feasible=False)
        return is_clear and self.n >= FEWEST_TO_DECIDE

    def why_nothing_runs(self) -> str:
        troubles = [each.trouble for each in self.current()]
        outside = f"each of the {len(troubles):,} breaks a condition on the parameters"
        return next((each for each in troubles if each != OUTSIDE), outside)

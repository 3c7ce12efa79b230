"""Who does what, how many of them are on duty when, and whom they serve first."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby, permutations

import networkx as nx
import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.learning.visits import Codes, Mask, Visits
from nextevent.units import DAY

SLOT = 1800
SLOTS = DAY // SLOT
MOST_SKILL_SETS = 5
FEWEST_WAITS = 3
# An empty stretch is taken as closed if so many starts were to be expected in it.
FEWEST_MISSED = 4


@dataclass(frozen=True)
class Crew:
    """Workers who do the same `steps`. `rows` are their visits."""

    steps: tuple[int, ...]
    rows: Mask


def crews_of(visits: Visits, originals: Sequence[int]) -> list[Crew]:
    """A step with no workers named has a crew of its own."""
    step, served = np.array(originals)[visits.step], np.isfinite(visits.start)
    named = served & (visits.worker >= 0)
    table = np.zeros((visits.worker.max() + 1, max(originals) + 1))
    np.add.at(table, (visits.worker[named], step[named]), 1)
    does = (table >= np.maximum(1, 0.01 * table.sum(axis=1, keepdims=True))) & (
        table.sum(axis=0) > np.bincount(step[served], minlength=table.shape[1]) / 2
    )
    groups: list[tuple[set[int], list[int]]] = []
    for worker in np.argsort(-table.sum(axis=1), kind="stable").tolist():
        if own := set(np.flatnonzero(does[worker]).tolist()):
            alike = (each for each in groups if own <= each[0] and _is_by_chance(table, worker, each[1], each[0] - own))
            if group := next(alike, None):
                group[1].append(worker)
            else:
                groups.append((own, [worker]))
    found = []
    for part in _linked(groups):
        merged = (
            part
            if len(part) <= MOST_SKILL_SETS
            else [(set().union(*(steps for steps, _ in part)), [w for _, each in part for w in each])]
        )
        for steps, workers in merged:
            rows = np.isin(step, list(steps)) & (np.isin(visits.worker, workers) if len(merged) > 1 else True)
            found.append(Crew(tuple(k for k, each in enumerate(originals) if each in steps), rows & served))
    for alone in sorted(set(step[served].tolist()) - {each for steps, _ in groups for each in steps}):
        found.append(Crew(tuple(k for k, each in enumerate(originals) if each == alone), (step == alone) & served))
    return sorted(found, key=lambda crew: (len(crew.steps), crew.steps))


def _is_by_chance(table: Numbers, worker: int, others: list[int], unseen: set[int]) -> bool:
    """That a worker like those others was never seen at these steps."""
    theirs = table[others].sum(axis=0)
    return bool(table[worker].sum() * theirs[list(unseen)].sum() / theirs.sum() < 6)


def _linked(groups: list[tuple[set[int], list[int]]]) -> list[list[tuple[set[int], list[int]]]]:
    graph: nx.Graph[int] = nx.Graph()
    graph.add_edges_from((-1 - k, step) for k, (steps, _) in enumerate(groups) for step in steps)
    return [
        [groups[-1 - node] for node in sorted(part, reverse=True) if node < 0]
        for part in nx.connected_components(graph)
    ]


class Workload:
    """How many of a crew were busy at each moment."""

    def __init__(self, start: Numbers, end: Numbers) -> None:
        self.starts, self.ends = np.sort(start), np.sort(end)
        origin = self.origin = float(self.starts[0])
        self.sums = [np.append(0, np.cumsum(each - origin)) for each in (self.starts, self.ends)]

    def busy(self, times: Numbers) -> Codes:
        return np.searchsorted(self.starts, times, "right") - np.searchsorted(self.ends, times, "right")

    def follow_on(self, starts: Numbers, step: float) -> Mask:
        """Those that began just as another ended, which shows a queue if it is far commoner than by chance."""

        def are_at_ends(times: Numbers) -> Mask:
            return np.searchsorted(self.ends, times + step / 2) > np.searchsorted(self.ends, times - max(step / 2, 2.0))

        found, by_chance = are_at_ends(starts), are_at_ends(starts - max(3 * step, 30.0))
        is_common = found.sum() > 2 * by_chance.sum() + max(5, 0.05 * len(starts))
        return found if is_common else np.zeros_like(found)

    def work_until(self, times: Numbers) -> Numbers:
        begun, done = (np.searchsorted(each, times, "right") for each in (self.starts, self.ends))
        return np.asarray((begun - done) * (times - self.origin) - self.sums[0][begun] + self.sums[1][done])


def slot_of(times: Numbers) -> Codes:
    return (times % DAY // SLOT).astype(int)


def open_slots(own: Numbers, everyone: Numbers) -> Mask:
    """From the moments of work on some days. A stretch with none of its own is open if that may be chance."""
    counts, usual = (np.bincount(slot_of(each), minlength=SLOTS).astype(float) for each in (own, everyone))
    is_open = (counts > 0.004 * counts.max()) & (usual > 0.004 * usual.max())
    expected = usual * counts.sum() / max(1, usual.sum())
    for is_seen, run in groupby(range(SLOTS), is_open.copy().__getitem__):
        slots = list(run)
        is_inside = slots[0] > 0 and slots[-1] < SLOTS - 1
        if not is_seen and expected[slots].sum() < FEWEST_MISSED:
            is_hole = is_inside and len(slots) * np.median(usual[usual > 0]) < FEWEST_MISSED
            is_open[slots] = is_hole | (usual[slots] > 0.004 * usual.max())
    return np.asarray(is_open)


def on_duty(visits: Visits, ready: Numbers, work: Workload, is_open: Mask, step: float) -> tuple[Codes, bool]:
    """In each slot of the days of these visits, and whether a queue ever showed it.

    While somebody waits, all who are on duty are busy. With no queue, the most ever seen are only a least number.
    """
    slots, after = slot_of(visits.start), np.maximum(1, work.busy(visits.start + step / 100))
    wait = visits.start - ready
    waited = (wait > step) & (wait < 6 * 3600) & is_open[slot_of(np.nan_to_num(ready))]
    with np.errstate(all="ignore"):
        busy_meanwhile = (work.work_until(visits.start) - work.work_until(np.nan_to_num(ready))) / wait
    queued = waited & (busy_meanwhile >= 0.95 * after - 0.1)
    unseen = np.isnan(ready)
    queued[unseen] = waited[unseen] = work.follow_on(visits.start[unseen], step)
    least, known = _seen_at_work(visits).astype(int), np.zeros(SLOTS, dtype=int)
    for slot in np.unique(slots).tolist():
        here = slots == slot
        peaks = np.zeros(int(np.ptp(visits.start[here] // DAY)) + 1, dtype=int)
        np.maximum.at(peaks, (visits.start[here] // DAY - visits.start[here].min() // DAY).astype(int), after[here])
        peak = int(np.quantile(peaks[peaks > 0], 0.9, method="higher"))
        least[slot], shown = max(least[slot], peak), after[here & queued]
        if len(shown) >= max(FEWEST_WAITS, 0.02 * here.sum()) and len(shown) >= 0.6 * (here & waited).sum():
            known[slot] = round(float(np.median(shown)))
        elif np.count_nonzero(shown == peak) >= max(FEWEST_WAITS, 0.1 * here.sum()):
            known[slot] = peak
    return _filled(known, least, is_open), bool(known.any())


def _seen_at_work(visits: Visits) -> Numbers:
    """In each slot, on a usual day: the named workers who were between their first start and their last end."""
    named = visits.only(visits.worker >= 0)
    if not len(named):
        return np.zeros(SLOTS)
    days, day_of = np.unique(named.start // DAY, return_inverse=True)
    spells, spell_of = np.unique(day_of * (named.worker.max() + 1) + named.worker, return_inverse=True)
    first, last = np.full(len(spells), SLOTS), np.zeros(len(spells), dtype=int)
    np.minimum.at(first, spell_of, slot_of(named.start))
    np.maximum.at(last, spell_of, slot_of(named.start))
    # One who works through midnight is seen early and late on one day, and not between.
    if ((first < 2) & (last > SLOTS - 3)).mean() > 0.1:
        return np.zeros(SLOTS)
    changes = np.zeros((len(days), SLOTS + 1))
    np.add.at(changes, (spells // (named.worker.max() + 1), first), 1)
    np.add.at(changes, (spells // (named.worker.max() + 1), last + 1), -1)
    return np.asarray(np.quantile(np.cumsum(changes, axis=1)[:, :SLOTS], 0.75, axis=0))


def _filled(known: Codes, least: Codes, is_open: Mask) -> Codes:
    """A slot that no queue speaks for is like a neighbour that is large enough, or has the most seen in its run."""
    found = known * is_open
    for is_unknown, run in groupby(range(SLOTS), ((known == 0) & is_open).__getitem__):
        if is_unknown:
            slots = list(run)
            need = max(1, int(least[slots].max()))
            beside = [int(known[k]) for k in (slots[0] - 1, slots[-1] + 1) if 0 <= k < SLOTS and known[k]]
            fitting = [each for each in beside if each >= need]
            found[slots] = min(fitting) if fitting else need
    # One slot that is one off between two that agree is noise.
    for slot in range(1, SLOTS - 1):
        if (
            found[slot]
            and found[slot - 1] == found[slot + 1] > 0
            and abs(found[slot] - found[slot - 1]) <= 0.1 * found[slot]
        ):
            found[slot] = found[slot - 1]
    return found


def ranks_of(groups: Codes, ready: Numbers, left: Numbers, was_served: Mask) -> dict[int, int]:
    """Higher for those who go ahead of others who came earlier. Empty if the order of service shows none."""
    known = np.isfinite(ready) & np.isfinite(left)
    names, wins = np.unique(groups[known]).tolist(), dict[int, set[int]]()

    def passes(one: int, other: int) -> int:
        rows = np.flatnonzero(known & (groups == other))
        rows, own = rows[np.argsort(ready[rows])], known & was_served & (groups == one)
        latest = np.append(-np.inf, np.maximum.accumulate(left[rows]))
        return int((latest[np.searchsorted(ready[rows], ready[own], "left")] > left[own]).sum())

    counts = {pair: passes(*pair) for pair in permutations(names, 2)}
    for (one, other), count in counts.items():
        sizes = [np.count_nonzero(known & (groups == each)) for each in (one, other)]
        if (
            count >= max(5, 0.01 * sizes[0])
            and count > 8 * counts[other, one]
            and count / sizes[0] > 4 * counts[other, one] / sizes[1]
        ):
            wins.setdefault(one, set()).add(other)
    levels = sorted({len(wins.get(name, ())) for name in names})
    return {name: 1 + levels.index(len(wins.get(name, ()))) for name in names} if wins else {}

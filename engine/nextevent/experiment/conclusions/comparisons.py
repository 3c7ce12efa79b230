"""Setting scenarios against each other: differences, the best, and the effects of a design's factors."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis import designs
from nextevent.analysis.arrays import Numbers
from nextevent.analysis.comparisons import bonferroni, clearly_higher, contrast, pareto_front, table_of
from nextevent.analysis.rare import FEW
from nextevent.document.study import ComparisonRecord, DesignRecord, EffectRecord, SelectionRecord
from nextevent.experiment.conclusions.differences import differences_of
from nextevent.experiment.conclusions.samples import Sample
from nextevent.experiment.planning.study import Study

MOST_AT_ONCE = 1_000_000
MOST_AGAINST_ALL, MOST_RIVALS = 256, 32


class Comparisons:
    def __init__(self, study: Study, samples: dict[str, dict[str, Sample]]) -> None:
        """`samples` are by scenario and measure, of the scenarios that have results."""
        self.study = study
        self.samples = samples
        self.names = list(samples)
        self.confidence, self.paired = study.model.run.confidence, study.model.run.common_random_numbers
        self.labels = [label for label in samples[self.names[0]] if all(label in each for each in samples.values())]

    def values(self, label: str) -> list[Numbers]:
        return [each[label].independent for each in self.samples.values()]

    def differences(self) -> Iterator[ComparisonRecord]:
        """The intervals of one measure hold all together."""
        baseline = self.study.scenarios[0].name
        pairs = (
            [(a, b) for a, b in combinations(self.names, 2) if a == baseline]
            if self.study.compare == "baseline"
            else list(combinations(self.names, 2))
        )
        each = bonferroni(self.confidence, len(pairs))
        for label in dict.fromkeys(label for measures in self.samples.values() for label in measures):
            own = [(a, b) for a, b in pairs if label in self.samples[a] and label in self.samples[b]]
            step = max(1, MOST_AT_ONCE // len(self.samples[own[0][0]][label].values)) if own else 1
            for first in range(0, len(own), step):
                yield from self.of_pairs(label, own[first : first + step], each)

    def of_pairs(self, label: str, pairs: list[tuple[str, str]], confidence: float) -> Iterator[ComparisonRecord]:
        both = [self.samples[name][label] for side in zip(*pairs, strict=True) for name in side]
        found = differences_of(both[: len(pairs)], both[len(pairs) :], confidence, paired=self.paired)
        figures = (each.tolist() for each in found)
        for (a, b), difference, half_width, saved, few_seen in zip(pairs, *figures, strict=True):
            yield {
                "measure": label,
                "a": a,
                "b": b,
                "difference": difference,
                "half_width": half_width,
                "confidence": confidence,
                "method": "paired" if self.paired else "welch",
                "variance_saved": saved if self.paired else None,
                "few_seen": few_seen,
            }

    def selection(self) -> SelectionRecord | None:
        """A scenario is ruled out if another is clearly better in every goal."""
        goals = self.study.goals
        if not goals or len(self.names) < 2:
            return None
        costs = np.array(
            [[sign * each[label].estimate.mean for label, sign in goals.items()] for each in self.samples.values()]
        )
        # A scenario that is ruled out at all is nearly always ruled out by one of the best.
        places = np.argsort(costs, axis=0, kind="stable")
        rivals = np.unique(places if len(costs) <= MOST_AGAINST_ALL else places[:MOST_RIVALS])
        with np.errstate(all="ignore"):
            beaten, on_the_face_of_it = (
                np.all([self.clearly_worse(label, sign, rivals, wary) for label, sign in goals.items()], axis=0).any(
                    axis=1
                )
                for wary in (True, False)
            )
        left = sorted(np.flatnonzero(~beaten & np.isfinite(costs).all(axis=1)), key=lambda row: tuple(costs[row]))
        rare = any(self.samples[self.names[row]][label].few_seen for row in left for label in goals)
        few_seen = len(left) > 1 and (rare or bool((beaten != on_the_face_of_it).any()))
        best = left if few_seen else sorted(pareto_front(costs), key=lambda row: tuple(costs[row]))
        return {
            "goals": {label: "minimise" if sign > 0 else "maximise" for label, sign in goals.items()},
            "best": [self.names[row] for row in best],
            "not_ruled_out": [self.names[row] for row in left],
            "few_seen": few_seen,
        }

    def clearly_worse(self, label: str, sign: int, rivals: NDArray[np.int_], wary: bool) -> NDArray[np.bool_]:
        """Scenario i than rival j, at [i, j]. To be `wary` is to allow for what was seldom or never seen."""
        samples = [each[label] for each in self.samples.values()]
        reaches = np.nan_to_num(
            [(each.below, each.above) if sign > 0 else (each.above, each.below) for each in samples]
        )
        doubt, few = np.hypot(reaches[:, :1], reaches[rivals, 1]), np.array([each.few_seen for each in samples])
        if not wary:
            doubt = doubt * ~(few[:, None] | few[rivals])
        table = sign * table_of([each.independent for each in samples])
        worse = clearly_higher(table, rivals, self.confidence, paired=self.paired, doubt=doubt)
        if wary and self.paired and len({len(each.values) for each in samples}) == 1:
            # A fair coin would often go one way so few times in a row.
            fewest = min(len(samples[0].values), math.log2((len(samples) - 1) / (1 - self.confidence)))
            table = np.array([each.values for each in samples])
            for place, rival in enumerate(rivals):
                rows = np.flatnonzero(worse[:, place])
                rows = rows[(table[rows, : 4 * FEW] != table[rival, : 4 * FEW]).sum(axis=1) < fewest]
                worse[rows, place] = (table[rows] != table[rival]).sum(axis=1) >= fewest
        return worse

    def design(self) -> DesignRecord | None:
        plan = self.study.plan
        if plan.kind == "scenarios":
            return None
        entry: DesignRecord = {"type": plan.kind, "factors": {name: list(ends) for name, ends in plan.factors.items()}}
        if plan.kind in ("factorial", "latin_hypercube") and len(self.names) == len(plan.variants):
            weights = self.factorial_weights() if plan.kind == "factorial" else self.slope_weights()
            each = bonferroni(self.confidence, len(weights))
            entry["effects"] = {
                label: [self.effect(names, w, label, each) for names, w in weights] for label in self.labels
            }
        if plan.kind == "latin_hypercube" and "effects" in entry:
            entry["explained"] = {label: self.explained(label) for label in self.labels}
        return entry

    def effect(self, names: list[str], weights: list[float], label: str, confidence: float) -> EffectRecord:
        found = contrast(self.values(label), weights, paired=self.paired)
        widenings = (weight * each[label].widening for weight, each in zip(weights, self.samples.values(), strict=True))
        return {
            "name": names[0],
            "aliases": names[1:],
            "effect": found.mean,
            "half_width": math.hypot(found.half_width(confidence), *widenings),
        }

    def factorial_weights(self) -> list[tuple[list[str], list[float]]]:
        factors, runs = list(self.study.plan.factors), len(self.names)
        return [
            (
                [" × ".join(factors[k] for k in some) for some in aliased],
                [2 * sign / runs for sign in designs.signs(mask, runs)],
            )
            for mask, aliased in designs.effects(self.study.plan.masks).items()
        ]

    def plane(self) -> Numbers:
        """A column of ones, and each factor from 0 at its low value to 1 at its high one."""
        factors = self.study.plan.factors
        values = np.array([[each.program.parameters[name] for name in factors] for each in self.study.scenarios])
        low, high = np.array(list(factors.values())).T
        return np.column_stack([np.ones(len(values)), (values - low) / (high - low)])

    def slope_weights(self) -> list[tuple[list[str], list[float]]]:
        """Least squares: the change along each factor's whole range."""
        slopes = np.linalg.pinv(self.plane())[1:]
        return [([name], row) for name, row in zip(self.study.plan.factors, slopes.tolist(), strict=True)]

    def explained(self, label: str) -> float | None:
        means, plane = np.array([each[label].estimate.mean for each in self.samples.values()]), self.plane()
        return (
            float(1 - (means - plane @ np.linalg.pinv(plane) @ means).var() / means.var()) if means.var() > 0 else None
        )

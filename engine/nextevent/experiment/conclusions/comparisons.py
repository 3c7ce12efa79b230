"""Setting scenarios against each other: differences, the best, and the effects of a design's factors."""

import math
from collections.abc import Iterator
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis import designs
from nextevent.analysis.arrays import Numbers
from nextevent.analysis.comparisons import bonferroni, clearly_higher, contrast, pareto_front, share_saved
from nextevent.analysis.rare import FEW, rare_reach
from nextevent.document.study import ComparisonRecord, DesignRecord, EffectRecord, SelectionRecord
from nextevent.experiment.conclusions.samples import Sample
from nextevent.experiment.planning.study import Study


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
            for a, b in pairs:
                if label in self.samples[a] and label in self.samples[b]:
                    yield self.difference(label, a, b, each)

    def difference(self, label: str, a: str, b: str, confidence: float) -> ComparisonRecord:
        both = [self.samples[name][label] for name in (a, b)]
        found, unpaired = (
            contrast([s.independent for s in both], [-1, 1], paired=paired) for paired in (self.paired, False)
        )
        rarely = self.rare_differences(both[0], both[1], confidence)
        half_width = math.hypot(found.half_width(confidence), rarely, *(each.widening for each in both))
        few = any(each.few_seen for each in both) or rarely > found.half_width(confidence)
        return {
            "measure": label,
            "a": a,
            "b": b,
            "difference": found.mean,
            "half_width": half_width,
            "confidence": confidence,
            "method": "paired" if self.paired else "welch",
            "variance_saved": share_saved(found, unpaired) if self.paired else None,
            "few_seen": few and abs(found.mean) <= half_width,
        }

    def rare_differences(self, one: Sample, other: Sample, confidence: float) -> float:
        """On the same random numbers, two scenarios may differ in only a few replications."""
        n = min(len(one.values), len(other.values))
        if (
            not self.paired
            or n < 2
            or np.count_nonzero(one.values[: 4 * FEW][:n] != other.values[: 4 * FEW][:n]) >= FEW
        ):
            return 0.0
        reach = rare_reach(other.values[:n] - one.values[:n], confidence)
        return float(max(reach.below, reach.above))

    def selection(self) -> SelectionRecord | None:
        """A scenario is ruled out if another is clearly better in every goal."""
        goals = self.study.goals
        if not goals or len(self.names) < 2:
            return None
        costs = np.array(
            [[sign * each[label].estimate.mean for label, sign in goals.items()] for each in self.samples.values()]
        )
        with np.errstate(all="ignore"):
            beaten, on_the_face_of_it = (
                np.all([self.clearly_worse(label, sign, wary=wary) for label, sign in goals.items()], axis=0).any(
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

    def clearly_worse(self, label: str, sign: int, *, wary: bool) -> NDArray[np.bool_]:
        """Scenario i than scenario j, at [i, j]. To be `wary` is to allow for what was seldom or never seen."""
        samples = [each[label] for each in self.samples.values()]
        reaches = np.nan_to_num([(each.below, each.above)[::sign] for each in samples])
        doubt = np.hypot(reaches[:, :1], reaches[:, 1])
        if not wary:
            doubt = doubt * ~np.add.outer(*[[each.few_seen for each in samples]] * 2)
        worse = clearly_higher(
            [sign * each.independent for each in samples], self.confidence, paired=self.paired, doubt=doubt
        )
        if wary and self.paired and len({len(each.values) for each in samples}) == 1:
            # A fair coin would often go one way so few times in a row.
            fewest = min(len(samples[0].values), math.log2((len(samples) - 1) / (1 - self.confidence)))
            table = np.array([each.values for each in samples])
            for row in np.flatnonzero(worse.any(axis=1)):
                rivals = np.flatnonzero(worse[row])
                opening = (table[rivals, : 4 * FEW] != table[row, : 4 * FEW]).sum(axis=1)
                for rival in rivals[opening < fewest]:
                    worse[row, rival] = (table[rival] != table[row]).sum() >= fewest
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

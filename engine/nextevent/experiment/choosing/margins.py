"""By how much a condition holds, and how sure that is."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from nextevent.analysis.intervals import ROUNDING
from nextevent.document.optimum import MET, NOT_MET, TOO_CLOSE, ConditionRecord, FigureRecord
from nextevent.experiment.conclusions.differences import differences_of
from nextevent.experiment.conclusions.samples import Sample
from nextevent.experiment.planning.watch import Condition
from nextevent.experiment.precision import FEWEST_IF_CONSTANT


class Margin(NamedTuple):
    """Below 0 it does not hold. The interval reaches so far `below` and `above`. `scale` is the size of its sides."""

    mean: float
    below: float = 0.0
    above: float = 0.0
    scale: float = 1.0

    @property
    def verdict(self) -> str:
        return MET if self.mean - self.below >= 0 else NOT_MET if self.mean + self.above < 0 else TOO_CLOSE

    def slack(self, arms: float) -> float:
        """What is left, as a share, after so many lower arms. One that cannot be told counts as none."""
        return (self.mean - arms * (self.below if self.below < math.inf else 0.0)) / self.scale


def exact_margin(condition: Condition, left: float, right: float) -> Margin:
    scale, gap = abs(right) or abs(left) or 1.0, left - right
    gap = 0.0 if abs(gap) <= ROUNDING * scale else gap
    mean = condition.sign * gap if condition.sign else -abs(gap)
    return Margin(-ROUNDING * scale if condition.is_strict and not gap else mean, scale=scale)


def margin_of(condition: Condition, samples: Mapping[str, Sample]) -> Margin:
    left, right = samples[condition.left], samples[condition.right]
    found = exact_margin(condition, left.estimate.mean, right.estimate.mean)
    if left.is_certain and right.is_certain:
        return found
    if not (left.is_certain or right.is_certain):
        arm = float(differences_of([right], [left], left.confidence, paired=True).half_widths[0])
        return found._replace(below=arm, above=arm)
    varying, sign = (right, -condition.sign) if left.is_certain else (left, condition.sign)
    unknown = 0.0 if varying.estimate.n >= FEWEST_IF_CONSTANT else math.inf
    arms = (abs(end - varying.estimate.mean) if math.isfinite(end) else unknown for end in varying.ends[::sign])
    return found._replace(below=next(arms), above=next(arms))


def figure_record(sample: Sample) -> FigureRecord:
    return {
        "mean": sample.estimate.mean,
        "half_width": sample.half_width,
        "low": sample.ends[0],
        "high": sample.ends[1],
        "certain": sample.is_certain,
        "share": sample.is_share,
        "unit": sample.column.unit,
    }


def condition_record(condition: Condition, samples: Mapping[str, Sample]) -> ConditionRecord:
    return {
        "text": condition.text,
        "figure": figure_record(samples[condition.left]),
        "bound": samples[condition.right].estimate.mean,
        "verdict": margin_of(condition, samples).verdict,
    }

"""Intervals that allow for the inputs having come from so few observations."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from scipy import special

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import student
from nextevent.document.measures import WithInputsRecord
from nextevent.document.study import Document


class Source(NamedTuple):
    """`traits` has a row for each world, with what was changed in it."""

    name: str
    observations: int
    traits: Numbers


@dataclass
class Worlds:
    """`estimates` are by scenario and measure, with one for each world. Lists that are read in order are `left_out`."""

    sources: list[Source]
    left_out: list[str]
    count: int
    replications: int
    estimates: dict[str, dict[str, Numbers]] = field(default_factory=dict)


def add_input_error(document: Document, worlds: Worlds) -> None:
    document["method"]["input_error"] = {
        "worlds": worlds.count,
        "replications": worlds.replications,
        "observations": {each.name: each.observations for each in worlds.sources},
        "left_out": worlds.left_out,
    }
    for scenario in document["scenarios"]:
        for label, values in worlds.estimates.get(scenario["name"], {}).items():
            measure = scenario["measures"].get(label)
            if measure and (
                found := _widened(measure["mean"], measure["half_width"], values, worlds, document["confidence"])
            ):
                least = 0.0 if min(values.min(), measure["mean"] or 0) >= 0 else -math.inf
                found["low"] = max(least, min(found["low"], _or(measure.get("low"), math.inf)))
                found["high"] = min(1.0 if measure.get("share") else math.inf, found["high"])
                measure["with_inputs"] = found
    for row in document["comparisons"]:
        one, other = (worlds.estimates.get(name, {}).get(row["measure"]) for name in (row["a"], row["b"]))
        if one is None or other is None:
            continue
        if found := _widened(row["difference"], row["half_width"], other - one, worlds, row["confidence"]):
            row["with_inputs"] = found


def _or(value: float | None, otherwise: float) -> float:
    return otherwise if value is None or math.isnan(value) else value


def _widened(
    mean: float | None, half_width: float | None, values: Numbers, worlds: Worlds, confidence: float
) -> WithInputsRecord | None:
    """The arms are percentiles about the median, taken further out for a small sample (Hesterberg, 2015).

    Beyond the last few worlds, they are stretched as a normal curve's would be.
    """
    if mean is None or not (np.isfinite(values).all() and math.isfinite(mean) and np.ptp(values) > 0):
        return None
    shares = _shares(values, worlds.sources)
    fewest = worlds.sources[int(np.argmax(list(shares.values())))].observations
    reach = student(fewest - 1, confidence) * math.sqrt(fewest / (fewest - 1))
    tail = max(float(special.ndtr(-reach)), 2 / len(values))
    low, middle, high = np.quantile(values, [tail, 0.5, 1 - tail], method="normal_unbiased")
    below, above = (
        math.hypot(arm * reach / -special.ndtri(tail), _or(half_width, 0.0)) for arm in (middle - low, high - middle)
    )
    return {"low": mean - below, "high": mean + above, "shares": shares}


def _shares(values: Numbers, sources: list[Source]) -> dict[str, float]:
    """Of what the sources explain of the estimates' ranks, by least squares."""
    columns = [
        (each.traits - each.traits.mean(axis=0)) / np.maximum(1e-300, each.traits.std(axis=0)) for each in sources
    ]
    ranks = np.argsort(np.argsort(values)) - (len(values) - 1) / 2
    slopes = np.linalg.lstsq(np.hstack(columns), ranks, rcond=None)[0]
    ends = np.cumsum([each.shape[1] for each in columns])
    parts = np.array([np.var(each @ own) for each, own in zip(columns, np.split(slopes, ends[:-1]), strict=True)])
    return dict(zip((each.name for each in sources), (parts / (parts.sum() or 1)).round(3).tolist(), strict=True))

"""Numbers, rounded to the digits that their intervals support."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, TypeGuard

# Any record that has a number and its `half_width`.
Estimated = Mapping[str, Any]

# For a number that has no interval.
DIGITS = 6


def exists(number: float | None) -> TypeGuard[float]:
    return number is not None and math.isfinite(number)


def figure(number: float | None, digits: int = DIGITS) -> str:
    if not exists(number):
        return "–"
    if number and not 1e-5 <= abs(number) < 1e15:
        return f"{number:.{digits}g}"
    places = digits - 1 - math.floor(math.log10(abs(number))) if number else 0
    text = f"{number + 0.0:,.{max(0, places)}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def beside(number: float | None, half_width: float | None) -> str:
    """To the place of the half-width's second digit."""
    if not exists(half_width) or half_width == 0 or not exists(number):
        return figure(number)
    place = int(f"{half_width:.1e}".partition("e")[2]) - 1
    size = max(abs(number), half_width)
    if not 1e-5 <= size < 1e15:
        return f"{number:.{min(16, max(0, math.floor(math.log10(abs(number) or half_width)) - place))}e}"
    place = max(place, math.floor(math.log10(size)) - 14)
    return f"{round(number, -place) + 0.0:,.{max(0, -place)}f}"


def percent(share: float, digits: int = DIGITS) -> str:
    return f"{figure(100 * share, digits)}%"


def ends_of(entry: Estimated, key: str = "mean") -> tuple[float | None, float | None]:
    """Differences, and results from earlier releases, have only a half-width."""
    if "low" in entry:
        return entry["low"], entry["high"]
    centre, half = entry[key], entry["half_width"]
    return (centre - half, centre + half) if exists(centre) and exists(half) else (None, None)


@dataclass(frozen=True)
class Shown:
    """An estimate as text. `agrees` says whether its interval holds the expected value.

    `ends` is the interval alone, and `interval` has a word on it where it is to be doubted or there is none.
    """

    mean: str
    half_width: str
    interval: str
    unit: str
    expected: str
    agrees: bool | None
    ends: str = ""

    @classmethod
    def of(cls, measure: Estimated, key: str = "mean") -> Shown:
        mean, half, expect = measure[key], measure["half_width"], measure.get("expect")
        (low, high), margin, ends, agrees = ends_of(measure, key), "", "", None
        if not exists(mean):
            interval = "no value"
        elif not exists(half):
            interval = "none from one value"
        elif half == 0 or not (exists(low) and exists(high)):
            interval = "always the same" if measure.get("certain") else "no variation seen"
        else:
            ends = " to ".join("0" if end == 0 else beside(end, half) for end in (low, high))
            is_lopsided = min(mean - low, high - mean) < half / 2
            margin = "" if is_lopsided else beside(half, half)
            interval = ends + (" (few seen)" if measure.get("few_seen") else " (rough)" if measure.get("rough") else "")
        if exists(expect) and exists(mean) and exists(half):
            slack = 1e-9 * abs(expect)
            agrees = (low if exists(low) else mean) - slack <= expect <= (high if exists(high) else mean) + slack
        expected = figure(expect) if exists(expect) else ""
        shown = "0" if mean == 0 and not margin else beside(mean, half)
        return cls(shown, margin, interval, measure.get("unit", ""), expected, agrees, ends)

    @property
    def margin(self) -> str:
        """What follows the estimate in a sentence."""
        return f"± {self.half_width}" if self.half_width else f"({self.ends})" if self.ends else ""

    @property
    def expectation(self) -> str:
        return self.expected + {True: ", inside", False: ", OUTSIDE", None: ""}[self.agrees]


def p_value(p: float, equals: str = "") -> str:
    return "< 0.001" if p < 0.001 else "> 0.999" if p > 0.999 else f"{equals}{p:.3f}"

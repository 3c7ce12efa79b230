"""Probability distributions by their two tails, and ways to build one from others."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from nextevent.analysis.arrays import Numbers

Tail = Callable[[Numbers], Any]

LATTICE_POINTS = 2**16
NEGLIGIBLE = 1e-7
_LARGEST_BITS = int(np.float64(1e300).view(np.int64))


@dataclass(frozen=True)
class Law:
    """P(X ≤ x) and P(X > x), each precise in its own tail. `whole` if it gives only whole numbers."""

    lower: Tail
    upper: Tail | None = None
    whole: bool = False

    def below(self, x: Any) -> Numbers:
        with np.errstate(all="ignore"):
            return np.asarray(self.lower(np.asarray(x, dtype=np.float64)), dtype=np.float64)

    def above(self, x: Any) -> Numbers:
        with np.errstate(all="ignore"):
            return np.asarray(self.upper(np.asarray(x, dtype=np.float64)) if self.upper else 1 - self.below(x))

    def quantile(self, shares: Any) -> Numbers:
        """By halving the doubles themselves, which needs no scale and lands exactly on a jump."""
        shares = np.asarray(shares, dtype=np.float64)
        low, high = np.full(shares.shape, -_LARGEST_BITS), np.full(shares.shape, _LARGEST_BITS)
        for _ in range(64):
            middle = (low >> 1) + (high >> 1) + (low & high & 1)
            reached = self.below(_from_bits(middle)) >= shares
            low, high = np.where(reached, low, middle), np.where(reached, middle, high)
        return _from_bits(high)

    def moments(self) -> tuple[float, float]:
        """The mean and the mean square of a law with no values below 0, by integrating its upper tail."""
        tail = 10.0 ** -np.arange(2, 15.1, 0.5)
        edges = np.unique(np.maximum(0, [0, *self.quantile([*tail, *np.linspace(0.01, 0.99, 197), *(1 - tail)])]))
        if self.whole and edges[-1] < LATTICE_POINTS:
            edges = np.arange(edges[-1] + 1)
        nodes, weights = np.polynomial.legendre.leggauss(8)
        halves = np.diff(edges)[:, None] / 2
        x = edges[:-1, None] + halves * (nodes + 1)
        areas = self.above(x) * halves * weights
        return float(areas.sum()), float((2 * x * areas).sum())

    def scaled(self, factor: float, shift: float) -> Law:
        whole = self.whole and factor.is_integer() and shift.is_integer()
        if factor > 0:
            return Law(lambda x: self.below((x - shift) / factor), lambda x: self.above((x - shift) / factor), whole)
        return Law(lambda x: self.above(just_below((x - shift) / factor)), whole=whole)

    def truncated(self, low: float, high: float) -> Law:
        start, end = self.below(just_below(np.array(max(low, -1e300)))), self.below(min(high, 1e300))
        return Law(lambda x: (np.clip(self.below(x), start, end) - start) / (end - start), whole=self.whole)


def _from_bits(bits: Any) -> Numbers:
    return np.asarray(np.copysign(np.asarray(np.abs(bits)).view(np.float64), bits))


def just_below(x: Numbers) -> Numbers:
    """Far enough to clear a jump that rounding has moved."""
    return x - 1e-12 * np.abs(x) - 1e-300


def of_points(values: Sequence[float], chances: Sequence[float]) -> Law:
    order = np.argsort(values)
    points, shares = np.asarray(values)[order], np.append(0, np.cumsum(np.asarray(chances)[order]))
    return Law(lambda x: shares[np.searchsorted(points, x, "right")] / shares[-1], whole=bool((points % 1 == 0).all()))


def through(points: Any, shares: Any) -> Law:
    """Straight between the cumulative shares at rising points."""
    return Law(lambda x: np.interp(x, points, shares, left=0.0))


def mixed(parts: Sequence[Law], chances: Sequence[float]) -> Law:
    pairs = list(zip(parts, chances, strict=True))
    return Law(
        lambda x: sum(chance * part.below(x) for part, chance in pairs),
        lambda x: sum(chance * part.above(x) for part, chance in pairs),
        all(part.whole for part in parts),
    )


def summed(parts: Sequence[tuple[Law, int]]) -> Law | None:
    """Of so many independent copies of each, on a lattice. None if a long tail makes the lattice too coarse."""
    ends = np.array([part.quantile([NEGLIGIBLE, 0.25, 0.75, 1 - NEGLIGIBLE]) for part, _ in parts])
    copies, whole = np.array([count for _, count in parts]), all(part.whole for part, _ in parts)
    span = float(copies @ (ends[:, 3] - ends[:, 0]))
    step = 1.0 if whole else span / LATTICE_POINTS
    if span > step * LATTICE_POINTS or not (whole or 0 < step < (ends[:, 2] - ends[:, 1]).max() / 100):
        return None
    size, spectrum = 2 * LATTICE_POINTS, np.ones(1, dtype=complex)
    for (part, count), start in zip(parts, ends[:, 0], strict=True):
        masses = np.diff(part.below(start + step * (np.arange(LATTICE_POINTS + 1) + 0.5)), prepend=0)
        spectrum = spectrum * np.fft.rfft(masses, size) ** count
    masses, points = np.maximum(0, np.fft.irfft(spectrum, size)), copies @ ends[:, 0] + step * np.arange(size)
    if whole:
        return of_points(points.tolist(), masses.tolist())
    return through(points + step / 2, np.cumsum(masses) / masses.sum())

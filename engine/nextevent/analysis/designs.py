"""Designs of experiments. A two-level factor is a bit mask of the base factors whose product it is."""

from functools import reduce
from itertools import combinations
from operator import xor

import numpy as np

from nextevent.analysis.arrays import Numbers

HYPERCUBES_TRIED = 200


def _short_words(masks: list[int]) -> list[int]:
    """How many products of 3, 4 and 5 factors are constant, and so confuse effects with each other."""
    return [sum(not reduce(xor, some) for some in combinations(masks, length)) for length in (3, 4, 5)]


def factorial_masks(factors: int, runs: int) -> list[int]:
    """Adds the factors one by one, each with the least confusion. Products of odd length keep resolution IV."""
    base = [1 << bit for bit in range(runs.bit_length() - 1)]
    designs = []
    for pool in (range(1, runs), [mask for mask in range(1, runs) if mask.bit_count() % 2]):
        masks = list(base)
        while len(masks) < factors and (free := [mask for mask in reversed(pool) if mask not in masks]):
            products = [[reduce(xor, some) for some in combinations(masks, length)] for length in (2, 3, 4)]
            masks.append(min(free, key=lambda mask: [each.count(mask) for each in products]))
        if len(masks) == factors:
            designs.append(masks)
    return min(designs, key=_short_words)


def signs(mask: int, runs: int) -> list[int]:
    """-1 or 1 in each run, in the standard order."""
    return [-1 if (mask & ~run).bit_count() % 2 else 1 for run in range(runs)]


def effects(masks: list[int]) -> dict[int, list[tuple[int, ...]]]:
    """The main effects and the interactions of two factors, grouped where the design cannot tell them apart."""
    grouped: dict[int, list[tuple[int, ...]]] = {}
    for size in (1, 2):
        for some in combinations(range(len(masks)), size):
            grouped.setdefault(reduce(xor, (masks[factor] for factor in some)), []).append(some)
    return grouped


def latin_hypercube(points: int, factors: int, seed: int) -> Numbers:
    """The middles of the slices of the unit cube: of several at random, that whose factors are least correlated."""
    random, column = np.random.default_rng(seed), (np.arange(points) + 0.5) / points
    tried = (
        np.array([column[np.argsort(random.random(points))] for _ in range(factors)]) for _ in range(HYPERCUBES_TRIED)
    )
    return min(tried, key=lambda cube: np.abs(np.corrcoef(cube) - np.eye(factors)).max()).T

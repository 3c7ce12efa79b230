"""A measure's formula, worked out from the parts of all replications.

Arrays are by member, stretch of time and replication. There is one stretch, or one for each period.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis.arrays import Numbers, present
from nextevent.analysis.binned import Binned
from nextevent.analysis.rare import FEW, Reach, rare_reach
from nextevent.analysis.steady import average
from nextevent.compiler.checking import kinds
from nextevent.compiler.counting import bins, quantiles
from nextevent.compiler.counting.formulas import Combined, Formula, Known, Part, Quantile, leaves
from nextevent.compiler.program import Program

_OPERATORS: dict[str, Callable[..., Numbers]] = {
    "+": np.add,
    "-": np.subtract,
    "*": np.multiply,
    "/": np.divide,
    "^": np.power,
    "negate": np.negative,
    "sqrt": np.sqrt,
    "exp": np.exp,
    "ln": np.log,
    "log10": np.log10,
    "item": lambda values, member: values[[min(int(member.item()), len(values)) - 1]],
    "sum": lambda values, members: values.sum(axis=0, keepdims=True) * (members / len(values)),
}


def evaluate(formula: Formula, given: Mapping[Part | Quantile, Numbers]) -> Numbers:
    if isinstance(formula, Known):
        return np.full((1, 1, 1), formula.value)
    if isinstance(formula, Combined):
        return _OPERATORS[formula.operator](*(evaluate(operand, given) for operand in formula.operands))
    return given[formula]


def pair_means(values: Numbers) -> Numbers:
    """Along the last axis. A pair that lacks one value lacks its mean."""
    pairs = values.shape[-1] // 2
    return values[..., : 2 * pairs : 2] / 2 + values[..., 1::2] / 2


@dataclass(frozen=True)
class Leaf:
    values: Numbers
    reach: Reach
    is_amount: bool


class Parts:
    """`rows` are by column, stretch and replication, and `binned` are the rows of the pooled quantiles."""

    def __init__(self, program: Program, rows: Numbers, binned: Numbers) -> None:
        self.program, self.rows, self.binned = program, rows, binned
        self.confidence = program.model.run.confidence
        self.found: dict[Part | Quantile, Leaf] = {}

    def of_runs(self, name: str) -> Numbers:
        place = self.program.places[name]
        return self.rows[place.start : place.stop]

    def independent(self, values: Numbers) -> Numbers:
        return pair_means(values) if self.program.model.run.antithetic else values

    def leaf(self, leaf: Part | Quantile) -> Leaf:
        if leaf not in self.found:
            self.found[leaf] = self.part(leaf) if isinstance(leaf, Part) else self.quantile(leaf)
        return self.found[leaf]

    def part(self, part: Part) -> Leaf:
        model, holder, own = self.program.model, self.program.formulas.holder(part), self.of_runs(part.name)
        values, seen = self.independent(own), present(own.ravel())
        is_whole = bool((seen[:1000] % 1 == 0).all())
        counted = is_whole and kinds.counts_occurrences(model, holder.value)
        reach = rare_reach(values, self.confidence, counted=counted, yes_or_no=kinds.is_test(holder.value))
        if not (part.varies and self.program.chance.reaches(holder.value)):
            reach = Reach(0 * reach.below, 0 * reach.above, reach.is_rare & False)
        return Leaf(values, reach, (counted or kinds.is_amount(model, holder.value)) and seen.min(initial=0.0) >= 0)

    def quantile(self, leaf: Quantile) -> Leaf:
        """Each replication gets a value such that their mean is the quantile, and their spread its error."""
        count = self.independent(self.rows[:1]).shape[-1]
        firsts = (
            np.arange(count, dtype=np.float64).view(np.int64)
            >> (52 - quantiles.GROUP_BITS)
            << (52 - quantiles.GROUP_BITS)
        )
        groups, group_of, sizes = np.unique(firsts.view(np.float64), return_inverse=True, return_counts=True)
        copies = self.program.quantiles.numbers[leaf.tally, leaf.is_whole]
        copies = copies[leaf.member - 1 : leaf.member] if leaf.member else copies
        values, blurs, thin = np.full((len(copies), 1, count), np.nan), np.zeros((len(copies), 1)), []
        for k, copy in enumerate(copies):
            rows = self.binned[(self.binned[:, quantiles.COPY] == copy) & (self.binned[:, quantiles.GROUP] < count)]
            found = _binned(rows, groups).quantile(leaf.p, self.confidence) if len(rows) else None
            thin.append([found is not None and found.beyond < FEW / 2])
            if found:
                pulls = (found.pulls * count / np.sqrt(sizes))[group_of]
                values[k], blurs[k] = found.value + (pulls - pulls.mean()), found.blur
        never_below = (
            kinds.holds_durations(self.program.model, leaf.tally) and not (self.binned[:, bins.LEAST] < 0).any()
        )
        return Leaf(values, Reach(blurs, blurs, np.array(thin)), never_below)


def _binned(rows: Numbers, groups: Numbers) -> Binned:
    """Rows from different jobs may have drawn the line round the smallest values differently."""
    least, greatest = rows[:, bins.LEAST], rows[:, bins.GREATEST]
    sizes = np.minimum(np.abs(least), np.abs(greatest)).view(np.int64) >> bins.DROPPED_BITS
    smallest = ((sizes.max() >> bins.STEP_BITS) - bins.OCTAVES + 1) << bins.STEP_BITS
    signs = np.sign(least).astype(np.int64)
    keys, bin_of = np.unique(signs * np.where(sizes < smallest, 2, sizes + 4), return_inverse=True)
    found = Binned(keys, np.full(len(keys), np.inf), np.full(len(keys), -np.inf), np.zeros((len(groups), len(keys))))
    np.minimum.at(found.least, bin_of, least)
    np.maximum.at(found.greatest, bin_of, greatest)
    np.add.at(found.counts, (np.searchsorted(groups, rows[:, quantiles.GROUP]), bin_of), rows[:, bins.COUNT])
    return found


class Pooled:
    """One formula. A replication that lacks one of its parts is left out of all."""

    def __init__(self, formula: Formula, parts: Parts) -> None:
        self.formula = formula
        self.leaves = {leaf: parts.leaf(leaf) for leaf in leaves(formula)}
        self.counted = parts.independent(np.ones(parts.rows[:1].shape)) > 0
        for leaf in self.leaves.values():
            known = np.isfinite(leaf.values)
            self.counted &= (known | ~known.any(axis=-1, keepdims=True)).all(axis=0)
        self.means = {
            key: average(np.where(self.counted, leaf.values, np.nan), -1)[..., None]
            for key, leaf in self.leaves.items()
        }
        self.estimate = evaluate(formula, self.means)

    def stand_ins(self) -> Numbers:
        """The jackknife's pseudo-values, moved so that their mean is the estimate. They serve as replications do."""
        others = self.counted.sum(axis=-1, keepdims=True) - 1
        without = {key: self.means[key] + (self.means[key] - leaf.values) / others for key, leaf in self.leaves.items()}
        shifts = np.where(self.counted, evaluate(self.formula, without) - self.estimate, np.nan)
        shifts = np.where(np.abs(shifts) < 4e-16 * np.abs(self.estimate), 0.0, shifts)
        values = self.estimate + others * (average(shifts, -1)[..., None] - shifts)
        # Where all rests on one replication, there is no spread to be had.
        lone = (np.isfinite(values) != self.counted).any(axis=-1, keepdims=True)
        return np.where(lone, np.where(np.arange(values.shape[-1]) == 0, self.estimate, np.nan), values)

    def reach(self, *, only_rare: bool = False) -> tuple[Numbers, Numbers]:
        """How far down and up the estimate goes with each part at the further reach of its own interval."""
        below = above = np.zeros(self.estimate.shape)
        for key, leaf in self.leaves.items():
            for shift in (-leaf.reach.below, leaf.reach.above):
                if (shift := shift * leaf.reach.is_rare if only_rare else shift).any():
                    moved = evaluate(self.formula, self.means | {key: self.means[key] + shift[..., None]})
                    change = np.nan_to_num(moved - self.estimate, posinf=0.0, neginf=0.0)
                    below, above = np.hypot(below, np.minimum(0, change)), np.hypot(above, np.maximum(0, change))
        return below[..., 0], above[..., 0]

    @cached_property
    def thin_tails(self) -> NDArray[np.bool_]:
        """Whether a quantile has hardly any observations beyond it."""
        thin = np.zeros(self.estimate.shape[:2], dtype=bool)
        for key, leaf in self.leaves.items():
            if isinstance(key, Quantile):
                thin = thin | (leaf.reach.is_rare if len(leaf.reach.is_rare) == len(thin) else leaf.reach.is_rare.any())
        return thin

    def is_amount(self, formula: Formula) -> bool:
        """Whether it cannot be below 0."""
        if isinstance(formula, Known):
            return formula.value >= 0
        if not isinstance(formula, Combined):
            return self.leaves[formula].is_amount
        keeps = formula.operator not in ("-", "negate", "ln", "log10")
        return formula.operator in ("sqrt", "exp") or (keeps and all(map(self.is_amount, formula.operands)))

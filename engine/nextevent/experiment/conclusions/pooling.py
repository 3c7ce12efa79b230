"""A measure's formula, worked out from the parts of all replications.

Arrays are by member, stretch of time and replication. A stretch is a period, or one scenario's whole run.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import product

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.binned import Binned
from nextevent.analysis.rare import FEW, Reach, rare_reach
from nextevent.analysis.steady import average
from nextevent.compiler.checking import kinds
from nextevent.compiler.counting import bins, quantiles
from nextevent.compiler.counting.formulas import Combined, Formula, Known, Part, Quantile, bound_in, leaves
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


def evaluate(formula: Formula, given: Mapping[Formula, Numbers]) -> Numbers:
    if isinstance(formula, Known) and formula not in given:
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
    is_amount: NDArray[np.bool_]  # By stretch.


class Parts:
    """`rows` are by column, stretch and replication, and `binned` has the rows of each stretch's pooled quantiles.

    The `programs` share a table. There is one for each stretch, or one for all.
    """

    def __init__(self, programs: Sequence[Program], rows: Numbers, binned: Sequence[Numbers] = ()) -> None:
        self.programs, self.program, self.rows, self.binned = programs, programs[0], rows, binned
        self.confidence = self.program.model.run.confidence
        self.tallied: dict[tuple[int, int], Binned | None] = {}
        self.found: dict[Part | Quantile, Leaf] = {}

    def of_runs(self, name: str) -> Numbers:
        place = self.program.places[name]
        return self.rows[place.start : place.stop]

    def bound(self, formula: Formula) -> dict[Formula, Numbers]:
        cells = [each.values.cells for each in self.programs]
        return {known: np.array([own[known.cell or 0] for own in cells])[None, :, None] for known in bound_in(formula)}

    def independent(self, values: Numbers) -> Numbers:
        return pair_means(values) if self.program.model.run.antithetic else values

    def leaf(self, leaf: Part | Quantile) -> Leaf:
        if leaf not in self.found:
            self.found[leaf] = self.part(leaf) if isinstance(leaf, Part) else self.quantile(leaf)
        return self.found[leaf]

    def part(self, part: Part) -> Leaf:
        model, holder, own = self.program.model, self.program.formulas.holder(part), self.of_runs(part.name)
        values, is_whole = self.independent(own), ~(own[..., :1000] % 1 > 0).any(axis=(0, 2))
        counted = np.asarray(is_whole & kinds.counts_occurrences(model, holder.value))
        reach = rare_reach(values, self.confidence, counted=counted, yes_or_no=kinds.is_test(holder.value))
        if not (part.varies and self.program.chance.reaches(holder.value)):
            reach = Reach(0 * reach.below, 0 * reach.above, reach.is_rare & False)
        return Leaf(values, reach, (counted | kinds.is_amount(model, holder.value)) & ~(own < 0).any(axis=(0, 2)))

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
        shape = (len(copies), self.rows.shape[1])
        values, blurs, thin = np.full((*shape, count), np.nan), np.zeros(shape), np.full(shape, False)
        for (k, copy), (stretch, rows) in product(enumerate(copies), enumerate(self.binned)):
            if (copy, stretch) not in self.tallied:
                own = rows[(rows[:, quantiles.COPY] == copy) & (rows[:, quantiles.GROUP] < count)]
                self.tallied[copy, stretch] = _binned(own, groups) if len(own) else None
            if binned := self.tallied[copy, stretch]:
                found = binned.quantile(leaf.p, self.confidence)
                pulls = (found.pulls * count / np.sqrt(sizes))[group_of]
                values[k, stretch] = found.value + (pulls - pulls.mean())
                blurs[k, stretch], thin[k, stretch] = found.blur, found.beyond < FEW / 2
        never_below = np.array([not (rows[:, bins.LEAST] < 0).any() for rows in self.binned])
        return Leaf(
            values, Reach(blurs, blurs, thin), never_below & kinds.holds_durations(self.program.model, leaf.tally)
        )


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
        self.means = parts.bound(formula) | {
            key: average(np.where(self.counted, leaf.values, np.nan), -1)[..., None]
            for key, leaf in self.leaves.items()
        }
        self.estimate = evaluate(formula, self.means)

    def stand_ins(self) -> Numbers:
        """The jackknife's pseudo-values, moved so that their mean is the estimate. They serve as replications do."""
        others = self.counted.sum(axis=-1, keepdims=True) - 1
        without: dict[Formula, Numbers] = {
            key: self.means[key] + (self.means[key] - leaf.values) / others for key, leaf in self.leaves.items()
        }
        shifts = np.where(self.counted, evaluate(self.formula, self.means | without) - self.estimate, np.nan)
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

    def is_amount(self, formula: Formula) -> NDArray[np.bool_]:
        """Whether it cannot be below 0, by stretch."""
        if isinstance(formula, Known):
            return np.asarray(evaluate(formula, self.means)[0, :, 0] >= 0)
        if not isinstance(formula, Combined):
            return self.leaves[formula].is_amount
        keeps = formula.operator not in ("-", "negate", "ln", "log10")
        operands = reduce(np.logical_and, map(self.is_amount, formula.operands))
        return np.asarray((formula.operator in ("sqrt", "exp")) | (keeps & operands))

"""Telling totals and subtotals from observations."""

import math
import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.data.grid import Row, text_of
from nextevent.data.vocabulary import AVERAGE, STATISTIC, TOTAL, words, words_in

FOOTER_ROWS = 12
FEWEST_UNDER_A_BARE_TOTAL = 4
ROUNDING = 0.01
_SUMMARY = TOTAL | AVERAGE | STATISTIC
_QUALIFIERS = words("grand sub general geral overall complessivo")
# Speed: a row with none of these has no such label.
STEMS = re.compile("|".join(sorted({word[:4] for word in TOTAL | AVERAGE})))


class Hint(NamedTuple):
    """What the other cells of a row say, and those of the row before."""

    row: Row
    before: Row
    has_blank: bool  # A cell that is filled in the row before.


def _label(text: str) -> str:
    return " ".join(word for word in words_in(text) if word not in _QUALIFIERS)


def is_summary_label(text: str) -> bool:
    """As `Grand total:` is, and `Total hip replacement` is not."""
    return _label(text) in _SUMMARY and not any(map(str.isdigit, text))


def _is_labelled(hint: Hint) -> bool:
    """By a word for a total alone, or beside the name of the group above, as in `North Total`."""
    groups = {"".join(re.findall(r"\w", text_of(cell).casefold())) for cell in hint.before} - {""}
    for text in map(text_of, hint.row):
        parts = re.findall(r"\w+", text.casefold())
        rest = "".join(part for part in parts if _label(part) not in TOTAL | AVERAGE)
        if (_label(text) in TOTAL and is_summary_label(text)) or (rest in groups and rest != "".join(parts)):
            return True
    return False


def summaries_in(values: Numbers, hints: dict[int, Hint], footer: list[tuple[int, Row]]) -> list[int]:
    """`hints` are of the rows that may be summaries, and `footer` has the last rows with a value. Both are by index."""
    kept = np.flatnonzero(np.isfinite(values))
    labelled = {index for index, hint in hints.items() if _is_labelled(hint)}
    at_foot = _at_the_foot(footer)
    found = set(at_foot) if len(at_foot) < len(footer) else set()  # Such a word in every row is data.
    found |= labelled if len(labelled) <= len(kept) * 2 / 3 else set()
    found |= set(_confirmed(values, kept, hints, found))
    rest = np.setdiff1d(kept, list(found), assume_unique=True).astype(int)
    found |= set(rest[_bare(values[rest], 2 if found else 3)].tolist())
    return sorted(index for index in found if math.isfinite(values[index]))


def _at_the_foot(footer: list[tuple[int, Row]]) -> list[int]:
    """Among several such labels, one that is not known is taken for another."""
    labels = [next((_label(text) for text in map(text_of, row) if is_summary_label(text)), "") for _, row in footer]
    for first in (k for k, label in enumerate(labels) if label):
        below = labels[first:]
        kinds = {"total" if label in TOTAL else label for label in below if label}  # Two totals may be of groups.
        if all(below) or len(kinds) >= max(2, len(below) / 2):
            return [index for index, _ in footer[first:]]
    return []


def _confirmed(
    values: Numbers, kept: "np.typing.NDArray[np.int_]", hints: dict[int, Hint], known: set[int]
) -> Iterator[int]:
    """A row with a blank label, or with such a word among others, that is the sum or mean of those above it."""
    if known.issuperset(hints):
        return
    group, whole = [0, 0.0], [0, 0.0]  # How many, and their sum.
    for index, value in zip(kept.tolist(), values[kept].tolist(), strict=True):
        is_summary = index in known
        if not is_summary and (hint := hints.get(index)):
            named = {word for cell in hint.row for word in words_in(text_of(cell))}
            for count, total in (each for each in (group, whole) if each[0] > 1 and each[1]):
                if not named.isdisjoint(TOTAL):
                    is_summary |= math.isclose(value, total, rel_tol=ROUNDING)
                is_summary |= hint.has_blank and math.isclose(value, total, rel_tol=ROUNDING / 10)
                if not named.isdisjoint(AVERAGE) and index == kept[-1] and named.isdisjoint(words_in(str(hint.before))):
                    is_summary |= math.isclose(value, total / count, rel_tol=ROUNDING)
        if is_summary:
            group = [0, 0.0]
            yield index
        else:
            group, whole = [group[0] + 1, group[1] + value], [whole[0] + 1, whole[1] + value]


def _bare(values: Numbers, fewest_sums: int) -> list[int]:
    """With no label at all, the whole column must add up: below each group, or above it."""
    if len(values) <= FEWEST_UNDER_A_BARE_TOTAL or values.min() < 0:
        return []
    last = len(values) - 1
    return _below_groups(values, fewest_sums) or [last - index for index in _below_groups(values[::-1], fewest_sums)]


def _below_groups(values: Numbers, fewest_sums: int) -> list[int]:
    def is_sum(value: float, total: float) -> bool:
        return total > 0 and math.isclose(value, total, rel_tol=1e-6)

    last, largest, whole = len(values) - 1, values.max(), values[:-1].sum()
    if is_sum(values[last], whole) and values[last] > values[:-1].max():
        return [last]
    has_grand_total = is_sum(values[last], whole / 2)
    found, start, total = [], 0, 0.0
    for index, value in enumerate(values[: last + 1 - has_grand_total]):
        if index - start > 1 and is_sum(value, total):
            found.append(index)
            start, total = index + 1, 0.0
        elif (total := total + value) > largest:
            return []
    is_whole = len(found) >= max(2, fewest_sums - has_grand_total) and start == last + 1 - has_grand_total
    if not is_whole:
        return []
    return [*found, last] if has_grand_total else found

"""Finding the column that is meant, and the row at which its values start."""

import re
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import dataclass

from nextevent.data.grid import Cell, Grid, column_letters, text_of
from nextevent.data.numerals import numeral, tidied
from nextevent.data.times import clock, stamp
from nextevent.language.problems import refusal
from nextevent.language.source import Span
from nextevent.wording import closest, listed, plain_form

EVERY_CELL = "all"
MISSING = {"", "na", "n/a", "n.a.", "nan", "null", "none", "nil", "-", "--", "—", "?", "."}
MOST_TITLE_ROWS = 60
MOST_COLUMNS_LISTED = 20


@dataclass(frozen=True)
class Place:
    """`column` is None for every cell. `heading_row` is -1 if there are no headings."""

    heading_row: int
    column: int | None
    name: str


def is_value(cell: Cell) -> bool:
    text = tidied(text_of(cell))
    return bool(numeral(text) or clock(text) or stamp(text))


def is_missing(text: str) -> bool:
    return text.casefold() in MISSING or text.startswith("#")


class Headings:
    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.texts = [[text_of(cell) for cell in row] for row in grid.head[: 4 * MOST_TITLE_ROWS]]
        self.values = [{k for k, text in enumerate(row) if text and is_value(text)} for row in self.texts]
        filled = Counter(k for row in self.values for k in row)
        words = Counter(
            k
            for row, values in zip(self.texts, self.values, strict=True)
            for k, text in enumerate(row)
            if values and k not in values and not is_missing(text)
        )
        most = max(filled.values(), default=0)
        # A column with a stray number or two, as in a title, is not a column of values.
        self.columns = sorted(k for k, count in filled.items() if count > words[k] and count >= min(3, most))
        self.row = self.heading_row()

    def heading_row(self) -> int:
        """The last row of words over every column of values, before the values begin in earnest."""
        found, full_rows = -1, 0
        for index, (row, values) in enumerate(zip(self.texts[:MOST_TITLE_ROWS], self.values, strict=False)):
            named = [k for k in self.columns if k < len(row) and k not in values and not is_missing(row[k])]
            # A first column of row numbers often has no heading. Below one row of values, only a full set will do.
            if named and not values and len(named) >= len(self.columns) - (not full_rows):
                found = index if not full_rows or found < 0 < len(self.columns) - 1 else found
            full_rows += bool(values) and values >= set(self.columns)
            if full_rows > 2:
                break
        return found

    def name(self, column: int) -> str:
        row = self.texts[self.row] if self.row >= 0 else []
        return row[column] if column < len(row) and row[column] else column_letters(column)

    def known(self, columns: list[int]) -> str:
        names = [f"`{self.name(column)}`" for column in columns[:MOST_COLUMNS_LISTED]]
        return listed([*names, "more"] if len(columns) > len(names) else names)

    def headed(self, wanted: str) -> list[Place]:
        """By the strictest way of comparing that finds any. A title may repeat a heading, so the lowest row wins."""
        forms: list[Callable[[str], str]] = [
            str,
            str.casefold,
            _loosely,
            lambda text: _loosely(re.sub(r"[(\[].*", "", text)),
        ]
        rows = [self.row] if self.row >= 0 else []
        rows += [r for r in range(min(MOST_TITLE_ROWS, len(self.texts))) if r != self.row]
        for row in rows:
            for form in forms:
                found = [
                    Place(row, k, text) for k, text in enumerate(self.texts[row]) if text and form(text) == form(wanted)
                ]
                if found and (row == self.row or not is_value(wanted)):
                    return found
        return []

    def find(self, wanted: str, span: Span, besides: Collection[int] = ()) -> list[list[Place]]:
        """One column; or those of `date + time`, `end - start` or `date + end - date + start`, by side of the minus."""
        wanted = " ".join(wanted.split())
        if not wanted:
            return [[self.only_one(span, besides)]]
        sides = self.split(wanted, " - ")
        return [[self.asked_for(name, span) for name in self.split(side, " + ")] for side in sides]

    def split(self, wanted: str, sign: str) -> list[str]:
        """A heading may hold the sign itself."""
        wanted = wanted[1:-1] if re.fullmatch(r"\(.* \+ .*\)", wanted) and sign == " + " else wanted
        is_whole = any(_loosely(wanted) == _loosely(place.name) for place in self.headed(wanted))
        pairs = [[wanted[: each.start()], wanted[each.end() :]] for each in re.finditer(re.escape(sign), wanted)]
        if is_whole or not pairs:
            return [wanted]
        return max(pairs, key=lambda pair: sum(bool(self.headed(each)) for each in pair))

    def has(self, wanted: str) -> bool:
        return any(self.headed(name) for side in self.split(wanted, " - ") for name in self.split(side, " + "))

    def only_one(self, span: Span, besides: Collection[int]) -> Place:
        columns = [k for k in self.columns if k not in besides] or self.columns
        columns = [k for k in columns if not self.only_counts_rows(k)] or columns
        if not columns:
            raise refusal("no-values", span, where="the file")
        if len(columns) == 1:
            return Place(self.row, columns[0], self.name(columns[0]))
        if sum(map(bool, self.values)) == 1 and self.row < 0:
            return Place(-1, None, EVERY_CELL)
        raise refusal("which-column", span, known=self.known(columns))

    def asked_for(self, wanted: str, span: Span) -> Place:
        found, columns = self.headed(wanted), list(range(max(map(len, self.texts), default=0)))
        if len(found) > 1:
            raise refusal(
                "which-column", span, known=listed(f"`{each.name}` ({(each.column or 0) + 1})" for each in found)
            )
        if found:
            return found[0]
        if wanted == EVERY_CELL:
            return Place(self.row, None, EVERY_CELL)
        for column in columns:
            if wanted in (str(column + 1), column_letters(column)):
                return Place(self.row, column, self.name(column))
        suggestion = closest(wanted, map(self.name, columns))
        raise refusal("no-such-column", span, column=wanted, known=self.known(columns), suggestion=suggestion)

    def only_counts_rows(self, column: int) -> bool:
        rows = zip(self.texts[self.row + 1 :], self.values[self.row + 1 :], strict=True)
        texts = [row[column] for row, values in rows if column in values]
        return any(texts == [str(first + k) for k in range(len(texts))] for first in (0, 1)) and len(texts) > 2


def _loosely(text: str) -> str:
    return re.sub(r"[\W_]", "", plain_form(text)) or text

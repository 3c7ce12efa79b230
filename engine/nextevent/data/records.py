"""The cells of some columns of a table, in the rows that are chosen."""

import math
from collections import deque
from collections.abc import Iterable, Sequence
from itertools import islice

from nextevent.data.filters import Test
from nextevent.data.grid import Cell, Grid, Row, column_letters, is_blank
from nextevent.data.summaries import FOOTER_ROWS, STEMS, Hint
from nextevent.language.problems import Problem, refusal
from nextevent.language.source import Span
from nextevent.wording import counted, listed

MOST_VALUES = 10_000_000
PLACES_LISTED = 8

Address = tuple[int, int]


class Records:
    """`cells` has a list for each of the `columns`, and `rows` the number of each row. No columns means every cell."""

    def __init__(
        self, grid: Grid, heading_row: int, columns: Sequence[int], filters: dict[int, Test], span: Span
    ) -> None:
        self.grid, self.columns = grid, columns
        self.cells: list[list[Cell]] = [[] for _ in columns or [0]]
        self.rows: list[int] = []
        self.across: list[int] = []  # The column of each, where every cell is taken.
        self.passed_over = 0
        self.hints: dict[int, Hint] = {}
        self.footer: deque[tuple[int, Row]] = deque(maxlen=FOOTER_ROWS)
        # With these separators, a cell that holds one shifts the rest of its row.
        width = len(grid.head[heading_row]) if heading_row >= 0 and grid.separator in (",", " ") else math.inf
        before: Row = ()
        for number, row in islice(enumerate(grid.rows()), heading_row + 1, None):
            if columns and len(row) > width and not is_blank(row[int(width) :]):
                raise refusal("ragged-row", grid.span(number, int(width)), found=len(row), expected=width)
            is_chosen = not filters or all(test(row[k] if k < len(row) else "") for k, test in filters.items())
            if is_chosen and columns:
                self.add(number, row, before)
            elif is_chosen:
                self.add_all(number, row)
            else:
                self.passed_over += not is_blank(row)
            if len(self.rows) > MOST_VALUES:
                raise refusal("table-too-large", span, limit=f"{MOST_VALUES:,} rows")
            before = row if any(row) else before
        if filters and not self.rows:
            raise refusal("no-rows-chosen", span)

    def add_all(self, number: int, row: Row) -> None:
        filled = [k for k, cell in enumerate(row) if cell != ""]
        self.rows += [number] * len(filled)
        self.across += filled
        self.cells[0] += [row[k] for k in filled]

    def add(self, number: int, row: Row, before: Row) -> None:
        own = [row[k] if k < len(row) else "" for k in self.columns]
        # In a workbook an error such as #DIV/0! reads as empty, so a blank row may hide one.
        if isinstance(own[0], str) and not own[0].strip() and self.grid.separator and is_blank(row):
            return
        if own[0] != "":
            self.footer.append((len(self.rows), row))
            has_blank = len(row) < len(before) or (
                "" in row and any(a == "" != b for a, b in zip(row, before, strict=False))
            )
            if has_blank or (len(row) > 1 and STEMS.search(str(row).lower())):
                self.hints[len(self.rows)] = Hint(row, before, has_blank)
        self.rows.append(number)
        for cells, cell in zip(self.cells, own, strict=True):
            cells.append(cell)

    def address(self, index: int, part: int = 0) -> Address:
        return self.rows[index], self.columns[part] if self.columns else self.across[index]


def left_out(grid: Grid, addresses: Iterable[Address], where: str, reason: str) -> list[Problem]:
    if not (found := list(addresses)):
        return []
    shown = [f"{column_letters(column)}{row + 1}" for row, column in found[:PLACES_LISTED]]
    places = listed([*shown, f"{len(found) - len(shown):,} more"] if len(found) > len(shown) else shown)
    details = {"where": where, "count": counted(len(found), "cell"), "reason": reason, "places": places}
    return [Problem("cells-left-out", grid.span(*found[0]), details)]

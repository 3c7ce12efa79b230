"""A column of a data file as numbers, with an account of every cell that was left out."""

import math
import re
from collections import deque
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.data.cells import DURATIONS, NUMBERS, TIMESTAMPS, Cells
from nextevent.data.grid import Cell, Grid, Row, column_letters, is_blank, text_of
from nextevent.data.headings import Headings, Place, is_missing, is_value
from nextevent.data.tables import open_grid
from nextevent.language.model import Reading
from nextevent.language.problems import Problem, refusal
from nextevent.language.source import Span
from nextevent.units import DAY
from nextevent.wording import counted, listed, plain_form

MOST_VALUES = 10_000_000
MOST_UNREADABLE_SHARE = 0.25
PLACES_LISTED = 8
FOOTER_ROWS = 12
_SUMMARY_LABEL = re.compile(
    r"(grand |sub)?(total|totale|totaal|sum|suma|somme|summe|gesamt|mean|average|avg|media|promedio|moyenne|mittelwert"
    r"|median|min|max|minimum|maximum|count|sd|stdev|std\.? ?dev\.?|standard deviation) ?:?"
)


@dataclass(frozen=True)
class DataColumn:
    """`unit` is the unit of time that the values were converted to, if they were."""

    name: str
    values: Numbers
    unit: str
    digest: str
    warnings: tuple[Problem, ...]


def read_column(path: Path, reading: Reading, span: Span) -> DataColumn:
    """`span` is where the column is asked for. A file that has not changed is read once, for all scenarios."""
    status = path.stat()
    return _read(path, reading, span, (path.resolve(), status.st_mtime_ns, status.st_ctime_ns, status.st_size))


@lru_cache(maxsize=32)
def _read(path: Path, reading: Reading, span: Span, version: object) -> DataColumn:
    grid, digest = open_grid(path, reading)
    column = _Column(grid, Headings(grid).find(reading.column, span), span)
    values, is_time = column.values(reading)
    return DataColumn(column.place.name, values, reading.time_unit if is_time else "", digest, tuple(column.warnings))


class _Column:
    def __init__(self, grid: Grid, place: Place, span: Span) -> None:
        self.grid = grid
        self.place = place
        self.where = "the file" if place.column is None else f"column `{place.name}`"
        self.origin = span
        self.warnings: list[Problem] = []
        self.cells: list[Cell] = []
        self.addresses: list[tuple[int, int]] = []
        self.labelled_summaries: list[int] = []
        self.collect()

    def collect(self) -> None:
        grid, (heading_row, column) = self.grid, (self.place.heading_row, self.place.column)
        # With these separators, a cell that holds one shifts the rest of its row.
        width = len(grid.head[heading_row]) if heading_row >= 0 and grid.separator in (",", " ") else math.inf
        last_rows: deque[tuple[int, Row]] = deque(maxlen=FOOTER_ROWS)
        for number, row in islice(enumerate(grid.rows()), heading_row + 1, None):
            if column is None:
                self.addresses += [(number, k) for k, cell in enumerate(row) if cell != ""]
                self.cells += [cell for cell in row if cell != ""]
                continue
            if len(row) > width and not is_blank(row[int(width) :]):
                raise refusal("ragged-row", grid.span(number, int(width)), found=len(row), expected=width)
            cell = row[column] if column < len(row) else ""
            # In a workbook an error such as #DIV/0! reads as empty, so a blank row may hide one.
            if (cell == "" or (isinstance(cell, str) and cell.isspace())) and grid.separator and is_blank(row):
                continue
            if cell != "":
                last_rows.append((len(self.cells), row))
            self.cells.append(cell)
            self.addresses.append((number, column))
            if len(self.cells) > MOST_VALUES:
                raise refusal("table-too-large", self.origin, limit=f"{MOST_VALUES:,} rows")
        for index, row in reversed(last_rows):
            if not any(_SUMMARY_LABEL.fullmatch(plain_form(text_of(cell))) for cell in row):
                break
            self.labelled_summaries.insert(0, index)
        if len(self.labelled_summaries) == len(last_rows):
            self.labelled_summaries = []  # Such a word in every row is data.

    def span(self, index: int) -> Span:
        return self.grid.span(*self.addresses[index])

    def leave_out(self, addresses: Iterable[tuple[int, int]], reason: str) -> None:
        if found := list(addresses):
            shown = [f"{column_letters(column)}{row + 1}" for row, column in found[:PLACES_LISTED]]
            places = listed([*shown, f"{len(found) - len(shown):,} more"] if len(found) > len(shown) else shown)
            details = {"where": self.where, "count": counted(len(found), "cell"), "reason": reason, "places": places}
            self.warnings.append(Problem("cells-left-out", self.grid.span(*found[0]), details))

    def values(self, reading: Reading) -> tuple[Numbers, bool]:
        column = self.place.column
        above = enumerate(self.grid.head[: max(0, self.place.heading_row)])
        self.leave_out(
            ((r, column) for r, row in above if column is not None and column < len(row) and is_value(row[column])),
            "above the heading",
        )
        cells = Cells(self.cells, self.grid, reading, self.span)
        values = cells.values()
        self.account_for_unread(values, cells.kind)
        kept = np.flatnonzero(np.isfinite(values))
        summaries = [index for index in self.labelled_summaries if np.isfinite(values[index])]
        if not summaries and len(kept) > 8 and abs(values[kept[-1]]) / 2 > np.abs(values[kept[:-1]]).max():
            summaries = [kept[-1]] * math.isclose(values[kept[-1]], values[kept[:-1]].sum(), rel_tol=1e-6)
        self.leave_out((self.addresses[index] for index in summaries), "with a total or another summary")
        kept = np.setdiff1d(kept, summaries, assume_unique=True).astype(int)
        if len(kept) < 1 + (reading.take == "gaps"):
            raise refusal("no-values", self.origin, where=self.where)
        taken = self.gaps(values, kept, cells.kind) if reading.take == "gaps" else values[kept]
        if reading.take == "times" and cells.kind == TIMESTAMPS:
            taken = taken - taken.min() // DAY * DAY
        return taken / (cells.seconds if cells.kind != NUMBERS and cells.seconds else 1), cells.is_time

    def account_for_unread(self, values: Numbers, kind: str) -> None:
        unread = np.flatnonzero(np.isnan(values)).tolist()
        missing = {index for index in unread if is_missing(text_of(self.cells[index]))}
        words, total = [index for index in unread if index not in missing], len(values) - len(missing)
        if len(words) > max(2, MOST_UNREADABLE_SHARE * total):
            details = {"count": f"{len(words):,}", "total": f"{total:,}", "where": self.where, "kind": kind}
            raise refusal("mostly-unreadable", self.span(words[0]), **details)
        self.leave_out((self.addresses[index] for index in sorted(missing)), "with no value or an error")
        self.leave_out((self.addresses[index] for index in words), f"that cannot be read as {kind} like the rest")

    def gaps(self, values: Numbers, kept: "np.typing.NDArray[np.int_]", kind: str) -> Numbers:
        gaps = np.diff(values[kept])
        if (gaps >= 0).all():
            return gaps
        if (gaps <= 0).all():  # The newest comes first.
            return 0.0 - gaps[::-1]
        if kind == DURATIONS:
            self.leave_out(
                (self.addresses[i] for i in kept[1:][gaps < 0]), "before which the clock goes back, as on a new day"
            )
            return gaps[gaps >= 0]
        self.warnings.append(Problem("sorted-times", self.span(kept[1 + (gaps < 0).argmax()]), {"where": self.where}))
        return np.diff(np.sort(values[kept]))

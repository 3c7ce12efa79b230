"""A column of a data file as numbers, each with its row, and an account of every cell that was left out."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.data.bare_times import CLOCK
from nextevent.data.cells import DURATIONS, NUMBERS, TIMESTAMPS, Cells
from nextevent.data.filters import filters_of
from nextevent.data.grid import Cell, Grid, text_of
from nextevent.data.headings import Headings, Place, is_missing, is_value
from nextevent.data.records import Records, left_out
from nextevent.data.summaries import summaries_in
from nextevent.data.tables import open_grid
from nextevent.language.model import Reading
from nextevent.language.problems import Problem, refusal
from nextevent.language.source import Span
from nextevent.units import DAY, HOUR

MOST_UNREADABLE_SHARE = 0.25
# Beyond this, an end before its start is a slip, and not the next morning.
LONGEST_OVERNIGHT = 20 * HOUR
_DOTTED = re.compile(r"\b(?:(hh?[.,]mm)|mm?[.,]ss)\b")

Rows = np.typing.NDArray[np.int_]


@dataclass(frozen=True)
class Observations:
    """Times and timestamps are in seconds. Numbers that `are_times` had a unit each, and are in the reading's."""

    name: str
    values: Numbers
    rows: Rows
    column: int | None
    kind: str
    are_times: bool
    grid: Grid
    digest: str
    warnings: tuple[Problem, ...]

    @property
    def where(self) -> str:
        return _where(self.name, self.column)

    def span(self, index: int) -> Span:
        return self.grid.span(int(self.rows[index]), self.column or 0)

    def left_out(self, indices: Iterable[int], reason: str) -> list[Problem]:
        return left_out(self.grid, ((int(self.rows[k]), self.column or 0) for k in indices), self.where, reason)

    def only(self, indices: Rows, *warnings: Problem) -> "Observations":
        return replace(self, values=self.values[indices], rows=self.rows[indices], warnings=self.warnings + warnings)


def _where(name: str, column: int | None) -> str:
    return "the file" if column is None else f"column `{name}`"


def observe(path: Path, reading: Reading, span: Span) -> Observations:
    """`span` is where the column is asked for. A file that has not changed is read once, for all scenarios."""
    status = path.stat()
    return _observe(path, reading, span, (path.resolve(), status.st_mtime_ns, status.st_ctime_ns, status.st_size))


@lru_cache(maxsize=32)
def _observe(path: Path, reading: Reading, span: Span, version: object) -> Observations:
    grid, digest = open_grid(path, reading)
    reader = _Reader(grid, reading, span)
    values = reader.values()
    kept = np.flatnonzero(np.isfinite(values))
    if reading.take == "values":
        summaries = summaries_in(values, reader.records.hints, list(reader.records.footer))
        reader.leave_out(summaries, "with a total or another summary")
        kept = np.setdiff1d(kept, summaries, assume_unique=True).astype(int)
    if len(kept) < 1 + (reading.take == "gaps"):
        raise refusal("no-values", span, where=reader.where)
    rows, column, warnings = np.array(reader.records.rows)[kept], reader.places[0].column, tuple(reader.warnings)
    return Observations(reader.name, values[kept], rows, column, reader.kind, reader.are_times, grid, digest, warnings)


def _with_colon(cell: Cell) -> Cell:
    """Under a heading with `mm.ss`, 4.30 is 4:30, though a spreadsheet shows it as 4.3."""
    found = re.fullmatch(r"(\d+)(?:[.,](\d\d?))?", text_of(cell).strip())
    return f"{found[1]}:{found[2] or '':0<2}" if found else cell


class _Reader:
    """`sides` has an end, and perhaps a start to take from it. Each is one column, or two to add."""

    def __init__(self, grid: Grid, reading: Reading, span: Span) -> None:
        self.grid, self.reading, self.span = grid, reading, span
        headings = Headings(grid)
        filters = filters_of(reading, lambda name: headings.asked_for(name, span).column or 0, span)
        self.sides = headings.find(reading.column, span, besides=filters)
        self.places = [place for side in self.sides for place in side]
        self.name = " - ".join(" + ".join(place.name for place in side) for side in self.sides)
        self.where = _where(self.name, self.places[0].column)
        heading_row = self.places[0].heading_row
        columns = [place.column for place in self.places if place.column is not None]
        self.records = Records(grid, heading_row, columns, filters, span)
        self.kind, self.are_times = NUMBERS, False
        above = ((r, k) for r, row in enumerate(grid.head[: max(0, heading_row)]) for k in columns if k < len(row))
        self.warnings = left_out(
            grid, ((r, k) for r, k in above if is_value(grid.head[r][k])), self.where, "above the heading"
        )
        if reading.where and not self.records.passed_over:
            self.warnings.append(Problem("all-rows-chosen", span))

    def leave_out(self, indices: Iterable[int], reason: str, part: int = 0) -> None:
        self.warnings += left_out(self.grid, (self.records.address(k, part) for k in indices), self.where, reason)

    def values(self) -> Numbers:
        reading = self.reading if len(self.sides) == 1 else replace(self.reading, take="times")
        firsts, seconds = [side[0] for side in self.sides], [side[1] for side in self.sides if len(side) > 1]
        if 0 < len(seconds) < len(firsts):
            raise refusal("cannot-combine", self.span, column=self.name)
        found = self.read(
            firsts, replace(reading, take="times") if seconds and self.is_dated(firsts[0]) else reading, bool(seconds)
        )
        if seconds:
            found = self.added(found, seconds, reading)
        if len(self.sides) == 1 and self.kind == TIMESTAMPS and self.reading.take == "values":
            raise refusal(
                "timestamps-as-values", self.grid.span(*self.records.address(int(np.isfinite(found[0]).argmax())))
            )
        return found[0] if len(found) == 1 else self.difference(found[0], found[1])

    def is_dated(self, place: Place) -> bool:
        cells = self.records.cells[self.places.index(place)]
        return (
            self.reading.dates == "serial"
            or Cells(cells, self.grid, self.reading, lambda _: self.span).kind == TIMESTAMPS
        )

    def read(self, places: list[Place], reading: Reading, fills_down: bool = False) -> Numbers:
        """Together, as an end and its start are written alike. A date may be written only on its first row."""
        parts, count = [self.places.index(place) for place in places], len(self.records.rows)
        written = [cell for part in parts for cell in self.records.cells[part]]
        if fills_down and self.is_dated(places[0]):
            for k in (k for k, cell in enumerate(written) if cell == "" and k % count):
                written[k] = written[k - 1]
        if dotted := _DOTTED.search(places[0].name.lower()):
            written = [_with_colon(cell) for cell in written]
            reading = replace(reading, durations="h:mm" if dotted[1] else "m:ss")
        cells = Cells(
            written, self.grid, reading, lambda k: self.grid.span(*self.records.address(k % count, parts[k // count]))
        )
        values = cells.values()
        if cells.kind == DURATIONS and len(self.sides) == 1 and reading.take != "values":
            values = cells.afternoons(values)
        values = values.reshape(len(parts), count)
        self.kind, self.are_times = cells.kind, cells.is_time
        self.warnings += cells.warnings
        for k, part in enumerate(parts):
            unread = np.flatnonzero(np.isnan(values[k])).tolist()
            missing = {index for index in unread if is_missing(text_of(written[k * count + index]))}
            self.account_for([index for index in unread if index not in missing], sorted(missing), part)
        return values

    def account_for(self, words: list[int], missing: list[int], part: int) -> None:
        total = len(self.records.rows) - len(missing)
        if len(words) > max(2, MOST_UNREADABLE_SHARE * total):
            details = {"count": f"{len(words):,}", "total": f"{total:,}", "where": self.where, "kind": self.kind}
            raise refusal("mostly-unreadable", self.grid.span(*self.records.address(words[0], part)), **details)
        self.leave_out(missing, "with no value or an error", part)
        self.leave_out(words, f"that cannot be read as {self.kind} like the rest", part)

    def added(self, firsts: Numbers, places: list[Place], reading: Reading) -> Numbers:
        kind, are_times = self.kind, self.are_times
        are_dates = kind == TIMESTAMPS and not np.nansum(firsts % DAY)
        more = self.read(
            places, replace(reading, take="times", times=CLOCK) if are_dates else replace(reading, take="values")
        )
        if (self.kind, self.are_times) != (DURATIONS if kind == TIMESTAMPS else kind, are_times):
            raise refusal("cannot-combine", self.span, column=self.name)
        self.kind = kind
        return firsts + more + (self.days_unwritten(firsts, more) if are_dates else 0)

    def days_unwritten(self, dates: Numbers, clocks: Numbers) -> Numbers:
        """Below a date that is written once, a clock that goes back by over half a day has passed midnight."""
        found = np.zeros_like(dates)
        for k, side in enumerate(self.sides):
            is_unwritten = np.array([cell == "" for cell in self.records.cells[self.places.index(side[0])]])
            passed = np.cumsum(is_unwritten & (np.diff(clocks[0], prepend=0) < -DAY / 2))
            found[k] = DAY * (passed - np.maximum.accumulate(np.where(is_unwritten, 0, passed)))
        return found

    def difference(self, ends: Numbers, starts: Numbers) -> Numbers:
        lengths = ends - starts
        dates = [side[0] for side in self.sides]
        if self.kind == DURATIONS or (self.kind == TIMESTAMPS and dates[0] == dates[1]):
            clock = np.concatenate([ends, starts]) % DAY
            round_trip = DAY / 2 if not ((clock < HOUR) | (clock >= 13 * HOUR)).any() else DAY
            longest = LONGEST_OVERNIGHT * round_trip / DAY
            lengths = np.where((lengths < 0) & (lengths + round_trip <= longest), lengths + round_trip, lengths)
        if self.kind == NUMBERS:
            return lengths
        self.kind = DURATIONS
        self.leave_out(np.flatnonzero(lengths < 0).tolist(), "with an end before its start")
        return np.where(lengths < 0, np.nan, lengths)

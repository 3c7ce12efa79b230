"""A calendar in a sheet. Each row and column that holds numbers is used, or is named in a message."""

import math
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import numpy as np

from nextevent import units
from nextevent.data import times, vocabulary
from nextevent.data.cells import Cells
from nextevent.data.filters import filters_of
from nextevent.data.grid import Cell, Grid, column_letters, is_blank, text_of
from nextevent.data.numerals import tidied
from nextevent.data.rosters import hours
from nextevent.data.rosters.habits import are_lengths, later, meaning_of_numbers, names_an_end, to_the_minute, up_to
from nextevent.data.rosters.keys import Row, Text, row_of, standard_entries
from nextevent.data.rosters.layout import Layout, Line, Role, are_days, is_closed, is_number, is_time
from nextevent.data.rows import cell_values
from nextevent.data.summaries import is_summary_label
from nextevent.data.tables import open_grid
from nextevent.data.vocabulary import mentions
from nextevent.language.model import Reading
from nextevent.language.nodes import Entry, Node, typed_at
from nextevent.language.problems import Problems, refusal
from nextevent.language.source import Span
from nextevent.units import DAY
from nextevent.wording import closest, number_text, plain_form, quoted

MOST_ROWS = 20_000
MOST_CELLS = 200_000


def read_timetable(path: Path, reading: Reading, span: Span, problems: Problems) -> list[Entry]:
    """As the entries of a calendar written in a model."""
    grid, _ = open_grid(path, reading, has_columns=True)
    sheet = _Sheet(grid, Layout(_lines(grid, span)), reading, span, problems)
    rows = sheet.rows()
    headings = " ".join(sheet.headings[k] for k in sheet.clocks)
    numbers = reading.times or meaning_of_numbers(rows, headings, reading.time_unit, problems)
    return standard_entries(rows, numbers, problems)


def _lines(grid: Grid, span: Span) -> list[Line]:
    rows = [(n, row) for n, row in enumerate(islice(grid.rows(), 50 * MOST_ROWS)) if not is_blank(row)]
    if len(rows) > MOST_ROWS or len(rows) * max((len(row) for _, row in rows), default=0) > 50 * MOST_CELLS:
        raise refusal("table-too-large", span, limit=f"{MOST_ROWS:,} rows")
    texts = [list(map(_text, row)) for _, row in rows]
    width = max((k + 1 for row in texts for k, text in enumerate(row) if text), default=0)
    if width * len(rows) > MOST_CELLS:
        raise refusal("table-too-large", span, limit=f"{MOST_CELLS:,} cells")
    lines = [Line(n, (row + [""] * width)[:width]) for (n, _), row in zip(rows, texts, strict=True)]
    return [line for line in lines if line.filled]


def _text(cell: Cell) -> str:
    """A workbook gives 24:00 as a date."""
    text = tidied(text_of(cell))
    return "24:00" if text.startswith("190") and times.time_of_day(text, dotted=False) == DAY else text


class _Sheet:
    def __init__(self, grid: Grid, layout: Layout, reading: Reading, span: Span, problems: Problems) -> None:
        self.grid, self.layout, self.reading, self.span, self.problems = grid, layout, reading, span, problems
        self.headings = layout.headings
        self.filters = filters_of(reading, self.column_named, span)
        self.leave_out_rows()
        roles = {k: role for k, role in layout.roles().items() if k not in self.filters or role != Role.NUMBERS}
        self.of = {role: [k for k in roles if roles[k] == role] for role in Role}
        self.clocks = sorted(self.of[Role.TIMES], key=self.place_in_range)
        dates = self.of[Role.DATES] if reading.first_day or not self.of[Role.DAYS] else []
        self.days = dates or self.of[Role.DAYS]
        self.dates = {k: self.read_dates(k) for k in dates}
        ranged = [k for k in self.clocks if any(len(hours.ends_of(text)) > 1 for text in layout.texts(k))]
        self.has_ranges = bool(ranged)
        # Columns that all hold ranges, such as a morning and an afternoon, are stretches of their own.
        self.stretches = [[k] for k in ranged] if ranged and ranged == self.clocks else [self.clocks]
        extra_clocks = [] if ranged == self.clocks else ranged or self.clocks[2:]
        for extra in (*extra_clocks, *self.days[1 + bool(dates) :]):
            raise refusal("extra-times", self.cell(layout.heading or layout.body[0], extra).span)

    def cell(self, line: Line, column: int) -> Text:
        return Text(line.cells[column], self.grid.span(line.number, column))

    def name(self, column: int) -> str:
        return self.headings[column] or column_letters(column)

    def column_named(self, wanted: str, among: list[int] | None = None) -> int:
        columns = list(range(len(self.headings))) if among is None else among
        for spelt in (self.headings.__getitem__, lambda k: str(k + 1), column_letters):
            if found := [k for k in columns if plain_form(spelt(k)) == plain_form(wanted)]:
                if len(found) > 1:
                    raise refusal("which-calendar", self.span, known=quoted(str(k + 1) for k in found))
                return found[0]
        names = list(map(self.name, columns))
        raise refusal(
            "no-such-column", self.span, column=wanted, known=quoted(names), suggestion=closest(wanted, names)
        )

    def place_in_range(self, column: int) -> int:
        heading = self.headings[column]
        return mentions(heading, vocabulary.END | vocabulary.LENGTH) - mentions(heading, vocabulary.START - {"de"})

    def leave_out_rows(self) -> None:
        layout, kept = self.layout, []
        for line in layout.titles:
            if line.has_numbers:
                self.warn_of_row(line, "is above the headings")
        for line in layout.body:
            is_note = len(line.filled) == 1 and not (is_time(line.filled[0]) or line.names_a_day)
            if any(map(is_summary_label, line.filled)) and not any(map(is_time, line.filled[:2])):
                self.warn_of_row(line, "is a total or another summary")
            elif is_note and any(map(str.isdigit, line.filled[0])):
                self.warn_of_row(line, "has no day or time")
            elif not is_note and (line.names_a_day or all(test(line.cells[k]) for k, test in self.filters.items())):
                kept.append(line)
        layout.body = kept
        if not any(len(line.filled) > 1 for line in kept):
            raise refusal("no-rows-chosen" if self.filters else "empty-calendar", self.span)

    def warn_of_row(self, line: Line, reason: str) -> None:
        self.problems.add("row-left-out", self.cell(line, line.cells.index(line.filled[0])).span, reason=reason)

    def warn_of_column(self, column: int, reason: str) -> None:
        place = self.cell(self.layout.heading or self.layout.body[0], column).span
        self.problems.add("column-left-out", place, column=self.name(column), reason=reason)

    def rows(self) -> list[Row]:
        whens = list(self.whens())
        if len(self.clocks) == 1 and not self.has_ranges and names_an_end(self.headings[self.clocks[0]]):
            stretches = up_to([ends for _, _, ends in whens])
            whens = [(line, days, ends) for (line, days, _), ends in zip(whens, stretches, strict=True)]
        for k in list(self.of[Role.NUMBERS]) if not self.reading.column else []:
            if are_lengths(self.headings[k], [(line.cells[k], ends) for line, _, ends in whens]):
                self.warn_of_column(k, "is how long each row lasts, and is left out")
                self.of[Role.NUMBERS].remove(k)
        columns = self.value_columns()
        if not columns:
            return [Row(days, ends, typed_at("1" if ends else "0", self.span)) for _, days, ends in whens]
        found = []
        for column, heading in columns.items():
            values = self.values([line for line, _, _ in whens], column)
            for (line, days, ends), value in zip(whens, values, strict=True):
                above = row_of(heading, value) if heading else Row(None, [], value)
                if (above.days and days) or (above.ends and ends) or not (heading or days or ends):
                    raise refusal("bad-calendar-time", (heading or self.cell(line, 0)).span)
                found.append(Row(days or above.days, to_the_minute(ends or above.ends), value))
        if self.clocks and not any(row.days for row in found):
            for column in self.of[Role.WORDS]:
                if not (column in columns or column in self.filters or self.layout.is_label(column)):
                    self.warn_of_column(column, "is not understood as days, so every day is the same")
        return found

    def whens(self) -> Iterator[tuple[Line, Text | None, list[Text]]]:
        """A day that is written only on its first row holds for those below."""
        if not (self.clocks or self.days):
            yield self.only_row(), None, []
            return
        days = None
        for line in self.layout.body:
            if line.names_a_day:
                days = self.cell(line, line.cells.index(line.filled[0]))
                continue
            found = [self.when(line, clocks, part) for clocks in self.stretches for part in self.parts(line, clocks)]
            own, stretches = found[0][0], [ends for _, ends in found if ends]
            days = own or days
            if own or stretches:
                yield from ((line, days, ends) for ends in stretches or [[]])
            elif line is self.layout.body[-1] and not any(map(is_closed, line.filled)):
                self.warn_of_row(line, "has no day or time")
            else:
                raise refusal("row-without-time", self.cell(line, (self.clocks or self.days)[0]).span)

    def parts(self, line: Line, clocks: list[int]) -> list[str]:
        return hours.ranges_in(line.cells[clocks[0]]) if clocks else [""]

    def when(self, line: Line, clocks: list[int], first: str) -> tuple[Text | None, list[Text]]:
        timed = [k for k in clocks if line.cells[k] and not is_closed(line.cells[k])]
        if timed and timed != clocks:
            raise refusal("row-without-time", self.cell(line, min(set(clocks) - set(timed))).span)
        own = [Text(first if k == clocks[0] else line.cells[k], self.cell(line, k).span) for k in timed]
        cells = [*self.days_of(line), *own]
        parts = [row_of(cell, Node(cell.span)) for cell in cells]
        days, ends = [part.days for part in parts if part.days], [end for part in parts for end in part.ends]
        if len(days) > 1:
            raise refusal("bad-calendar-time", days[1].span)
        if len(ends) == 2 == len(timed) and mentions(self.headings[timed[1]], vocabulary.LENGTH):
            ends[1] = later(*ends)
        return days[0] if days else None, ends

    def only_row(self) -> Line:
        """Where the times or days run along the top, and each row is a calendar."""
        lines, wanted = self.layout.body, plain_form(self.reading.column)
        chosen = [line for line in lines if not wanted or plain_form(line.filled[0]) == wanted]
        if len(chosen) != 1:
            raise refusal("which-calendar", self.span, known=quoted(line.filled[0] for line in lines))
        return chosen[0]

    def days_of(self, line: Line) -> list[Text]:
        """Two dates are a range of them."""
        cells = [self.cell(line, k) for k in self.days if line.cells[k]]
        if not (cells and self.dates):
            return cells
        spelt = (self.dates[k].get(line.number, line.cells[k]) for k in self.days if line.cells[k])
        return [Text(" to ".join(spelt), cells[0].span)]

    def read_dates(self, column: int) -> dict[int, str]:
        """By the row."""
        lines = self.layout.body
        texts = [line.cells[column] for line in lines]
        seconds = Cells(texts, self.grid, self.reading, lambda k: self.cell(lines[k], column).span).timestamps()
        has_times = bool(np.nansum(seconds % DAY))
        return {
            line.number: f"{times.day_of(each)} {units.clock_text(each % DAY) if has_times else ''}".strip()
            for line, each in zip(lines, seconds.tolist(), strict=True)
            if math.isfinite(each)
        }

    def value_columns(self) -> dict[int, Text | None]:
        """Each with its heading, where that gives its days or times."""
        layout, wanted = self.layout, self.reading.column
        words = [k for k in self.of[Role.WORDS] if not layout.is_label(k) and k not in self.filters]
        words = [k for k in words if k > min((*self.clocks, *self.days), default=0)]
        if wanted and (self.clocks or self.days):
            return {self.column_named(wanted, sorted(self.of[Role.NUMBERS] + self.of[Role.WORDS])): None}
        columns = sorted(self.of[Role.NUMBERS] + [k for k in words if layout.is_when(k)]) or words
        for column in [k for k in columns if is_summary_label(self.headings[k]) and len(columns) > 1]:
            self.warn_of_column(column, "is a total or another summary")
            columns.remove(column)
        headings = [self.headings[k] for k in columns]
        has_times = not self.clocks and any(is_time(each) or is_number(each) for each in headings)
        if layout.heading and (has_times or (not self.days and are_days(headings))):
            return {k: self.cell(layout.heading, k) for k in columns}
        if len(columns) > 1:
            raise refusal("which-calendar", self.span, known=quoted(map(self.name, columns)))
        if not (columns or len(self.clocks) > 1 or self.has_ranges):
            raise refusal("empty-calendar", self.span)
        return dict.fromkeys(columns)

    def values(self, lines: list[Line], column: int) -> Iterator[Node]:
        cells = ["0" if self.is_closed(line, column) else self.as_saved(line, column) for line in lines]
        places = [(line.number, column) for line in lines]
        for place, value in zip(places, cell_values(self.grid, cells, places, self.reading), strict=True):
            if value is None:
                raise refusal("empty-calendar-cell", self.grid.span(*place))
            yield typed_at(value[0] if isinstance(value[0], str) else number_text(value[0], 15), value[1])

    def is_closed(self, line: Line, column: int) -> bool:
        own = line.cells[column]
        return is_closed(own) or (not own and any(is_closed(line.cells[k]) for k in self.clocks))

    def as_saved(self, line: Line, column: int) -> str | float:
        """A workbook's number has no decimal sign to be in doubt."""
        row = self.grid.row(line.number)
        return row[column] if column < len(row) else ""

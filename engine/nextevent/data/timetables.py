"""A calendar in a sheet: days and times at the left, and values beside them or under the days of the week."""

import re
from itertools import islice, takewhile
from pathlib import Path

from nextevent import units
from nextevent.data.grid import Grid, Row, is_blank, text_of
from nextevent.data.rows import cell_values
from nextevent.data.tables import open_grid
from nextevent.language.model import Reading
from nextevent.language.nodes import Entry, Node, typed_at
from nextevent.language.problems import refusal
from nextevent.language.source import Span
from nextevent.wording import closest, number_text, plain_form, quoted

MOST_ROWS = 20_000
_SUMMARY_ROW = re.compile(r"(total|sum|mean|average)s?\b", re.IGNORECASE)
_END = re.compile(r"(to|end|ends|until|finish)\b", re.IGNORECASE)
_NUMBER = re.compile(r"[0-9]+([.,][0-9]+)?")


def _is_time(text: str) -> bool:
    days, times = units.split_days(text)
    ends = units.RANGE.split(times)
    return all(units.CLOCK.fullmatch(each) for each in ends) if times else bool(days)


def _cell(row: Row, column: int) -> str:
    return text_of(row[column]) if column < len(row) else ""


def read_timetable(path: Path, reading: Reading, span: Span) -> list[Entry]:
    """As the entries of a calendar written in a model."""
    grid, _ = open_grid(path, reading)
    rows = [(n, row) for n, row in enumerate(islice(grid.rows(), MOST_ROWS + 1)) if not is_blank(row)]
    if len(rows) > MOST_ROWS:
        raise refusal("table-too-large", span, limit=f"{MOST_ROWS:,} rows")
    width = max((len(row) for _, row in rows), default=0)
    left = _first_time_column(rows, width)
    starts = (k for k, (_, row) in enumerate(rows) if _is_time(_cell(row, left)) or _NUMBER.fullmatch(_cell(row, left)))
    if (top := next(starts, None)) is None:
        raise refusal("empty-calendar", span)
    headings = [_cell(rows[top - 1][1], k) if top else "" for k in range(width)]
    body = [(n, row) for n, row in rows[top:] if not _SUMMARY_ROW.match(_cell(row, left))]
    further = list(
        takewhile(lambda k: _is_time(_cell(body[0][1], k)) or _is_hours(headings[k]), range(left + 1, width))
    )
    keys = _keys(body, sorted([left, *further], key=lambda k: bool(_END.match(headings[k]))), headings)
    filled = [k for k in range(width) if k not in (left, *further) and any(_cell(row, k) for _, row in body)]
    days = [k for k in filled if _is_time(headings[k])]
    entries = []
    for column in days or [_chosen(filled, headings, reading, span)]:
        for (n, _), key, value in zip(body, keys, _values(grid, body, column, reading), strict=True):
            parts = sorted((headings[column], key), key=lambda part: not units.split_days(part)[0]) if days else [key]
            entries.append(Entry(typed_at(" ".join(parts), grid.span(n, left)), value))
    return entries


def _first_time_column(rows: list[tuple[int, Row]], width: int) -> int:
    """Values may stand before the times, but days and hours before them are part of the time."""
    filled = [
        (not _is_time(_cell(row, k)), k) for _, row in rows[1:][-2:] or rows for k in range(width) if _cell(row, k)
    ]
    first = min((k for _, k in filled), default=0)
    cells = [_cell(row, first) for _, row in rows]
    return first if not filled or any(map(_is_time, cells[1:])) or any(map(_is_hours, cells)) else min(filled)[1]


def _is_hours(heading: str) -> bool:
    return plain_form(heading) in ("hour", "hour of day", "hour of the day")


def _keys(body: list[tuple[int, Row]], columns: list[int], headings: list[str]) -> list[str]:
    """A day that is written only on its first row holds for those below."""
    keys, day = [], ""
    for _, row in body:
        cells = [_cell(row, k) + ":00" * (_is_hours(headings[k]) and _cell(row, k).isdigit()) for k in columns]
        if len(cells) > 1 and (not cells[0] or units.split_days(cells[0])[1] == ""):
            day = cells.pop(0) or day
        keys.append(f"{day} {'-'.join(cells)}".strip())
    return keys


def _chosen(columns: list[int], headings: list[str], reading: Reading, span: Span) -> int:
    names = [headings[k] or str(k + 1) for k in columns]
    if reading.column:
        wanted = plain_form(reading.column)
        columns = [k for k in columns if wanted in (plain_form(headings[k]), str(k + 1))]
        if not columns:
            suggestion = closest(reading.column, names)
            raise refusal("no-such-column", span, column=reading.column, known=quoted(names), suggestion=suggestion)
    if len(columns) != 1:
        raise refusal("which-calendar" if columns else "empty-calendar", span, known=quoted(names))
    return columns[0]


def _values(grid: Grid, body: list[tuple[int, Row]], column: int, reading: Reading) -> list[Node]:
    cells, found = [row[column] if column < len(row) else "" for _, row in body], []
    for (n, _), value in zip(body, cell_values(grid, cells, [(n, column) for n, _ in body], reading), strict=True):
        if value is None:
            raise refusal("empty-calendar-cell", grid.span(n, column))
        found.append(typed_at(value[0] if isinstance(value[0], str) else number_text(value[0], 15), value[1]))
    return list(found)

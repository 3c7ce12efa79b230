"""A log as named columns of cells, from a sheet or from XES."""

import gc
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, zip_longest
from pathlib import Path
from xml.parsers import expat

import numpy as np
from numpy.typing import NDArray

from nextevent.analysis.arrays import Numbers
from nextevent.data import vocabulary
from nextevent.data.cells import SERIAL_DATES, TIMESTAMPS, Cells
from nextevent.data.grid import Cell, Grid, column_letters, is_blank, text_of
from nextevent.data.headings import Headings, is_missing, is_value
from nextevent.data.records import MOST_VALUES
from nextevent.data.tables import contents_of, open_grid
from nextevent.language.model import Reading
from nextevent.language.problems import refusal
from nextevent.language.source import Source, Span

SAMPLED = 400
DATE = vocabulary.words("date day fecha data datum dia")
_XES = re.compile(rb"\s*(\xef\xbb\xbf)?\s*<(\?xml|!--|log\b)")
_XES_NAMES = {
    "concept:name": "activity",
    "org:resource": "resource",
    "lifecycle:transition": "lifecycle",
    "time:timestamp": "timestamp",
}
_OFFSET = re.compile(r"(?<=:\d\d)(\.\d+)? ?(?:Z|[-+]\d\d:?\d\d|UTC)$", re.MULTILINE)


@dataclass(frozen=True, eq=False)
class Column:
    """`rows` has the row of the file for each cell."""

    heading: str
    place: int
    cells: Sequence[Cell]
    rows: Sequence[int]
    grid: Grid
    reading: Reading

    def span(self, index: int) -> Span:
        return self.grid.span(self.rows[index], self.place)

    @cached_property
    def sample(self) -> list[str]:
        texts = map(text_of, self.cells[:: 1 + len(self.cells) // SAMPLED])
        return [text for text in texts if not is_missing(text)]

    @cached_property
    def kind(self) -> str:
        """One of the kinds of `Cells`, or empty for words."""
        if 2 * sum(map(is_value, self.sample)) <= len(self.sample):
            return ""
        if self.reading.dates == "serial":
            return TIMESTAMPS
        return Cells(self.sample, self.grid, self.reading, self.span).kind

    def read(self, **settings: str) -> tuple[Numbers, Cells]:
        """An offset from UTC is dropped, as opening hours go by the local clock."""
        cells = self.cells
        if any(_OFFSET.search(text) for text in self.sample[:20]):
            cells = _OFFSET.sub(r"\1", "\n".join(map(text_of, cells))).split("\n")
        reader = Cells(cells, self.grid, replace(self.reading, **{"time_unit": "seconds", **settings}), self.span)  # type: ignore[arg-type]
        return reader.values(), reader

    def codes(self) -> tuple[NDArray[np.int_], list[str]]:
        """For each cell, its place among the different texts, or -1 if it is empty. Case and spaces do not count."""
        places, names, by_form = dict[Cell, int](), list[str](), dict[str, int]()
        for cell in dict.fromkeys(self.cells):
            text = text_of(cell)
            form = unicodedata.normalize("NFKC", text).casefold()
            if not is_missing(text) and form not in by_form:
                by_form[form] = len(names)
                names.append(text)
            places[cell] = by_form.get(form, -1)
        return np.fromiter(map(places.__getitem__, self.cells), int, len(self.cells)), names

    @property
    def unit(self) -> str:
        return vocabulary.unit_named_in(self.heading)


def read_log(path: Path, reading: Reading) -> list[Column]:
    was_collecting = gc.isenabled()
    gc.disable()  # Speed: millions of small lists, none of which is garbage.
    try:
        return [_with_serial_dates(each) for each in _columns(path, reading)]
    finally:
        if was_collecting:
            gc.enable()


def _with_serial_dates(column: Column) -> Column:
    """Dates saved without their format are days since 1900. A column must hold such numbers, and be said to."""
    first, last = SERIAL_DATES
    days = [re.fullmatch(r"([0-9]{5})([.,][0-9]*)?", text) for text in column.sample]
    could_be = 2 * sum(first <= int(each[1]) <= last for each in days if each) > len(days)
    is_named = not DATE.isdisjoint(vocabulary.words_in(column.heading))
    if could_be and is_named and not column.reading.dates:
        return replace(column, reading=replace(column.reading, dates="serial"))
    if not could_be and column.reading.dates == "serial":
        return replace(column, reading=replace(column.reading, dates=""))
    return column


def _columns(path: Path, reading: Reading) -> list[Column]:
    data, nowhere = contents_of(path), Source(str(path), "").span()
    grid = _xes_grid(str(path), data) if _XES.match(data) else open_grid(path, reading, has_columns=True)[0]
    top = Headings(grid).row
    found = [
        (n, row)
        for n, row in islice(enumerate(grid.rows()), top + 1, MOST_VALUES)
        if any(row) and not (row[0] in ("", " ") and is_blank(row))
    ]
    if not found:
        raise refusal("no-values", nowhere, where="the file")
    numbers, headings = [n for n, _ in found], [text_of(cell) for cell in grid.head[top]] if top >= 0 else []
    columns = zip_longest(*(row for _, row in found), fillvalue="")
    return [
        Column(
            headings[k] if k < len(headings) and headings[k] else column_letters(k), k, cells, numbers, grid, reading
        )
        for k, cells in enumerate(columns)
    ]


def _xes_grid(name: str, data: bytes) -> Grid:
    """A row for each event, with the attributes of its trace. A file that declares entities is refused."""
    events: list[tuple[dict[str, str], dict[str, str]]] = []
    within: list[str] = []
    trace: dict[str, str] = {}
    traces = 0

    def opened(tag: str, attributes: dict[str, str]) -> None:
        nonlocal trace, traces
        tag, key = tag.rpartition(":")[2], attributes.get("key", "")
        if tag == "trace":
            trace, traces = {"case": str(traces + 1)}, traces + 1
        elif tag == "event":
            events.append((trace, {}))
        elif within[-1:] == ["event"]:
            events[-1][1][_XES_NAMES.get(key, key)] = attributes.get("value", "")
        elif within[-1:] == ["trace"] and key != "concept:name":
            trace[key] = attributes.get("value", "")
        within.append(tag)

    def refuse(*_: object) -> None:
        raise refusal("bad-xes", Source(name, "").span(), reason="it has a DOCTYPE")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler = opened, lambda _: within.pop()
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        raise refusal("bad-xes", Source(name, "", first_line=parser.ErrorLineNumber).span(), reason=error) from None
    headings = list(dict.fromkeys(key for of_trace, own in events[:5000] for key in (*of_trace, *own)))[:100]
    rows = [headings, *([own.get(key) or of_trace.get(key, "") for key in headings] for of_trace, own in events)]
    return Grid(name, lambda: iter(rows), separator=",")

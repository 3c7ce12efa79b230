"""A table with a scenario on each row, under headings that are parameters."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from nextevent.data.cells import NUMBERS, Cells
from nextevent.data.grid import Grid, Row, is_blank, text_of
from nextevent.data.headings import MOST_TITLE_ROWS, is_missing
from nextevent.data.numerals import numeral
from nextevent.data.summaries import is_summary_label
from nextevent.data.tables import open_grid
from nextevent.data.vocabulary import NAME, NOTE, TOTAL, mentions
from nextevent.language.model import Reading
from nextevent.language.problems import Problems, refusal
from nextevent.language.source import Span
from nextevent.wording import closest, plain_form, quoted


@dataclass(frozen=True)
class ScenarioRow:
    """A cell that is no number stays text, to be read as a model would write it. An empty one is left out."""

    name: str
    span: Span
    values: dict[str, tuple[float | str, Span]]


def read_rows(
    path: Path, reading: Reading, parameters: Collection[str], most: int, span: Span, problems: Problems
) -> list[ScenarioRow]:
    grid, _ = open_grid(path, reading)
    folded = [name.casefold() for name in parameters]
    spelt = {name.casefold(): name for name in parameters if folded.count(name.casefold()) == 1}

    def parameter(heading: str) -> str | None:
        return heading if heading in parameters else spelt.get(heading.casefold().replace(" ", "_"))

    texts = [[text_of(cell) for cell in row] for row in grid.head[:MOST_TITLE_ROWS]]
    start = max(range(len(texts)), key=lambda row: sum(map(bool, map(parameter, texts[row]))), default=0)
    if not texts or not any(map(parameter, texts[start])):
        raise refusal("no-parameter-headings", span, known=quoted(parameters))
    body = list(islice(_scenarios(grid, start, problems), most + 1))
    if not 0 < len(body) <= most:
        raise refusal("too-many-scenarios" if body else "no-values", span, limit=f"{most:,}", where="the file")
    rows, names = [ScenarioRow("", grid.span(n), {}) for n, _ in body], [""] * len(body)
    for column in range(max(len(row) for _, row in [(0, texts[start]), *body])):
        heading, cells = (
            (texts[start] + [""] * column)[column],
            [row[column] if column < len(row) else "" for _, row in body],
        )
        if name := parameter(heading):
            if name in map(parameter, texts[start][:column]):
                raise refusal("argument-twice", grid.span(start, column))
            for row, found in zip(rows, cell_values(grid, cells, [(n, column) for n, _ in body], reading), strict=True):
                row.values.update({name: found} if found else {})
        elif plain_form(heading) in NAME or (not heading and column == 0):
            names = list(map(text_of, cells))
        elif plain_form(heading) not in NOTE and not is_blank(cells):
            if not heading:
                number = next(n for (n, _), cell in zip(body, cells, strict=True) if text_of(cell))
                raise refusal("ragged-row", grid.span(number, column), found=column + 1, expected=column)
            details = {"known": quoted(parameters), "suggestion": closest(heading, [*parameters, "scenario"])}
            raise refusal("unknown-parameter", grid.span(start, column), **details)
    return [ScenarioRow(name, row.span, row.values) for name, row in zip(names, rows, strict=True)]


def _scenarios(grid: Grid, heading_row: int, problems: Problems) -> Iterator[tuple[int, Row]]:
    """A scenario may well be called `average`, so only a total is left out."""
    for number, row in enumerate(grid.rows()):
        texts = [text for text in map(text_of, row) if any(map(str.isalnum, text))]
        if number < heading_row and any(numeral(text) for text in texts):
            problems.add("row-left-out", grid.span(number), reason="is above the headings")
        elif number > heading_row and texts and is_summary_label(texts[0]) and mentions(texts[0], TOTAL):
            problems.add("row-left-out", grid.span(number), reason="is a total")
        elif number > heading_row and texts:
            yield number, row


def cell_values(
    grid: Grid, cells: list[str | float], places: list[tuple[int, int]], reading: Reading
) -> Iterator[tuple[float | str, Span] | None]:
    reader = Cells(cells, grid, reading, lambda index: grid.span(*places[index]))
    numbers = reader.values() if reader.kind == NUMBERS else np.full(len(cells), np.nan)
    for cell, number, place in zip(cells, numbers.tolist(), places, strict=True):
        if text_of(cell) and is_missing(text_of(cell)) and not text_of(cell).isidentifier():
            raise refusal("not-a-value", grid.span(*place))
        yield (number if np.isfinite(number) else text_of(cell), grid.span(*place)) if text_of(cell) else None

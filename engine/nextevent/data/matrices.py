"""A sheet with names down its side and along its top, and a number for each pair, such as distances."""

from itertools import islice
from pathlib import Path

from nextevent.data.grid import is_blank, text_of
from nextevent.data.rows import cell_values
from nextevent.data.tables import open_grid
from nextevent.language.nodes import Entry, Mapping, Node, typed_at
from nextevent.language.problems import refusal
from nextevent.language.reader import reading_of
from nextevent.language.yaml.text import named_file
from nextevent.wording import identifier, number_text

MOST_NAMES = 300
_NO_VALUE = ("", "-", "–", "—", "x")


def read_matrix(settings: Node, document: Node, sheets: list[Path]) -> Mapping:
    """As the mapping of mappings that a model would have. The file is added to `sheets`."""
    span, reading = settings["file"].span, reading_of(settings, document)
    sheets.append(named_file(settings["file"].as_text(), span))
    grid, _ = open_grid(sheets[-1], reading, has_columns=True)
    rows = [(n, row) for n, row in enumerate(islice(grid.rows(), 2 * MOST_NAMES)) if not is_blank(row)]
    filled = [[k for k, cell in enumerate(row) if text_of(cell)] for _, row in rows]
    if len(rows) > MOST_NAMES or max(map(len, filled), default=0) > MOST_NAMES:
        raise refusal("table-too-large", span, limit=f"{MOST_NAMES} rows or columns")
    top = next((k for k, columns in enumerate(filled) if len(columns) > 1), len(rows))  # Below any title.
    if top >= len(rows) - 1:
        raise refusal("bad-matrix", span)
    left, (heading_row, headings) = min(columns[0] for columns in filled[top + 1 :]), rows[top]
    places = [
        (n, k, row[k])
        for (n, row), columns in zip(rows[top + 1 :], filled[top + 1 :], strict=True)
        for k in columns
        if k > left and text_of(row[k]).casefold() not in _NO_VALUE
    ]
    values = cell_values(grid, [cell for _, _, cell in places], [(n, k) for n, k, _ in places], reading)
    found: dict[str, Entry] = {}
    for (n, k, _), value in zip(places, values, strict=True):
        source, target = text_of(dict(rows)[n][left]), text_of(headings[k]) if k < len(headings) else ""
        if not (source and target and value):
            raise refusal("bad-matrix", grid.span(n, k))
        key, column = (
            typed_at(identifier(source), grid.span(n, left)),
            typed_at(identifier(target), grid.span(heading_row, k)),
        )
        row = found.setdefault(key.text, Entry(key, Mapping(key.span, {}))).value
        assert isinstance(row, Mapping)
        if column.text in row:
            raise refusal("bad-matrix", grid.span(n, k))
        text = value[0] if isinstance(value[0], str) else number_text(value[0], 15)
        row.entries[column.text] = Entry(column, typed_at(text, value[1]))
    if not found:
        raise refusal("bad-matrix", span)
    return Mapping(span, found)

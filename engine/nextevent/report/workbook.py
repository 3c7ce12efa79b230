"""Tables as an xlsx file. What is too long or too wide for a sheet or a cell of Excel goes on in another."""

import io
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any

import xlsxwriter
from xlsxwriter.exceptions import FileCreateError

Row = Sequence[str | float | None]

ROWS_IN_A_SHEET, COLUMNS_IN_A_SHEET, LETTERS_IN_A_CELL = 1_048_576, 16_384, 32_767
# The first columns say whose a row is, so each sheet of a wide table has them.
REPEATED_COLUMNS = 3
LONG_TEXTS = "Long texts"
# Excel counts some signs as two letters.
LETTERS_IN_A_PIECE, LETTERS_QUOTED = 16_000, 200


def workbook_bytes(tables: Mapping[str, Iterable[Row]]) -> bytes:
    """Each table starts with its headings. Raises `OSError` if there is no room for the temporary files."""
    data = io.BytesIO()
    try:
        with xlsxwriter.Workbook(data, {"constant_memory": True, "use_zip64": True}) as book:
            writer = _Writer(book)
            for name, table in tables.items():
                writer.write_table(name, table)
            writer.write_long_texts()
    except FileCreateError as error:
        raise error.args[0] from None
    return data.getvalue()


class _Writer:
    def __init__(self, book: Any) -> None:
        self.book = book
        self.bold = book.add_format({"bold": True})
        self.long_texts: dict[str, int] = {}

    def write_table(self, name: str, table: Iterable[Row]) -> None:
        """Its sheets are `name`, `name 2` and so on, first across and then down."""
        rows = iter(table)
        headings, first = next(rows), next(rows, [])
        sheets: list[Any] = []
        for index, row in enumerate(chain([first], rows)):
            down, line = divmod(index, ROWS_IN_A_SHEET - 1)
            if line == 0:
                parts = _across(headings, len(headings))
                sheets = [self.new_sheet(name, down * len(parts) + k, part) for k, part in enumerate(parts, start=1)]
            for sheet, part in zip(sheets, _across(row, len(headings)), strict=True):
                self.write_row(sheet, line + 1, part)

    def new_sheet(self, name: str, number: int, headings: Row) -> Any:
        sheet = self.book.add_worksheet(f"{name} {number}" if number > 1 else name)
        sheet.freeze_panes(1, 0)
        sheet.set_column(0, len(headings) - 1, 18)
        self.write_row(sheet, 0, headings, self.bold)
        return sheet

    def write_row(self, sheet: Any, line: int, row: Row, style: Any = None) -> None:
        for column, cell in enumerate(row):
            if cell is None:
                continue
            if isinstance(cell, str):
                refused = sheet.write_string(line, column, self.fitted(cell), style)
            else:
                refused = sheet.write_number(line, column, cell, style)
            if refused:  # XlsxWriter only returns a code.
                raise OSError(0, f"Excel cannot hold row {line + 1}, column {column + 1} of the sheet {sheet.name}")

    def fitted(self, text: str) -> str:
        if len(text) <= LETTERS_IN_A_PIECE or len(text.encode("utf-16-le", "replace")) <= 2 * LETTERS_IN_A_CELL:
            return text
        number = self.long_texts.setdefault(text, len(self.long_texts) + 1)
        return f"{text[:LETTERS_QUOTED]}… (too long for a cell: see text {number} in the sheet {LONG_TEXTS})"

    def write_long_texts(self) -> None:
        pieces: list[Row] = [
            [number, text[start : start + LETTERS_IN_A_PIECE]]
            for text, number in self.long_texts.items()
            for start in range(0, len(text), LETTERS_IN_A_PIECE)
        ]
        if pieces:
            self.write_table(LONG_TEXTS, [["text", "its pieces, in order"], *pieces])


def _across(row: Row, width: int) -> list[Row]:
    """What goes in each sheet of a table that has so many columns."""
    if width <= COLUMNS_IN_A_SHEET:
        return [row]
    room = COLUMNS_IN_A_SHEET - REPEATED_COLUMNS
    return [[*row[:REPEATED_COLUMNS], *row[start : start + room]] for start in range(REPEATED_COLUMNS, width, room)]

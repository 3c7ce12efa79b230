"""xlsx, xls and ods to grids."""

import datetime as dt
import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import Any

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from nextevent.data.grid import Cell, Grid, Row
from nextevent.language.problems import NexteventError, refusal
from nextevent.language.source import Source, Span
from nextevent.wording import closest, quoted

SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
LARGEST_UNPACKED = 500_000_000
# The reader makes room for the whole rectangle, so one far-off cell could take all the memory.
MOST_CELLS = 30_000_000

_ADDRESS = re.compile(rb""" r=["']([A-Za-z]+)(\d+)""")
_ODS_PART = re.compile(rb"<table:(table-row|table-cell|covered-table-cell|table)[ >]([^>]*)")
_REPEATS = re.compile(rb'-repeated="(\d+)')


def read_sheets(name: str, data: bytes, wanted: str) -> list[Grid]:
    """The sheet asked for, or else all that are visible."""
    nowhere = Source(name, "").span()
    try:
        if data.startswith(SIGNATURES[0]):
            _check_size(data, nowhere)
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
        names = [sheet.name for sheet in sheets if wanted or sheet.visible == SheetVisibleEnum.Visible]
        chosen = [_named(names, wanted, nowhere)] if wanted else names
        tables = {each: book.get_sheet_by_name(each).to_python(skip_empty_area=False) for each in chosen}
    except (NexteventError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as error:  # A panic of the Rust reader is no `Exception`.
        raise refusal("bad-workbook", nowhere, reason=error) from None
    return [Grid(name, partial(_rows, table), sheet=sheet) for sheet, table in tables.items()]


def _named(names: list[str], wanted: str, span: Span) -> str:
    numbered = {str(number): name for number, name in enumerate(names, start=1)}
    found = (numbered | {name.strip().casefold(): name for name in names}).get(wanted.strip().casefold())
    if found is None:
        raise refusal("no-such-sheet", span, sheet=wanted, known=quoted(names), suggestion=closest(wanted, names))
    return found


def _check_size(data: bytes, span: Span) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
            raise refusal("table-too-large", span, limit="500 MB when unpacked")
        for member in archive.namelist():
            measure = _ods_cells if member == "content.xml" else _xlsx_cells if "sheets/" in member else None
            if measure and measure(archive.read(member)) > MOST_CELLS:
                raise refusal("table-too-large", span, limit=f"{MOST_CELLS:,} cells, counting the empty ones")


def _xlsx_cells(xml: bytes) -> int:
    rows = columns = 0
    for letters, row in (found.groups() for found in _ADDRESS.finditer(xml)):
        rows, columns = max(rows, int(row)), max(columns, int(letters, 36))
    return rows * sum((columns // 36**place % 36 - 9) * 26**place for place in range(4) if columns >= 36**place)


def _ods_cells(xml: bytes) -> int:
    row = column = rows = columns = 0
    for part in _ODS_PART.finditer(xml):
        repeats = int(found[1]) if (found := _REPEATS.search(part[2])) else 1
        if part[1] == b"table":
            row = 0
        elif part[1] == b"table-row":
            row, column = row + repeats, 0
        else:
            column += repeats
            if b"value-type" in part[2]:
                rows, columns = max(rows, row), max(columns, column)
    return rows * columns


def _rows(table: list[list[Any]]) -> Iterator[Row]:
    return ([cell if type(cell) in (str, float) else _cell(cell) for cell in row] for row in table)


def _cell(value: Any) -> Cell:
    if isinstance(value, dt.date | dt.time):
        return value.isoformat()
    if isinstance(value, dt.timedelta):
        minutes, seconds = divmod(abs(value.total_seconds()), 60)
        sign = "-" if value.days < 0 else ""
        return f"{sign}{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return float(value)

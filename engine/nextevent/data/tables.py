"""Opening a data file, whatever it is called: its first bytes say what it is."""

import hashlib
from pathlib import Path

from nextevent.data.delimited import read_text
from nextevent.data.grid import Grid
from nextevent.data.headings import Headings
from nextevent.files import read_whole
from nextevent.language.model import Reading
from nextevent.language.problems import refusal
from nextevent.language.source import Source
from nextevent.wording import quoted

LARGEST_FILE = 100_000_000


def open_grid(path: Path, reading: Reading, *, has_columns: bool = False) -> tuple[Grid, str]:
    """The grid, and the file's SHA-256. If it `has_columns`, `08:00,2` cannot be one value."""
    from nextevent.data.workbooks import SIGNATURES, read_sheets

    nowhere = Source(str(path), "").span()
    try:
        if path.stat().st_size > LARGEST_FILE:
            raise refusal("file-too-large", nowhere, limit="100 MB")
        data = read_whole(path)
    except OSError as error:
        raise refusal("unreadable-file", nowhere, reason=error.strerror) from None
    digest = hashlib.sha256(data).hexdigest()
    if not data.startswith(SIGNATURES):
        return read_text(str(path), data, reading, has_columns), digest
    sheets = [Headings(grid) for grid in read_sheets(str(path), data, reading.sheet)]
    filled = [sheet for sheet in sheets if sheet.columns or (has_columns and any(sheet.values))] or sheets[:1]
    chosen = [sheet for sheet in filled if reading.column and sheet.has(reading.column)] or filled
    if len(chosen) != 1:
        known = quoted(sheet.grid.sheet for sheet in chosen)
        raise refusal("which-sheet" if chosen else "no-values", nowhere, known=known, where="the workbook")
    return chosen[0].grid, digest

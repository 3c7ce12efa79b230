"""Opening a data file, whatever it is called: its first bytes say what it is."""

import gzip
import hashlib
import io
import zlib
from pathlib import Path

from nextevent.data.delimited import read_text
from nextevent.data.grid import Grid
from nextevent.data.headings import Headings
from nextevent.files import read_whole
from nextevent.language.model import Reading
from nextevent.language.problems import refusal
from nextevent.language.source import Source
from nextevent.wording import quoted

LARGEST_FILE = 300_000_000
_GZIP = b"\x1f\x8b"


def contents_of(path: Path) -> bytes:
    """Unpacked, if it is gzipped."""
    nowhere = Source(str(path), "").span()
    try:
        data = read_whole(path) if path.stat().st_size <= LARGEST_FILE else None
        if data and data.startswith(_GZIP):
            with gzip.open(io.BytesIO(data)) as packed:
                data = packed.read(LARGEST_FILE + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise refusal("unreadable-file", nowhere, reason=getattr(error, "strerror", None) or error) from None
    if data is None or len(data) > LARGEST_FILE:
        raise refusal("file-too-large", nowhere, limit="300 MB")
    return data


def open_grid(path: Path, reading: Reading, *, has_columns: bool = False) -> tuple[Grid, str]:
    """The grid, and the file's SHA-256. If it `has_columns`, `08:00,2` cannot be one value."""
    from nextevent.data.workbooks import SIGNATURES, read_sheets

    nowhere, data = Source(str(path), "").span(), contents_of(path)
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

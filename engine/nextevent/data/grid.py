"""A sheet or a text file, as rows of cells."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from nextevent.language.source import Source, Span
from nextevent.wording import number_text

# Headings and conventions are looked for in this many rows.
HEAD_ROWS = 1000

# A workbook's dates and times have been turned into text.
Cell = str | float
Row = Sequence[Cell]


def text_of(cell: Cell) -> str:
    return " ".join(cell.split()) if isinstance(cell, str) else number_text(cell, 15)


def is_blank(row: Row) -> bool:
    return not any(map(text_of, row))


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


@dataclass(frozen=True)
class Grid:
    """Rows and columns count from 0. A workbook has no separator."""

    file: str
    rows: Callable[[], Iterator[Row]]
    sheet: str = ""
    separator: str | None = None

    @cached_property
    def head(self) -> list[Row]:
        return list(islice(self.rows(), HEAD_ROWS))

    def row(self, number: int) -> Row:
        return self.head[number] if number < len(self.head) else next(islice(self.rows(), number, None), ())

    def span(self, row: int, column: int = 0) -> Span:
        """The cell, within its row."""
        cells = [text_of(cell) for cell in self.row(row)] or [""]
        joint, column = self.separator if self.separator in (",", ";") else " | ", min(column, len(cells) - 1)
        start = sum(len(cell) + len(joint) for cell in cells[:column])
        name = f"{self.file}[{self.sheet}]" if self.sheet else self.file
        return Source(name, joint.join(cells), first_line=row + 1).span(start, start + len(cells[column]))

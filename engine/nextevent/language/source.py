"""Places in a model's text."""

from __future__ import annotations

import unicodedata
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

EXCERPT_WIDTH = 110


class Origin(NamedTuple):
    start: int
    end: int
    written: Span


@dataclass(frozen=True, eq=False)
class Source:
    """A file's text, or a value from the command line under the name of its option."""

    name: str
    text: str
    first_line: int = 1  # For one row of a data file.
    # Where the files that it names are looked for, and the folder that they must lie within, if there is one.
    folder: Path = Path()
    boundary: Path | None = None
    # For text that a block generated: the block's entry in the model, and where parts of the text were written.
    maker: Span | None = None
    origins: tuple[Origin, ...] = ()

    def span(self, start: int = 0, end: int | None = None) -> Span:
        return Span(self, start, start + 1 if end is None else end)


@dataclass(frozen=True)
class Span:
    source: Source
    start: int
    end: int

    def generating(self, text: str, origins: tuple[Origin, ...]) -> Span:
        """All of a text that the block written here has made. Speed: `replace` would be slow."""
        file = self.source
        return Source(file.name, text, file.first_line, file.folder, file.boundary, self, origins).span(0, len(text))

    @property
    def text(self) -> str:
        return " ".join(self.source.text[self.start : self.end].split())

    @property
    def written(self) -> Span:
        """The place in a user's file that this comes from."""
        if self.source.maker is None:
            return self
        around = [each for each in self.source.origins if each.start <= self.start and self.end <= each.end]
        inside = [each for each in self.source.origins if self.start <= each.start and each.end <= self.end]
        nearest = min(around, key=lambda each: each.end - each.start, default=None) or max(
            inside, key=lambda each: each.end - each.start, default=None
        )
        return (nearest.written if nearest else self.source.maker).written

    @property
    def quotation(self) -> str:
        """The text in the user's own words, where a block rewrote them."""
        maker = self.source.maker
        return self.written.text if maker and self.written != maker.written else self.text

    @property
    def line(self) -> int:
        place = self.written
        return place.source.text.count("\n", 0, place.start) + place.source.first_line

    @property
    def column(self) -> int:
        return self.start - self.source.text.rfind("\n", 0, self.start)

    def to(self, other: Span) -> Span:
        return Span(self.source, self.start, other.end)

    def excerpt(self) -> tuple[str, str]:
        """The first line of the span, cut to a terminal's width, and the carets to print under it."""
        skipped = max(0, self.column - 1 - EXCERPT_WIDTH * 2 // 3)
        first = self.start - self.column + 1 + skipped
        line = self.source.text[first : first + EXCERPT_WIDTH].partition("\n")[0]
        line = "".join(c if c.isprintable() else "→" if c == "\t" else "?" for c in line)
        before, marked = line[: self.start - first], line[self.start - first : self.end - first]
        return line.rstrip(), " " * _width(before) + "^" * max(1, _width(marked.rstrip()))


def _width(text: str) -> int:
    return sum(0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text)

"""Where the headings and rows of a calendar's sheet are, and what each column holds."""

from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property

from nextevent.data import bare_times, times, vocabulary
from nextevent.data.numerals import numeral
from nextevent.data.rosters import hours
from nextevent.data.rosters.days import names_days, surely_names_days
from nextevent.data.rosters.keys import split_key
from nextevent.data.vocabulary import mentions
from nextevent.wording import plain_form

_WHEN = vocabulary.DAY | vocabulary.TIME | vocabulary.HOUR | vocabulary.START | vocabulary.END
_LABEL = vocabulary.SHIFT | vocabulary.NAME | vocabulary.NOTE
FEWEST_SHORT_DAYS = 3


class Role(Enum):
    DAYS = auto()
    DATES = auto()
    TIMES = auto()
    NUMBERS = auto()
    WORDS = auto()


@dataclass(frozen=True)
class Line:
    """A row that is not blank. All have as many cells."""

    number: int
    cells: list[str]

    @cached_property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]

    @property
    def has_numbers(self) -> bool:
        return any(map(is_number, self.filled))

    @property
    def names_a_day(self) -> bool:
        """And nothing else, as above that day's rows."""
        return len(self.filled) == 1 and surely_names_days(self.filled[0])


def is_number(text: str) -> bool:
    return bool(text) and not is_time(text) and numeral(text) is not None


def is_closed(text: str) -> bool:
    return plain_form(text) in vocabulary.CLOSED


def is_time(text: str) -> bool:
    """A bare number is not, but a range of them is."""
    ends = hours.ends_of(hours.ranges_in(split_key(text)[1])[0])
    bare = [bool(bare_times.NUMBER.fullmatch(end)) for end in ends]
    known = (number or hours.is_time(end) for number, end in zip(bare, ends, strict=True))
    return all(known) and bare != [True] and len(ends) <= 2 and not times.stamp(text)


def are_days(texts: list[str]) -> bool:
    texts = [text for text in texts if text and not text[0].isdigit()]
    return any(map(surely_names_days, texts)) or sum(map(names_days, set(texts))) >= FEWEST_SHORT_DAYS


def _heads_with_numbers(line: Line) -> bool:
    """As `day, 8, 9, 10` does."""
    corner, *rest = line.cells
    rest = [cell for cell in rest if is_number(cell)]
    is_labelled = not corner or (mentions(corner, _WHEN) and not names_days(corner))
    return is_labelled and len(rest) > 1 and not any(map(is_time, line.filled)) and len(set(rest)) == len(rest)


def _gives_a_value(line: Line) -> bool:
    first, *rest = line.filled
    clocks, numbers = sum(map(is_time, line.filled)), sum(map(is_number, line.filled))
    if not rest or _heads_with_numbers(line):
        return False
    if numbers or any(map(is_closed, rest)):
        return bool(clocks) or numbers > 1 or bool(times.stamp(first)) or is_number(first) or names_days(first)
    if is_time(first):  # Its value may be a parameter.
        return clocks < len(line.filled) or len(rest) == 1
    return surely_names_days(first) and not mentions(first, _WHEN - {"weekday", "to", "a"}) and not are_days(rest)


class Layout:
    def __init__(self, lines: list[Line]) -> None:
        top = next((k for k, line in enumerate(lines) if _gives_a_value(line)), len(lines))
        top = top if top < len(lines) else next((k for k, line in enumerate(lines) if line.has_numbers), top)
        while 0 < top < len(lines) and (lines[top - 1].names_a_day or _is_alike(lines[top - 1], lines[top])):
            top -= 1
        self.heading = lines[top - 1] if 0 < top < len(lines) else None
        self.headings = self.heading.cells if self.heading else [""] * len(lines[0].cells if lines else ())
        self.titles = lines[: max(0, top - 1)]
        self.body = [line for line in lines[top:] if line.cells != self.headings]
        if any(line.names_a_day for line in self.body) and not self.body[0].names_a_day:
            self.body[:0] = [line for line in self.titles if line.names_a_day][-1:]

    def texts(self, column: int) -> list[str]:
        return [line.cells[column] for line in self.body if line.cells[column] and len(line.filled) > 1]

    def roles(self) -> dict[int, Role]:
        found = {k: self.role(k) for k in range(len(self.headings)) if self.texts(k)}
        numbers = [k for k, role in found.items() if role == Role.NUMBERS]
        clocks = [k for k, role in found.items() if role == Role.TIMES]
        has_days = Role.DAYS in found.values() or Role.DATES in found.values()
        if len(clocks) == 1 and clocks[0] + 1 in numbers[:-1] and not self.heading:
            texts = self.texts(clocks[0] + 1)
            if all(map(bare_times.NUMBER.fullmatch, texts)) and bare_times.have_minutes(texts):
                found[clocks[0] + 1] = Role.TIMES
        if not (clocks or has_days) and numbers and len(found) > 1 and not self.is_when(numbers[0]):
            found[numbers[0]] = Role.TIMES
        return found

    def is_when(self, column: int) -> bool:
        return is_time(self.headings[column]) or surely_names_days(self.headings[column])

    def role(self, column: int) -> Role:
        heading, texts = self.headings[column], [text for text in self.texts(column) if not is_closed(text)]
        named = vocabulary.words_in(heading)
        if sum(map(is_time, texts)) > len(texts) / 2:
            return Role.TIMES
        if sum(bool(times.stamp(text)) for text in texts) > len(texts) / 2:
            return Role.DATES
        if not texts or sum(map(is_number, texts)) >= len(texts) / 2:
            is_said = bool(named) and set(named) <= _WHEN | {"of", "the", "del"} and not set(named) <= vocabulary.DAY
            is_said &= not are_days(self.headings) or len(heading) > 2 or "from" in map(plain_form, self.headings)
            is_padded = bare_times.are_padded(texts)
            return Role.TIMES if is_said or is_padded else Role.NUMBERS
        if not self.is_label(column) and (are_days(texts) or (named and named[0] in vocabulary.DAY)):
            return Role.DAYS
        return Role.DAYS if any(len(text) > 3 and surely_names_days(text) for text in texts) else Role.WORDS

    def is_label(self, column: int) -> bool:
        return mentions(self.headings[column], _LABEL)


def _is_alike(above: Line, row: Line) -> bool:
    """A row with a number above one of the table's is part of it, though its days be not understood."""
    pairs = zip(above.cells, row.cells, strict=True)
    return not _heads_with_numbers(above) and any(is_number(a) and is_number(b) for a, b in pairs)

"""The cells of a column to numbers. What could be read two ways is settled by the other cells, or refused."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeVar

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.data import bare_times, numerals, times
from nextevent.data.grid import Cell, Grid, text_of
from nextevent.data.vocabulary import seconds_in
from nextevent.language.model import Reading
from nextevent.language.problems import Problem, refusal
from nextevent.language.source import Span
from nextevent.units import DAY, HOUR, clock_text
from nextevent.wording import number_text

T = TypeVar("T")

NUMBERS, DURATIONS, TIMESTAMPS = "numbers", "times", "dates"
ORDERS = ("day_first", "month_first")
CELLS_SAMPLED = 500
SERIAL_DATES = (32_874, 54_789)  # From 1990 to 2050.
SERIAL_MONDAY = 36_528  # The day from which timestamps count.
_NOT_PLAIN = re.compile(r"[^0-9.eE+\n-]")
_PROVES_DECIMAL_SIGN = re.compile(r"\.(?!\d{3}$)|^[-+]?(0?|\d{4,})\.", re.MULTILINE)


class Cells:
    """`values` gives NaN for a cell that is not of the column's kind. Times and dates are in seconds."""

    def __init__(self, cells: Sequence[Cell], grid: Grid, reading: Reading, span: Callable[[int], Span]) -> None:
        self.cells = cells
        self.grid = grid
        self.reading = reading
        self.span = span
        self.seconds = seconds_in(reading.time_unit)
        sampled = map(self.tidy, cells[:: 1 + len(cells) // CELLS_SAMPLED])
        kinds = Counter(kind for cell in sampled if (kind := _kind(cell)))
        self.kind = kinds.most_common(1)[0][0] if kinds else NUMBERS
        self.is_time = self.kind != NUMBERS
        self.warnings: list[Problem] = []

    @staticmethod
    def tidy(cell: Cell) -> Cell:
        return numerals.tidied(cell) if isinstance(cell, str) else cell

    def parsed(self, parse: Callable[[str], T | None]) -> list[T | None]:
        return [parse(numerals.tidied(cell)) if isinstance(cell, str) else None for cell in self.cells]

    def values(self) -> Numbers:
        if self.kind == NUMBERS:
            plain = self.plain_numbers()
            numbers = self.numbers() if plain is None else plain
            if self.are_serial_dates(numbers):
                self.kind, self.is_time, seconds = TIMESTAMPS, True, np.round((numbers - SERIAL_MONDAY) * DAY, 3)
            elif (on_clock := self.times_of_day(numbers)) is not None:
                self.kind, self.is_time, seconds = DURATIONS, True, on_clock
            else:
                return numbers
        else:
            seconds = self.durations() if self.kind == DURATIONS else self.timestamps()
        first = int(np.isfinite(seconds).argmax())
        if self.kind == TIMESTAMPS and self.reading.take == "values":
            raise refusal("timestamps-as-values", self.span(first))
        if self.seconds is None:
            raise refusal("needs-time-unit", self.span(first))
        return seconds

    def are_serial_dates(self, numbers: Numbers) -> bool:
        """A spreadsheet's dates that have lost their format are days since 1900."""
        if self.reading.dates or self.reading.take == "values":
            return self.reading.dates == "serial"
        first, last = SERIAL_DATES
        if np.isfinite(numbers).any() and not ((numbers < first) | (numbers > last)).any():
            raise refusal("ambiguous-serial", self.span(int(np.isfinite(numbers).argmax())))
        return False

    def times_of_day(self, numbers: Numbers) -> Numbers | None:
        """Of numbers such as `0855` or `8.55`. A list of plain times starts near 0, and does not avoid 60 to 99."""
        read, setting = np.flatnonzero(np.isfinite(numbers)), self.reading.times
        if setting == bare_times.PLAIN or self.reading.take == "values" or self.is_time or not self.seconds:
            return None
        if not len(read) or not 0 <= numbers[read].min() <= numbers[read].max() <= 2400:
            return None
        texts = [numerals.tidied(text_of(self.cells[index])) for index in read.tolist()]
        found = bare_times.as_times(texts) if all(map(bare_times.NUMBER.fullmatch, texts)) else None
        if found is None:
            return None
        if not (setting or bare_times.are_padded(texts)):
            has_fractions = any(re.search(r"[.,]\d\d", text) for text in texts)
            is_long = has_fractions or not any(map(re.compile("[.,]").search, texts))
            is_likely = min(found) >= 5 * HOUR or len({each % HOUR for each in found}) >= 12
            if not (
                bare_times.have_minutes(texts) and is_long and is_likely and len({each // HOUR for each in found}) > 1
            ):
                return None
            details = {"text": texts[0], "time": clock_text(found[0] % DAY)}
            self.warnings.append(Problem("times-guessed", self.span(int(read[0])), details))
        seconds = numbers.copy()
        seconds[read] = found
        return seconds

    def plain_numbers(self) -> Numbers | None:
        """Speed: a column of nothing but bare numbers, with one decimal sign that is beyond doubt."""
        texts = [cell for cell in self.cells if isinstance(cell, str)]
        if not texts:
            return np.array(self.cells, dtype=np.float64)
        joined = "\n".join(texts)
        sign = "comma" if "," in joined else "point"
        if (
            len(texts) < len(self.cells)
            or (sign == "comma" and "." in joined)
            or self.reading.decimal not in ("", sign)
        ):
            return None
        joined = joined.replace(",", ".")
        if not _NOT_PLAIN.search(joined) and ("." not in joined or _PROVES_DECIMAL_SIGN.search(joined)):
            with suppress(ValueError):
                values = np.array([text or "nan" for text in joined.split("\n")], dtype=np.float64)
                return np.where(np.isinf(values), np.nan, values) if len(values) == len(texts) else None
        return None

    def numbers(self) -> Numbers:
        found = [numerals.numeral(self.tidy(cell)) for cell in self.cells]
        sign = self.reading.decimal or self.decimal_sign(found)
        units = Counter(each.unit for each in found if each)
        scales = {unit: numerals.scale_of(unit, self.seconds) for unit in units}
        self.is_time = all(seconds_in(unit) for unit in units) and bool(units)
        usual = units.most_common(1)[0][0] if units else ""
        values = np.full(len(found), np.nan)
        for index, each in enumerate(found):
            # One cell's own unit, as in `5k`, cannot be compared with the rest unless both are times.
            if each is None or not (each.unit == usual or (seconds_in(each.unit) and seconds_in(usual))):
                continue
            if (scale := scales[each.unit]) is None:
                raise refusal("needs-time-unit", self.span(index))
            if not sign and each.point is not None and each.comma is not None and each.point != each.comma:
                small, large = map(number_text, sorted((each.point, each.comma), key=abs))
                raise refusal("ambiguous-number", self.span(index), small=small, large=large)
            value = each.comma if sign == "comma" or (not sign and each.point is None) else each.point
            values[index] = np.nan if value is None else value / scale
        return values

    def decimal_sign(self, found: list[numerals.Numeral | None]) -> str:
        """Empty if it is not known, or if the cells disagree."""
        others = (numerals.numeral(self.tidy(cell)) for row in self.grid.head for cell in row)
        if shown := numerals.signs_shown(found) or numerals.signs_shown(others):
            return shown.pop() if len(shown) == 1 else ""
        texts = [
            numerals.tidied(cell)
            for cell, each in zip(self.cells, found, strict=True)
            if each and isinstance(cell, str)
        ]
        return "point" if numerals.reads_with_point(texts, self.grid.separator) else ""

    def durations(self) -> Numbers:
        found = self.parsed(times.clock)
        form = self.reading.durations or ("h:mm" if self.reading.take != "values" else "")
        for index, each in enumerate(() if form else found):
            if each and each.hours_first != each.minutes_first:
                raise refusal("ambiguous-duration", self.span(index))
        return np.array([each[form == "m:ss"] if each else None for each in found], dtype=np.float64)

    def afternoons(self, seconds: Numbers) -> Numbers:
        """In a list of times with no am or pm, `1:05` after `12:55` is past noon, until the clock next goes back."""
        read = np.flatnonzero(np.isfinite(seconds))
        times = seconds[read]
        if self.reading.durations or not len(read) or times.min() < HOUR or times.max() >= 13 * HOUR:
            return seconds
        is_past_noon, found = False, seconds.copy()
        for index, before, time in zip(read[1:].tolist(), times.tolist(), times[1:].tolist(), strict=False):
            if is_past_noon:
                is_past_noon = before - HOUR <= time < before + 2 * HOUR or time < 6 * HOUR
            elif before >= 10 * HOUR and time < 5 * HOUR:
                is_past_noon, details = True, {"time": clock_text(time + DAY / 2)}
                self.warnings = self.warnings or [Problem("half-of-day", self.span(index), details)]
            found[index] += is_past_noon * DAY / 2
        return found

    def timestamps(self) -> Numbers:
        if (standard := times.standard_stamps(self.cells)) is not None:
            return standard
        found = self.parsed(times.stamp)
        both = np.array([each or (None, None) for each in found], dtype=np.float64)
        needed = [bool((np.isfinite(both[:, k]) & np.isnan(both[:, 1 - k])).any()) for k in (0, 1)]
        if self.reading.dates in ORDERS:
            return both[:, ORDERS.index(self.reading.dates)]
        if needed[0] != needed[1]:
            return both[:, needed.index(True)]
        if len(doubtful := np.flatnonzero(np.abs(both[:, 0] - both[:, 1]) > 0)):
            raise refusal("ambiguous-date", self.span(int(doubtful[0])))
        return np.fmax(both[:, 0], both[:, 1])


def _kind(cell: Cell) -> str | None:
    if isinstance(cell, float) or numerals.numeral(cell):
        return NUMBERS
    return DURATIONS if times.clock(cell) else TIMESTAMPS if times.stamp(cell) else None

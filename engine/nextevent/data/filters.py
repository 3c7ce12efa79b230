"""Choosing rows by what another column holds."""

import operator
import re
from collections.abc import Callable
from functools import lru_cache

from nextevent.data import times
from nextevent.data.grid import Cell, text_of
from nextevent.data.numerals import numeral, tidied
from nextevent.language.model import Reading
from nextevent.language.problems import refusal
from nextevent.language.source import Span
from nextevent.units import DAY
from nextevent.wording import plain_form

Test = Callable[[Cell], bool]
_COMPARED = re.compile(r"(<=|>=|<|>|!=|not )\s*(.*)", re.DOTALL)
_ORDERS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def filters_of(reading: Reading, column_named: Callable[[str], int], span: Span) -> dict[int, Test]:
    return {column_named(heading): _test(wanted, reading, span) for heading, wanted in reading.where}


def _test(wanted: tuple[str, ...], reading: Reading, span: Span) -> Test:
    """A cell must be one of the plain values, if there are any, and meet every comparison. A date is a whole day."""
    comparisons = [(found[1], found[2]) for each in wanted if (found := _COMPARED.fullmatch(each))]
    allowed = {_meaning(each, reading, span) for each in wanted if not _COMPARED.fullmatch(each)}
    barred = {_meaning(text, reading, span) for sign, text in comparisons if sign not in _ORDERS}
    texts = [found[2] if (found := _COMPARED.fullmatch(each)) else each for each in wanted]
    by_the_day = all(times.stamp(text) and ":" not in text for text in texts)
    limits = []
    for sign, text in (each for each in comparisons if each[0] in _ORDERS):
        if isinstance(limit := _meaning(text, reading, span), str):
            raise refusal("bad-comparison", span, text=f"{sign} {text}")
        limits.append((_ORDERS[sign], limit))

    @lru_cache(maxsize=1000)
    def test(cell: Cell) -> bool:
        found = _meaning(cell, reading, span)
        if by_the_day and not isinstance(found, str):
            found -= found % DAY
        is_within = all(not isinstance(found, str) and holds(found, limit) for holds, limit in limits)
        return is_within and found not in barred and (found in allowed or not allowed)

    return test


def _meaning(cell: Cell, reading: Reading, span: Span) -> float | str:
    """A number, the seconds of a time or a date, or else the text without its case and accents."""
    text = tidied(text_of(cell))
    if (number := numeral(cell if isinstance(cell, float) else text)) and not number.unit:
        return _settled(number[:2], ("point", "comma"), reading.decimal, "ambiguous-number", text, span)
    if clock := times.clock(text):
        return clock[reading.durations == "m:ss"]
    if stamp := times.stamp(text):
        return _settled(stamp, ("day_first", "month_first"), reading.dates, "ambiguous-date", text, span)
    return plain_form(text)


def _settled(
    both: tuple[float | None, ...], settings: tuple[str, str], setting: str, code: str, text: str, span: Span
) -> float | str:
    found = {both[settings.index(setting)]} if setting in settings else set(both)
    values = sorted(each for each in found if each is not None)
    if len(values) > 1:
        raise refusal(code, span, text=text, small=values[0], large=values[1])
    return values[0] if values else text

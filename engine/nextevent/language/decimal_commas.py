"""Noticing `2,5` written for 2.5, which YAML and argument lists read as two values."""

import re
from itertools import pairwise

from nextevent.language.problems import Problem, Problems
from nextevent.language.source import Span

_DIGITS_AND_UNIT = re.compile(r"[0-9]+( ?[a-z]+)?")
_WHOLE = re.compile(r"-?[0-9]+")


def decimal_comma(before: Span, after: Span) -> Problem | None:
    """The problem, if the two spans are whole numbers with a bare comma between them."""
    joined = after.start == before.end + 1 and before.source.text[before.end] == ","
    if not (joined and _WHOLE.fullmatch(before.text) and _DIGITS_AND_UNIT.fullmatch(after.text)):
        return None
    details = {"decimal": f"{before.text}.{after.text}", "whole": before.text + after.text}
    thousands = len(after.text) == 3 and before.text != "0"
    return Problem("thousands-comma" if thousands else "decimal-comma", before.to(after), details)


def check_spacing(items: list[Span], problems: Problems) -> None:
    """Warn of `[1,5, 2,5]`: some commas have a space after them, and those between digits do not."""
    if any(after.source.text[after.start - 1] == " " for after in items[1:]):
        for before, after in pairwise(items):
            if suspect := decimal_comma(before, after):
                problems.add("comma-in-list", suspect.span, **suspect.details)
                return

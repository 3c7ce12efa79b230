"""A calendar as the grid of a form: a row for each time of day, and a column for each day or one for all."""

import tempfile
from pathlib import Path

from nextevent.blocks.calendars import Gaps, read_calendar
from nextevent.document.plain import Json
from nextevent.language.expressions.syntax import plain_number
from nextevent.language.nodes import Mapping, Node, Scalar, mapping_of
from nextevent.language.problems import ModelError, Problems
from nextevent.language.source import Source
from nextevent.units import DAY, WEEK, clock_text, seconds_in


def grid_of(table: Node, document: Node) -> Json | None:
    """None for one that a grid cannot hold, such as one with dates, or from a file."""
    try:
        is_plain = isinstance(table, Mapping) and not any(
            key in table for key in ("file", "draw", "every", "description")
        )
        return _grid(table, document, Problems()) if is_plain and not document["holidays"] else None
    except ModelError:
        return None


def pasted(cells: str, document: Node, problems: Problems) -> Json | None:
    """They are read as any sheet is."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "pasted.tsv").write_text(cells, encoding="utf-8", errors="replace")
        span = Source("", "", folder=Path(folder)).span()
        return _grid(mapping_of(span, file=Scalar(span, "pasted.tsv")), document, problems)


def _grid(table: Node, document: Node, problems: Problems) -> Json | None:
    """A cell is empty where the value above it holds on."""
    found, unit = read_calendar(table, document, Gaps.ZERO, True, problems), document["time_unit"].as_text()
    if found.cycle not in (DAY, WEEK) or found.first_usual:
        return None
    times = (round(plain_number(each, unit) * (seconds_in(unit) or 1)) for each in found.settings["times"].as_list())
    changes = dict(zip(times, (each.as_text() for each in found.settings["values"].as_list()), strict=True))
    if any(time % 60 for time in changes):
        return None
    values, days = list(changes.values()), range(round(found.cycle / DAY))
    if len(days) == 1 and len(values) > 1 and values[0] == values[-1]:
        changes.pop(0, None)
    for midnight in (day * DAY for day in days if len(days) > 1):
        changes.setdefault(
            int(midnight), changes[max((time for time in changes if time <= midnight), default=max(changes))]
        )
    starts = sorted({time % DAY for time in changes})
    return {"rows": [[clock_text(time), *(changes.get(int(day * DAY + time), "") for day in days)] for time in starts]}

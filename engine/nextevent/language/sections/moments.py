"""What times mean, given when the run starts."""

from datetime import date, timedelta

from nextevent.language.nodes import Mapping, Node, typed_at
from nextevent.units import CLOCK, date_at, seconds_in


def _as_written(node: Node, document: Node) -> Node:
    """The value of a parameter, if it names one."""
    written = document["parameters"][node.as_text()] or node
    return written["value"] if isinstance(written, Mapping) else written


def first_day(document: Node) -> date | None:
    """If the run starts on a date: the Monday of that week, on which the clock starts."""
    day, _, _ = date_at(_as_written(document["run"]["start"], document).as_text()) or (None, 0, 0)
    return day - timedelta(day.weekday()) if day else None


def after_start(node: Node, document: Node) -> Node:
    """A time of day that ends something is the first such after the start: 01:00 after 06:00 is the next day's."""
    start, written = document["run"]["start"], _as_written(node, document)
    found = CLOCK.fullmatch(written.as_text())
    if not (found and start.as_text() and seconds_in(document["time_unit"].as_text())):
        return node
    if found["day"] or int(found["hours"]) > 24 or (written is node and len(found["hours"]) == 1 and not found["half"]):
        return node
    return typed_at(f"next_at({node.as_text()}, {start.as_text()})", node.span)

"""A time of day that ends something is the first such time after the start: 01:00 after 06:00 is the next morning."""

from nextevent.language.nodes import Mapping, Node, typed_at
from nextevent.units import CLOCK, seconds_in


def after_start(node: Node, document: Node) -> Node:
    """The node as it stands, unless it is a time of day with no day, or a parameter that is one."""
    start, written = document["run"]["start"], node
    if node.as_text() in document["parameters"]:
        written = document["parameters"][node.as_text()]
        written = written["value"] if isinstance(written, Mapping) else written
    found = CLOCK.fullmatch(written.as_text())
    if not (found and start.as_text() and seconds_in(document["time_unit"].as_text())):
        return node
    if found["day"] or int(found["hours"]) > 24 or (written is node and len(found["hours"]) == 1 and not found["half"]):
        return node
    return typed_at(f"next_at({node.as_text()}, {start.as_text()})", node.span)

"""The event graph in Schruben's notation: events as circles, with changes below, conditions and delays on edges."""

import html
import re
import textwrap
from importlib.util import find_spec

from markupsafe import Markup

from nextevent.compiler.graph import CANCELS, ENABLES
from nextevent.experiment.document import Json
from nextevent.report.graphviz import svg_of

# Beyond these, Graphviz takes too long and the drawing says little.
MOST_EVENTS, MOST_EDGES = 600, 1500
MOST_EVENTS_WITH_DETAIL = 30
MOST_STATEMENTS = 5
LINE_WIDTH = 30

_INK, _GREY, _BLUE, _RED, _GREEN = "#1d2733", "#566170", "#0072b2", "#b84a00", "#007a59"
_FONT = {"fontname": "Helvetica", "fontsize": "11"}


def graph_svg(graph: Json) -> Markup | None:
    """Event number k is the element `event-k`, and edge number k is `edge-k`."""
    if find_spec("pygraphviz") is None or len(graph["events"]) > MOST_EVENTS or len(graph["edges"]) > MOST_EDGES:
        return None
    import pygraphviz

    drawing = pygraphviz.AGraph(
        strict=False, directed=True, rankdir="LR", bgcolor="transparent", nodesep="0.35", ranksep="0.3", pad="0.15"
    )
    drawing.node_attr.update(_FONT, fixedsize="shape", style="filled", penwidth="1.5", fontcolor=_INK)
    drawing.edge_attr.update(_FONT, color=_INK, arrowsize="0.8")
    detailed = len(graph["events"]) <= MOST_EVENTS_WITH_DETAIL
    numbers = {event["name"]: number for number, event in enumerate(graph["events"])}
    for number, event in enumerate(graph["events"]):
        drawing.add_node(number, id=f"event-{number}", **_node(event, detailed))
    for number, edge in enumerate(graph["edges"]):
        if not (edge["kind"] == ENABLES and edge["source"] == edge["target"]):
            drawing.add_edge(numbers[edge["source"]], numbers[edge["target"]], id=f"edge-{number}", **_edge(edge))
    svg = svg_of(drawing)
    svg = re.sub(r"<!--.*?-->\s*|<title>.*?</title>\s*", "", svg[svg.index("<svg") :], flags=re.DOTALL)
    return Markup(svg.replace("<svg", '<svg role="img" aria-label="The event graph"', 1))


def _text(text: str) -> str:
    """Graphviz reads markup and backslashes in a label."""
    return html.escape("".join(filter(str.isprintable, text))).replace("\\", "\\\\") or " "


def _lines(text: str, colour: str, most: int = 3) -> list[str]:
    lines = textwrap.wrap(text, LINE_WIDTH, max_lines=most, placeholder=" …")
    return [f'<font color="{colour}" point-size="10">{_text(line)}</font>' for line in lines]


def _node(event: Json, detailed: bool) -> dict[str, str]:
    name = event["name"] + (f"[{event['per']}]" if event["per"] else "")
    name = name if len(name) <= LINE_WIDTH else name[: LINE_WIDTH - 1] + "…"
    above = _lines(f"when {event['when']}", _GREEN) if event["when"] else []
    statements = [line.strip() for line in event["do"]] if detailed else []
    if len(statements) > MOST_STATEMENTS:
        statements[MOST_STATEMENTS - 1 :] = ["…"]
    if statements:
        statements[0] = "{" + statements[0]
        statements[-1] += "}"
    below = [line for statement in statements for line in _lines(statement, _GREY, 2)]
    # Equal room above and below keeps the name in the middle of the shape.
    room = 13 * max(len(above), len(below))
    cells = (
        f'<td height="{room}" valign="bottom">{"<br/>".join(above)}</td>',
        f'<td height="56">{_text(name)}</td>',
        f'<td height="{room}" valign="top">{"<br/>".join(below)}</td>',
    )
    rows = "".join(f"<tr>{cell}</tr>" for cell in cells)
    return {
        "label": f'<<table border="0" cellspacing="0" cellpadding="0">{rows}</table>>',
        "width": str(max(0.7, 0.085 * len(name) + 0.2)),
        "height": "0.7",
        "color": _GREEN if event["when"] else _BLUE,
        "fillcolor": "#e6f5f0" if event["when"] else "#e8f3fa",
    }


def _edge(edge: Json) -> dict[str, str]:
    if edge["kind"] == ENABLES:
        return {"style": "dotted", "color": _GREEN, "arrowhead": "open"}
    lines = _lines(edge["after"], _BLUE) if edge["after"] else []
    lines += _lines(f"~ ({edge['if']})", _INK) if edge["if"] else []
    lines += _lines(f"[{', '.join(edge['with'].values())}]", _GREY, 1) if edge["with"] else []
    label = {"label": f"< {' <br/> '.join(lines)} >"} if lines else {}
    return label | ({"style": "dashed", "color": _RED} if edge["kind"] == CANCELS else {})

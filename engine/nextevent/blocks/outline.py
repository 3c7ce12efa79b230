"""The blocks as they are written, and the arrows between them. A model with mistakes still has an outline."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import PurePath

from nextevent.blocks.instances import EXIT_KINDS
from nextevent.blocks.library import EXIT, Definition, Library
from nextevent.document.model import FlowRecord, LinkRecord, NodeRecord
from nextevent.language.model import START
from nextevent.language.nodes import Mapping, Node, Scalar, Sequence
from nextevent.language.problems import ModelError, Problems

FLOW, LOST, USES, EVENT = "flow", "lost", "uses", "event"
RULES = ("chance", "when", "shortest", "least_loaded", "by_class", "steps", "to", "any_of")
_SUPPLIES = ("from", "stock")
_CROSSINGS = ("into_", "out_to_")


def definitions_in(document: Node) -> dict[str, Definition]:
    library, found = Library(Problems()), {}
    for key, node in document["blocks"].pairs():
        with suppress(ModelError):
            found[key.text] = library.find(node["type"])
    return found


def outline_of(document: Node) -> FlowRecord:
    nodes: list[NodeRecord] = [
        {"name": key.text, "type": PurePath(node["type"].as_text()).stem, "line": key.span.line}
        for key, node in document["blocks"].pairs()
    ]
    events = [
        (key, node) for key, node in document["events"].pairs() if key.text != START or node["schedule"] or not nodes
    ]
    nodes += [{"name": key.text, "type": EVENT, "line": key.span.line} for key, _ in events]
    names, definitions = {EXIT, *(each["name"] for each in nodes)}, definitions_in(document)
    links = [link for name, own in definitions.items() for link in _links(name, document["blocks"][name], own, names)]
    for key, node in events:
        links += [each for each in _edges(key.text, node) if each["target"] in names]
    reached = {each["target"] for each in links if each["kind"] != USES}
    for name, own in definitions.items():
        written, is_source = document["blocks"][name], not own.document["entrance"]
        has_no_way_on = "to" in own.settings and not written["to"] and (own.name != "route" or written["steps"])
        if has_no_way_on and (name in reached or is_source):
            links.append(_link(name, EXIT, FLOW, ""))
    if EXIT not in document["blocks"] and any(each["target"] == EXIT for each in links):
        nodes.append({"name": EXIT, "type": EXIT, "line": 0})
    distinct = {(each["source"], each["target"]): each for each in reversed(links)}
    return {"nodes": nodes, "links": list(distinct.values())[::-1]}


def _link(source: str, target: str, kind: str, setting: str, label: str = "") -> LinkRecord:
    return {"source": source, "target": target, "kind": kind, "setting": setting, "label": label}


def _edges(name: str, event: Node) -> Iterator[LinkRecord]:
    for setting, kind in (("schedule", FLOW), ("cancel", LOST)):
        for edge in event[setting].as_list():
            label = "\n".join(f"{key} {edge[key].as_text()}" for key in ("after", "if") if edge[key])
            yield _link(name, edge["event"].as_text() or edge.as_text(), kind, setting, label)


def _links(name: str, written: Node, definition: Definition, names: Collection[str]) -> Iterator[LinkRecord]:
    for key, value in written.pairs():
        kind = definition.kind_of(key.text) if key.text in definition.settings else ""
        if kind in EXIT_KINDS:
            is_loss = bool(definition.settings[key.text]["optional"].data())
            via = next((each for each, _ in named_in(written["via"] or value["via"], names) if not is_loss), None)
            for target, label in ((target, label) for target, label in named_in(value, names) if target != via):
                yield _link(name, via or target, LOST if is_loss else FLOW, key.text, "" if via else label)
                yield from [_link(via, target, FLOW, "")] if via else []
        elif kind == "pools" or (kind == "blocks" and (key.text in _SUPPLIES or not definition.bundled)):
            yield from (_link(each, name, USES, key.text) for each, _ in named_in(value, names))


def named_in(value: Node, names: Collection[str], label: str = "") -> Iterator[tuple[str, str]]:
    """The blocks that a setting names, each with its chance, condition or class."""
    if isinstance(value, Scalar) and value.text in names:
        yield value.text, label
    for item in value.items if isinstance(value, Sequence) else ():
        yield from named_in(item, names, label)
    for key, inner in value.pairs() if isinstance(value, Mapping) else ():
        if key.text in names and isinstance(inner, Scalar) and inner.text not in names:
            yield key.text, inner.as_text()
        else:
            yield from named_in(inner, names, label if key.text in RULES else key.text)


def home_of(made_for: str, names: Collection[str]) -> str:
    """The written block that a calendar, a route or an inner block goes in with."""
    name = next((made_for.removeprefix(each) for each in _CROSSINGS if made_for.startswith(each)), made_for)
    if made_for in names:
        return made_for
    return max((each for each in names if f"{name}_".startswith(f"{each}_")), key=len, default=name)

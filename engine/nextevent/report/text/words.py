"""The model in words, for someone who knows the real system to check. `Backticks` mark names and formulas."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from nextevent.compiler.checking.graph import CANCELS, SCHEDULES
from nextevent.document.model import BlockRecord, EdgeRecord, EventRecord, ModelRecord
from nextevent.language.expressions.syntax import Syntax, parse
from nextevent.language.model import START
from nextevent.language.nodes import Scalar
from nextevent.language.problems import Problems
from nextevent.language.source import Source
from nextevent.randomness.catalogue import DISTRIBUTIONS
from nextevent.wording import listed, quoted

LONGEST_REWORDED = 300
_RELATIONS = {"==": "is", "!=": "is not", "<": "is below", "<=": "is at most", ">": "is above", ">=": "is at least"}
_CHANGES = {"+=": "rises by", "-=": "falls by", "*=": "is multiplied by", "/=": "is divided by", "=": "becomes"}
_CALLS = {
    "size": "the number in {0}",
    "take": "the next taken from {0}",
    "first": "the first in {0}",
    "new": "a new {0}",
    "contains": "{0} holds {1}",
}
_ACTIONS = {"add": "{1} joins {0}", "remove": "{1} leaves {0}", "record": "{1} is recorded in {0}"}
_ACTIONS["take"] = "the next leaves {0}"
_ORDERS = {"fifo": "first come, first served", "lifo": "last come, first served", "random": "served in random order"}
_ARGUMENTS = {"min": "least", "max": "most", "mode": "most likely", "sd": "standard deviation"}


class Passage(NamedTuple):
    """`steps` are sentences, each after its depth of indentation."""

    name: str
    opening: str
    steps: list[tuple[int, str]]


def _parsed(text: str, *, statement: bool = False) -> Syntax | None:
    scalar = Scalar(Source("", text).span(0, len(text)), text)
    return parse(scalar, Problems(), statement=statement) if len(text) <= LONGEST_REWORDED else None


def value(text: str) -> str:
    return _value(node) if (node := _parsed(text)) else f"`{text}`"


def condition(text: str) -> str:
    return _condition(node) if (node := _parsed(text)) else f"`{text}`"


def _value(node: Syntax) -> str:
    if node.kind in ("number", "duration", "clock", "date") or node.name == "now":
        return node.span.text
    if node.kind == "if":
        return f"{_value(node.parts[1])} if {_condition(node.parts[0])}, and otherwise {_value(node.parts[2])}"
    if node.kind == "-" and node.parts[0].name == "now":
        return f"the time since {_value(node.parts[1])}"
    if node.kind == "call" and node.name in DISTRIBUTIONS and node.parts:
        names = DISTRIBUTIONS[node.name].forms[0].arguments
        given = [
            (part.name, part.parts[0]) if part.kind == "keyword" else (name, part)
            for name, part in zip((*names, "", ""), node.parts, strict=False)
        ]
        arguments = ", ".join(f"{_ARGUMENTS.get(name, name)} {_value(part)}" for name, part in given)
        return f"a random amount ({node.name.replace('_', ' ')}: {arguments})"
    if node.kind == "call" and node.name in _CALLS and len(node.parts) == _CALLS[node.name].count("{"):
        return _CALLS[node.name].format(*map(_value, node.parts))
    return f"`{node.span.text}`"


def _condition(node: Syntax, *, nested: bool = False) -> str:
    if node.kind in ("and", "or"):
        parts = (_condition(part, nested=part.kind != node.kind) for part in node.parts)
        return ("({})" if nested else "{}").format(f" {node.kind} ".join(parts))
    if node.kind == "not":
        return f"`{node.parts[0].span.text}` is false"
    if node.kind not in _RELATIONS:
        return _value(node) if node.name == "contains" else f"{_value(node)} is true"
    left, right = node.parts
    if left.kind == "call" and left.name == "size" and right.span.text == "0" and node.kind in ("==", ">"):
        return f"{_value(left.parts[0])} is {'not empty' if node.kind == '>' else 'empty'}"
    return f"{_value(left)} {_RELATIONS[node.kind]} {_value(right)}"


def _statement(line: str) -> str:
    first, _, rest = line.partition(" ")
    if line == "else:":
        return "Otherwise:"
    if first in ("if", "repeat") and line.endswith(":"):
        return f"If {condition(rest[:-1])}:" if first == "if" else f"Repeat {value(rest[:-1])} times:"
    node = None if first == "require" else _parsed(line, statement=True)
    if node and node.kind == "let":
        return f"`{node.name}` is {_value(node.parts[0])}."
    if node and node.kind in _CHANGES:
        return f"`{node.parts[0].span.text}` {_CHANGES[node.kind]} {_value(node.parts[1])}."
    if node and node.kind == "call" and node.name in _ACTIONS:
        return _sentence(_ACTIONS[node.name].format(*map(_value, node.parts)))
    return f"The run stops with an error unless {condition(rest)}." if first == "require" else f"{value(line)}."


def _sentence(words: str) -> str:
    return f"{words[:1].upper()}{words[1:]}."


def _edge(edge: EdgeRecord, target: str) -> str:
    given = listed(f"`{name}`" if text == name else f"`{name}` as {value(text)}" for name, text in edge["with"].items())
    having = f" with {given}" if edge["with"] else ""
    if edge["kind"] == CANCELS:
        words = f"{'every' if edge['all'] else 'the next'} planned `{target}`{having} is called off"
    else:
        words = f"`{target}` follows {'after ' + value(edge['after']) if edge['after'] else 'at once'}{having and ','}"
        words += having
    return _sentence(f"if {condition(edge['if'])}, {words}" if edge["if"] else words)


def _event(event: EventRecord, edges: list[tuple[EdgeRecord, str]]) -> Passage:
    opening = [_sentence(event["description"].rstrip("."))] if event["description"] else []
    if event["name"] == START:
        opening.append("Happens once, as the run begins.")
    elif event["when"]:
        each = f", for each `{event['per']}`" if event["per"] else ""
        opening.append(f"Happens whenever {condition(event['when'])}{each}.")
    elif event["takes"]:
        opening.append(f"Is handed {quoted(event['takes'])}.")
    steps = [((len(line) - len(line.lstrip())) // 2, _statement(line.lstrip())) for line in event["do"]]
    return Passage(event["name"], " ".join(opening), steps + [(0, _edge(*each)) for each in edges])


def _setting(opening: str, written: Any, depth: int = 0) -> Iterator[tuple[int, str]]:
    if isinstance(written, list) and any(isinstance(each, dict) for each in written):
        yield depth, f"{opening}:"
        for each in written:
            for key, inner in each.items() if isinstance(each, dict) else ():
                yield from _setting(key, inner, depth + 1)
            yield from () if isinstance(each, dict) else [(depth + 1, _statement(str(each)))]
    elif isinstance(written, list):
        yield depth, f"{opening}: {', '.join(_statement(x)[:-1] if isinstance(x, str) else str(x) for x in written)}."
    elif not isinstance(written, dict):
        yield depth, f"{opening}: {_expression(str(written))}."
    elif all(key[:1].isdigit() and not isinstance(each, dict | list) for key, each in written.items()):
        times = (f"{value(str(each))} {'during' if '-' in key else 'from'} {key}" for key, each in written.items())
        yield depth, f"{opening}: {listed(times)}."
    else:
        yield depth, f"{opening}:"
        for key, each in written.items():
            yield from _setting(key, each, depth + 1)


def _expression(text: str) -> str:
    node = _parsed(text)
    return condition(text) if node and node.kind in (*_RELATIONS, "and", "or") else value(text)


def _block(block: BlockRecord) -> Passage:
    steps = [
        step
        for each in block["settings"]
        for step in _setting(re.split(r"[.:;] ", each["meaning"] or each["name"])[0].rstrip("."), each["value"])
    ]
    return Passage(block["name"], block["description"], steps)


def declarations(model: ModelRecord) -> Iterator[str]:
    for each in model["declared"]:
        about = f" ({each['description'].rstrip('.')})" if each["description"] else ""
        copies = f", one for each `{each['per']}`," if each["per"] else ""
        if each["kind"] == "queue":
            order = each["order"] or "fifo"
            order = _ORDERS.get(order) or "served {} `{}` first".format(*order.split())
            yield f"The queue `{each['name']}`{about}{copies} is {order}."
        else:
            yield f"`{each['name']}`{about}{copies} starts at {value(each['starts_at'] or '0')}."


def passages(model: ModelRecord) -> list[Passage]:
    """One for each block, and for each event that the user wrote."""
    events = model["graph"]["events"]
    entered = {each["name"]: each["group"].removeprefix("into_") for each in events if each["from_block"]}
    edges: dict[str, list[tuple[EdgeRecord, str]]] = {each["name"]: [] for each in events}
    for edge in model["graph"]["edges"]:
        if edge["kind"] in (CANCELS, SCHEDULES) and not edge["from_block"]:
            edges[edge["source"]].append((edge, entered.get(edge["target"], edge["target"])))
    own = [
        _event(each, sorted(edges[each["name"]], key=lambda pair: pair[0]["kind"] != CANCELS))
        for each in events
        if not each["from_block"]
    ]
    return [*map(_block, model["blocks"]), *own]

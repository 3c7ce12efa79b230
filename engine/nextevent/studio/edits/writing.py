"""Values as YAML. A value is text, or a list or a mapping of values; None is one that is left out."""

import json
import re
from typing import TypeAlias

from nextevent.language.nodes import Mapping, Node, Sequence

Value: TypeAlias = "str | list[Value] | dict[str, Value] | None"

WIDTH = 110
_NEVER_PLAIN = re.compile(r"""^[\s!&*|>'"%@`#,\[\]{}?:]|^- |^-*$|: |:$| #|\s$|[^\S ]|^(null|~)$""")


def value_of(node: Node) -> Value:
    if isinstance(node, Mapping):
        return {key.text: value_of(each) for key, each in node.pairs()}
    return list(map(value_of, node.items)) if isinstance(node, Sequence) else node.as_text() if node else None


def scalar(text: str, *, in_braces: bool = True) -> str:
    """As YAML that reads back as this text."""
    is_plain = (
        text.isprintable() and not _NEVER_PLAIN.search(text) and not (in_braces and re.search(r"[,\[\]{}?]", text))
    )
    return text if is_plain else json.dumps(text, ensure_ascii=False)


def on_one_line(value: Value, *, in_braces: bool = False) -> str:
    if isinstance(value, dict):
        pairs = (f"{scalar(key)}: {on_one_line(each, in_braces=True)}" for key, each in value.items())
        return "{" + ", ".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(on_one_line(each, in_braces=True) for each in value) + "]"
    return "" if value is None else scalar(value, in_braces=in_braces)


def after_key(value: Value, indent: int, open_levels: int = 0) -> str:
    """What follows the colon of a key at that indent. So many levels get a line for each entry, however short."""
    short, margin = on_one_line(value), "\n" + " " * (indent + 2)
    is_nested = isinstance(value, list) and any(isinstance(each, dict) for each in value)
    if not value or isinstance(value, str) or (open_levels < 1 and indent + len(short) < WIDTH - 20 and not is_nested):
        return f" {short}".rstrip()
    if isinstance(value, list):
        return "".join(f"{margin}- {on_one_line(each)}" for each in value)
    return "".join(
        f"{margin}{scalar(key)}:{after_key(each, indent + 2, open_levels - 1)}" for key, each in value.items()
    )

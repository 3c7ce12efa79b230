"""A YAML document that remembers where each part was written."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from nextevent.language.source import Span

_INTEGER = re.compile(r"[-+]?[0-9]{1,40}")
_NUMBER = re.compile(r"[-+]?([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9]+)?")
_NOTHING = ("", "~", "null")


@dataclass(eq=False)
class Node:
    """The base is an absent value. Asking a node for a shape it lacks gives nothing: the schema has reported it."""

    span: Span
    broken: bool = field(default=False, kw_only=True)

    def __bool__(self) -> bool:
        return False

    def __getitem__(self, key: str) -> Node:
        return Node(self.span)

    def __contains__(self, key: str) -> bool:
        return False

    def pairs(self) -> Iterator[Entry]:
        return iter(())

    def as_list(self) -> list[Node]:
        """A list's items; a lone value counts as a list of one."""
        return [self] if self else []

    def as_text(self) -> str:
        return ""

    def data(self) -> Any:
        """The value as JSON."""
        return None


@dataclass(eq=False)
class Scalar(Node):
    text: str
    quoted: bool = False

    def __bool__(self) -> bool:
        return self.quoted or self.text not in _NOTHING

    def as_text(self) -> str:
        return self.text if self else ""

    def data(self) -> Any:
        # `no`, `on` and `8:30` are text, and `010` is ten. A number in quotes is still a number.
        if _NUMBER.fullmatch(self.text):
            return int(self.text) if _INTEGER.fullmatch(self.text) else float(self.text)
        if self.quoted:
            return self.text
        return {"true": True, "false": False}.get(self.text, self.text) if self else None

    def offsets(self) -> list[int]:
        """Where each character of the text stands in the source, and then its end, through quotes and folded lines."""
        source, start, end = self.span.source.text, self.span.start, self.span.end
        if end - start == len(self.text):
            return list(range(start, end + 1))
        position = max(start, source.find("\n", start, end)) if source[start] in "|>" else start
        offsets = []
        for character in self.text:
            found = -1 if character.isspace() else source.find(character, position, end)
            offsets.append(position if found < 0 else found)
            position = max(position, found + 1)
        return [*offsets, position]


@dataclass(eq=False)
class Sequence(Node):
    items: list[Node]

    def __bool__(self) -> bool:
        return True

    def as_list(self) -> list[Node]:
        return self.items

    def data(self) -> Any:
        return [item.data() for item in self.items]


class Entry(NamedTuple):
    key: Scalar
    value: Node


@dataclass(eq=False)
class Mapping(Node):
    entries: dict[str, Entry]

    def __bool__(self) -> bool:
        return True

    def __getitem__(self, key: str) -> Node:
        return self.entries[key].value if key in self.entries else Node(self.span)

    def __contains__(self, key: str) -> bool:
        return key in self.entries

    def pairs(self) -> Iterator[Entry]:
        return iter(self.entries.values())

    def data(self) -> Any:
        return {key: entry.value.data() for key, entry in self.entries.items()}


def replaced(node: Node, key: Scalar, value: Node) -> Mapping:
    """A copy of a mapping with one entry set."""
    entries = {entry.key.text: entry for entry in node.pairs()}
    entries[key.text] = Entry(entries[key.text].key if key.text in entries else key, value)
    return Mapping(node.span, entries)


def typed_at(text: str, place: Span) -> Scalar:
    """Text that stands nowhere in a file. A message about it points to `place`."""
    return Scalar(replace(place.source, text=text, maker=place, origins=()).span(0, len(text)), text)


def mapping_of(span: Span, /, **values: Node) -> Mapping:
    return Mapping(span, {key: Entry(typed_at(key, span), value) for key, value in values.items()})


def entries_of(section: Node) -> Iterator[Entry]:
    """A section's declarations, where a list of names declares each with nothing more to it."""
    if isinstance(section, Mapping):
        return section.pairs()
    return (Entry(item, Node(item.span)) for item in section.as_list() if isinstance(item, Scalar) and not item.broken)


def scalars(node: Node) -> Iterator[Scalar]:
    """The values in a node, without the keys."""
    if isinstance(node, Scalar):
        yield node
    for inner in node.items if isinstance(node, Sequence) else (value for _, value in node.pairs()):
        yield from scalars(inner)

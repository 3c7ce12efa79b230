"""Text to nodes, from PyYAML's events: no guessing of types, and bounds on depth and aliases."""

import re
from itertools import pairwise
from typing import Any, NamedTuple

import yaml

from nextevent.language.decimal_commas import check_spacing, decimal_comma
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, Sequence
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.language.source import Source, Span
from nextevent.language.yaml.errors import explain, flow_item

DEEPEST = 100
MOST_FROM_ALIASES = 500_000

_CURLY_QUOTED = re.compile(r"[“”„]([^“”„]*)[”“]|[‘’]([^‘’]*)[’‘]")
# Escapes inside double quotes can spell these, and a terminal would obey some.
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_HARMLESS_TAGS = {None, *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "map", "seq"))}


class _Anchored(NamedTuple):
    node: Node
    weight: int
    height: int


def read_yaml(source: Source, problems: Problems, start: int = 0) -> Node:
    """The document that begins at `start` in the source."""
    try:
        return _Reader(source, problems, yaml.BaseLoader(" " * start + source.text[start:])).document()
    except yaml.MarkedYAMLError as error:
        raise ModelError([explain(error, source)]) from None


def read_faultless_yaml(source: Source) -> Node:
    """For our own files. libyaml is far quicker, but its errors say too little to be explained."""
    return _Reader(source, Problems(), getattr(yaml, "CBaseLoader", yaml.BaseLoader)(source.text)).document()


class _Reader:
    def __init__(self, source: Source, problems: Problems, parser: Any) -> None:
        self.source = source
        self.problems = problems
        self.parser = parser
        self.anchors: dict[str, _Anchored] = {}
        self.weight = 0  # About the characters that the document would take with its aliases written out.
        self.from_aliases = 0
        self.deepest = 0
        self.rejoined_until = 0

    def document(self) -> Node:
        found = Node(self.source.span())
        while not isinstance(event := self.parser.get_event(), yaml.StreamEndEvent):
            if isinstance(event, yaml.DocumentStartEvent) and (node := self.node(0, in_flow=False)):
                if found:
                    raise refusal("several-documents", self.span(event))
                found = node
        return found

    def span(self, event: Any) -> Span:
        return self.source.span(event.start_mark.index, event.end_mark.index)

    def node(self, depth: int, in_flow: bool) -> Node:
        event = self.parser.get_event()
        if isinstance(event, yaml.AliasEvent):
            return self.alias(event, depth)
        if event.tag not in _HARMLESS_TAGS:
            raise refusal("yaml-tag", self.span(event))
        weight, deepest, self.deepest = self.weight, self.deepest, depth
        self.weight += 4
        node: Node
        if isinstance(event, yaml.ScalarEvent):
            node = self.scalar(event, in_flow)
        else:
            self.reach(depth + 1, event)
            read = self.sequence if isinstance(event, yaml.SequenceStartEvent) else self.mapping
            node = read(event, depth + 1)
        if event.anchor:
            self.anchors[event.anchor] = _Anchored(node, self.weight - weight, self.deepest - depth)
        self.deepest = max(deepest, self.deepest)
        return node

    def reach(self, depth: int, event: Any) -> None:
        self.deepest = max(self.deepest, depth)
        if depth > DEEPEST:
            raise refusal("too-deep", self.span(event), limit=DEEPEST)

    def alias(self, event: Any, depth: int) -> Node:
        if event.anchor not in self.anchors:
            raise refusal("unknown-alias", self.span(event))
        node, weight, height = self.anchors[event.anchor]
        self.reach(depth + height, event)
        self.weight += weight
        self.from_aliases += weight
        if self.from_aliases > MOST_FROM_ALIASES:
            raise refusal("alias-blow-up", self.span(event))
        return node

    def scalar(self, event: Any, in_flow: bool) -> Scalar:
        text, span = _UNPRINTABLE.sub("\ufffd", event.value), self.span(event)
        self.weight += len(text)
        if event.style:
            return Scalar(span, text, quoted=True)
        if curly := _CURLY_QUOTED.fullmatch(text):
            return Scalar(span, curly[1] or curly[2] or "", quoted=True)
        cut = in_flow and text.count("(") > text.count(")") and self.source.text.startswith(",", span.end)
        if cut and span.start >= self.rejoined_until and (whole := flow_item(self.source, span.start)):
            self.problems.add("curly-quotes" if text[0] in "“”„‘’" else "needs-quotes", whole)
            self.rejoined_until = whole.end
            return Scalar(whole, whole.text, broken=True)
        return Scalar(span, text)

    def at_fragment(self) -> bool:
        """Whether the next item is the rest of an expression that YAML cut at a comma."""
        return bool(self.parser.peek_event().start_mark.index < self.rejoined_until)

    def sequence(self, start: Any, depth: int) -> Sequence:
        items = []
        while not self.parser.check_event(yaml.SequenceEndEvent):
            fragment, item = self.at_fragment(), self.node(depth, start.flow_style)
            if not fragment:
                items.append(item)
        if start.flow_style:
            check_spacing([item.span for item in items], self.problems)
        return Sequence(self.extent(start), items)

    def mapping(self, start: Any, depth: int) -> Mapping:
        written: list[Entry] = []
        while not self.parser.check_event(yaml.MappingEndEvent):
            fragment = self.at_fragment()
            key, value = self.node(depth, start.flow_style), self.node(depth, start.flow_style)
            if not isinstance(key, Scalar):
                raise refusal("complex-key", key.span)
            if not fragment:
                written.append(Entry(key, value if value else Node(key.span)))
        for before, after in pairwise(list(written)):
            if start.flow_style and (problem := decimal_comma(before.value.span, after.key.span)):
                self.problems.extend([problem])
                before.value.broken = True
                written.remove(after)
        return Mapping(self.extent(start), self.merged(written))

    def merged(self, written: list[Entry]) -> dict[str, Entry]:
        entries: dict[str, Entry] = {}
        inherited: dict[str, Entry] = {}
        for entry in written:
            name = entry.key.text
            if name == "<<" and all(isinstance(base, Mapping) for base in entry.value.as_list()):
                for base in entry.value.as_list():
                    inherited = {each.key.text: each for each in base.pairs()} | inherited
            elif name in entries:
                self.problems.add("duplicate-key", entry.key.span, name=name, line=entries[name].key.span.line)
            else:
                entries[name] = entry
        return inherited | entries

    def extent(self, start: Any) -> Span:
        return self.span(start).to(self.span(self.parser.get_event()))

"""Nodes to text that reads back as the same nodes."""

import yaml

from nextevent.language.nodes import Mapping, Node, Scalar, Sequence

WIDTH = 10**6  # A folded expression is harder to read than a long one.


def _converted(node: Node) -> yaml.Node:
    if isinstance(node, Mapping):
        return yaml.MappingNode("tag:yaml.org,2002:map", [(_converted(k), _converted(v)) for k, v in node.pairs()])
    if isinstance(node, Sequence):
        short = all(isinstance(item, Scalar) and " " not in item.text for item in node.items)
        return yaml.SequenceNode("tag:yaml.org,2002:seq", list(map(_converted, node.items)), flow_style=short)
    text, quoted = (node.text, node.quoted) if isinstance(node, Scalar) else ("", False)
    return yaml.ScalarNode("tag:yaml.org,2002:str", text, style="'" if quoted else None)


def write_yaml(document: Node) -> str:
    """With a blank line between sections."""
    sections = (Mapping(document.span, {entry.key.text: entry}) for entry in document.pairs())
    texts = [yaml.serialize(_converted(s), None, yaml.BaseDumper, allow_unicode=True, width=WIDTH) for s in sections]
    return "".join(f"\n{text}" if k > 0 and text.count("\n") > 1 else text for k, text in enumerate(texts))

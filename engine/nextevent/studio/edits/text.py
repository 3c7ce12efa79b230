"""Setting one value of a model, by changing only the characters that must change."""

from collections.abc import Callable
from collections.abc import Sequence as Steps

from nextevent.language.nodes import Mapping, Node, Scalar, Sequence
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.language.source import Source
from nextevent.language.yaml.reader import read_yaml
from nextevent.language.yaml.schema import model_schema
from nextevent.language.yaml.text import clean_source
from nextevent.studio.edits.writing import Value, after_key, on_one_line, scalar, value_of

Path = Steps[str | int]
# Their entries each get a line for every key.
_ROOMY = ("blocks", "events")


def document_of(text: str, source_of: Callable[[str], Source] | None = None) -> Node:
    source = source_of(text) if source_of else clean_source("model", text)
    is_empty = all(not line.strip() or line.lstrip().startswith("#") for line in source.text.split("\n"))
    return Node(source.span()) if is_empty else read_yaml(source, Problems())


def node_at(node: Node, path: Path) -> Node:
    for step in path:
        items = node.as_list()
        node = node[step] if isinstance(step, str) else items[step] if step < len(items) else Node(node.span)
    return node


def with_value(text: str, path: Path, value: Value) -> str:
    """None removes the entry. The result is read again, and is refused if it means anything else than was asked."""
    document = document_of(text)
    wanted = _changed(value_of(document), path, value)
    try:
        changed = _Editor(document.span.source.text).made([], wanted or {})
        if (value_of(document_of(changed)) or {}) == (wanted or {}):
            return changed
    except ModelError:
        pass
    raise refusal("cannot-insert", Source("", "").span(), entry=on_one_line(value), section=".".join(map(str, path)))


def _changed(whole: Value, path: Path, value: Value) -> Value:
    if not path:
        return value
    step, rest = path[0], path[1:]
    if isinstance(step, int):
        items: list[Value] = list(whole) if isinstance(whole, list) else [whole] if whole else []
        inner = _changed(items[step] if step < len(items) else None, rest, value)
        items[step : step + 1] = [] if inner is None else [inner]
        return items or None
    entries = dict(whole) if isinstance(whole, dict) else {}
    entries[step] = _changed(entries.get(step), rest, value)
    if entries[step] is None:
        del entries[step]
    return entries


def _is_braced(node: Node, text: str) -> bool:
    return isinstance(node, Mapping | Sequence) and text[node.span.start] in "{["


class _Editor:
    """It reads the text again after each change, as that moves every place behind it."""

    def __init__(self, text: str) -> None:
        self.put(text)

    def put(self, text: str) -> None:
        self.text, self.document = text, document_of(text)

    def splice(self, start: int, end: int, piece: str) -> None:
        self.put(self.text[:start] + piece + self.text[end:])

    def made(self, path: Path, wanted: Value) -> str:
        node = node_at(self.document, path)
        old = value_of(node) if path else value_of(node) or {}
        if old == wanted and repr(old) == repr(wanted):
            return self.text
        if isinstance(old, dict) and isinstance(wanted, dict) and (not path or _keeps_order(old, wanted)):
            for key in wanted:
                if key in old:
                    self.made([*path, key], wanted[key])
                else:
                    self.add(path, key, wanted)
            for key in old.keys() - wanted.keys():
                self.remove(path, list(value_of(node_at(self.document, path)) or ()).index(key))
        elif isinstance(old, list) and isinstance(wanted, list) and old and wanted:
            self.make_list(path, old, wanted)
        else:
            self.replace(path, wanted)
        return self.text

    def make_list(self, path: Path, old: list[Value], wanted: list[Value]) -> None:
        while len(old) > len(wanted):
            place = next((k for k, each in enumerate(wanted) if each != old[k]), len(wanted))
            self.remove(path, place)
            old = old[:place] + old[place + 1 :]
        for place, each in enumerate(wanted):
            if place < len(old):
                self.made([*path, place], each)
            else:
                self.append(path, each)

    def end(self, node: Node) -> int:
        """Where its last character is, before any comment."""
        if isinstance(node, Mapping | Sequence) and not _is_braced(node, self.text):
            return self.parts(node)[-1][1]
        return len(self.text[: node.span.end].rstrip()) if node.span.end > node.span.start else node.span.start

    def parts(self, node: Node) -> list[tuple[int, int]]:
        """The start and end of each entry or item."""
        if isinstance(node, Sequence):
            return [(each.span.start, self.end(each)) for each in node.items]
        return [
            (key.span.start, max(self.colon(key) + 1, self.end(value) if value else 0)) for key, value in node.pairs()
        ]

    def colon(self, key: Scalar) -> int:
        return self.text.find(":", key.span.end)

    def line_start(self, place: int) -> int:
        return self.text.rfind("\n", 0, place) + 1

    def line_end(self, place: int) -> int:
        return found if (found := self.text.find("\n", place)) >= 0 else len(self.text)

    def replace(self, path: Path, value: Value) -> None:
        parent, node = node_at(self.document, path[:-1]), node_at(self.document, path)
        in_braces = any(_is_braced(node_at(self.document, path[:k]), self.text) for k in range(len(path)))
        if not isinstance(parent, Mapping):
            self.splice(node.span.start, self.end(node), on_one_line(value, in_braces=in_braces))
            return
        key = parent.entries[str(path[-1])].key
        start, end = self.colon(key) + 1, self.parts(parent)[list(parent.entries).index(key.text)][1]
        piece = (
            " " + on_one_line(value, in_braces=True)
            if in_braces
            else self.below(path, value, key.span.start - self.line_start(key.span.start))
        )
        if "\n" in piece:  # A comment stays beside the key.
            piece, end = self.text[end : self.line_end(end)] + piece, self.line_end(end)
        self.splice(start, end, piece)

    def below(self, path: Path, value: Value, indent: int) -> str:
        levels = (3 if path[0] in _ROOMY else 2) - len(path)
        return after_key(value, indent, levels if isinstance(value, dict) else 0)

    def add(self, path: Path, key: str, wanted: dict[str, Value]) -> None:
        """After the entry that it follows. A new section goes where the reference has it."""
        node, order = node_at(self.document, path), list(wanted if path else model_schema()["properties"])
        keys, parts = [each.text for each, _ in node.pairs()], self.parts(node)
        earlier = [k for k, each in enumerate(keys) if key not in order or each in order[: order.index(key)]]
        if _is_braced(node, self.text):
            entry = f"{scalar(key)}: {on_one_line(wanted[key], in_braces=True)}"
            at = parts[earlier[-1]][1] if earlier else node.span.start + 1
            self.splice(at, at, f", {entry}" if earlier else f"{entry}, " if keys else entry)
            return
        indent = parts[0][0] - self.line_start(parts[0][0]) if parts else 0
        entry = f"{scalar(key)}:{self.below([*path, key], wanted[key], indent)}"
        gap = "\n" if not path and "\n" in entry else ""
        if earlier:
            at = self.line_end(parts[earlier[-1]][1])
            self.splice(at, at, f"\n{gap}{' ' * indent}{entry}")
        elif parts:
            self.splice(parts[0][0], parts[0][0], f"{entry}\n{gap}{' ' * indent}")
        else:
            self.put(f"{self.text.rstrip()}\n{entry}\n".lstrip("\n"))

    def append(self, path: Path, value: Value) -> None:
        node = node_at(self.document, path)
        end = self.parts(node)[-1][1]
        if _is_braced(node, self.text):
            self.splice(end, end, f", {on_one_line(value, in_braces=True)}")
        else:
            indent = self.text.rindex("-", 0, self.parts(node)[0][0])
            at = self.line_end(end)
            self.splice(at, at, f"\n{' ' * (indent - self.line_start(indent))}- {on_one_line(value)}")

    def remove(self, path: Path, place: int) -> None:
        node = node_at(self.document, path)
        parts = self.parts(node)
        start, end = parts[place]
        shares_a_line = isinstance(node, Mapping) and self.text[self.line_start(start) : start].strip()
        if len(parts) == 1 and path:
            self.replace(path, {} if isinstance(node, Mapping) else [])
        elif not (_is_braced(node, self.text) or shares_a_line):
            start, end = self.line_start(start), self.line_end(end) + 1
            is_between_gaps = self.text[:start].endswith("\n\n") and self.text[end : end + 1] in ("\n", "")
            self.splice(start - is_between_gaps, end, "")
        elif place:
            self.splice(parts[place - 1][1], end, "")
        else:
            self.splice(start, parts[1][0] if parts[1:] else end, "")


def _keeps_order(old: dict[str, Value], new: dict[str, Value]) -> bool:
    kept = [key for key in old if key in new]
    return bool(kept) and kept == [key for key in new if key in old]

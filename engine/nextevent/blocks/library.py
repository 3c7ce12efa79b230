"""Block files: the bundled ones, and those beside a model."""

import re
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from pathlib import Path

from nextevent.language.nodes import Entry, Mapping, Node, Sequence, replaced, scalars, typed_at
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.language.yaml.reader import read_faultless_yaml, read_yaml
from nextevent.language.yaml.schema import check_schema
from nextevent.language.yaml.text import named_file, read_source
from nextevent.resources import BLOCK_SCHEMA, block_parts, bundled_blocks
from nextevent.wording import SLIP, closest, quoted

# The name of the entity in hand.
IT = "it"
# A model gets these as it needs them.
TOTAL, EXIT, ENTRY, HANDOVER, CALENDAR = "total", "exit", "entry", "handover", "calendar"
TEAM, HEADING, REDRAWN = "team", "heading", "redrawn"
DECLARING = ("parameters", "sets", "inputs", "attributes", "state", "queues", "tallies", "events", "measures")


@dataclass(frozen=True, eq=False)
class Definition:
    name: str
    path: Path
    document: Node
    bundled: bool

    @property
    def settings(self) -> Node:
        return self.document["settings"]

    @property
    def is_composite(self) -> bool:
        """Whether it passes its settings on to blocks within it, which then stand for it."""
        return bool(self.document["blocks"]) and not self.bundled

    def has(self, name: str) -> bool:
        return name in self.own_names or any(name in self.document[part] for part in ("settings", "terms", "snippets"))

    def kind_of(self, setting: str) -> str:
        return "option" if self.settings[setting]["options"] else self.settings[setting]["kind"].as_text() or "value"

    @cached_property
    def own_names(self) -> frozenset[str]:
        """Those that get the name of each use before them, so that two uses never meet."""
        document = self.document
        names = {key.text for section in (*DECLARING, "blocks") for key, _ in document[section].pairs()}
        names |= {item.as_text() for item in document["tallies"].as_list()}
        for _, event in (*document["events"].pairs(), *document["snippets"].pairs()):
            names |= {key.text for key, _ in event["takes"].pairs()}
            names |= {found[1] for each in scalars(event) if (found := re.match(r"let +(\w+)", each.text))}
        return frozenset(names - {IT, "start", "self", ""})


def offered_types() -> list[str]:
    return [name for name in bundled_blocks() if name not in (TOTAL, ENTRY, HANDOVER, CALENDAR, TEAM, HEADING, REDRAWN)]


@cache
def bundled(name: str) -> Definition:
    path = bundled_blocks()[name]
    return Definition(name, path, _with_parts(read_faultless_yaml(read_source(path))), bundled=True)


@cache
def _part(name: str) -> Node:
    return read_faultless_yaml(read_source(block_parts()[name]))


def _with_parts(document: Node) -> Node:
    """What it includes comes first, but for the settings, of which its own matter most."""
    if not document["include"]:
        return document
    whole = reduce(_merged, [*(_part(name.as_text()) for name in document["include"].as_list()), document])
    entries = {entry.key.text: entry for each in (document, whole) for entry in each["settings"].pairs()}
    return replaced(whole, typed_at("settings", document.span), Mapping(document.span, entries))


def _merged(earlier: Node, later: Node) -> Node:
    """Mappings are merged and lists are joined. Otherwise the later one stands."""
    if isinstance(earlier, Mapping) and isinstance(later, Mapping):
        entries = dict(earlier.entries)
        for key, value in later.pairs():
            entries[key.text] = Entry(key, _merged(earlier[key.text], value))
        return Mapping(later.span, entries)
    if isinstance(earlier, Sequence) and isinstance(later, Sequence):
        return Sequence(later.span, [*earlier.items, *later.items])
    return later if later or not earlier else earlier


class Library:
    def __init__(self, problems: Problems) -> None:
        self.problems = problems
        self.own: dict[Path, Definition] = {}

    def find(self, written: Node) -> Definition:
        """A user's block is named by its file, so that no later bundled block can take its place."""
        name = written.as_text()
        if name in offered_types():
            return bundled(name)
        if not name.endswith((".yaml", ".yml")):
            suggestion = _OTHER_WORDS.get(name) or closest(name, offered_types(), SLIP)
            raise refusal("unknown-block", written.span, known=quoted(offered_types()), suggestion=suggestion)
        path = named_file(name, written.span)
        if path not in self.own:
            document = read_yaml(read_source(path, written.span.source.boundary), self.problems)
            if not isinstance(document, Mapping):
                raise refusal("not-a-block", document.span)
            if not check_schema(document, self.problems, BLOCK_SCHEMA):
                raise ModelError(self.problems)
            self.own[path] = Definition(path.stem, path, _with_parts(document), bundled=False)
        return self.own[path]


_OTHER_WORDS = dict.fromkeys(("queue", "server", "process", "machine"), "station")
_OTHER_WORDS |= {"source": "arrivals", "sink": "exit", "resource": "pool", "decide": "route", "assign": "action"}
_OTHER_WORDS |= {"inventory": "stock", "fork": "split", "vehicle": "fleet", "transporter": "fleet", "belt": "conveyor"}
_OTHER_WORDS |= {"hold": "gate", "match": "join", "request": "seize", "appointments": "diary"}

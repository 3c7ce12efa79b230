"""Block files: the bundled ones, and those beside a model."""

import re
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path

from nextevent.language.nodes import Mapping, Node, scalars
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.language.schema import check_schema
from nextevent.language.text import named_file, read_source
from nextevent.language.yaml_reader import read_yaml
from nextevent.resources import BLOCK_SCHEMA, bundled_blocks
from nextevent.wording import closest, quoted

# The name of the entity in hand.
IT = "it"
# A model gets these as it needs them.
TOTAL, EXIT, ENTRY, HANDOVER, CALENDAR = "total", "exit", "entry", "handover", "calendar"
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

    def kind_of(self, setting: str) -> str:
        return "option" if self.settings[setting]["options"] else self.settings[setting]["kind"].as_text() or "value"

    @cached_property
    def own_names(self) -> frozenset[str]:
        """Those that get the name of each use before them, so that two uses never meet."""
        document = self.document
        names = {key.text for section in (*DECLARING, "blocks") for key, _ in document[section].pairs()}
        names |= {item.as_text() for item in document["tallies"].as_list()}
        for _, event in document["events"].pairs():
            names |= {key.text for key, _ in event["takes"].pairs()}
            names |= {found[1] for each in scalars(event) if (found := re.match(r"let +(\w+)", each.text))}
        return frozenset(names - {IT, "start", "self", ""})


def offered_types() -> list[str]:
    return [name for name in bundled_blocks() if name not in (TOTAL, ENTRY, HANDOVER, CALENDAR)]


@cache
def bundled(name: str) -> Definition:
    path = bundled_blocks()[name]
    return Definition(name, path, read_yaml(read_source(path), Problems()), bundled=True)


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
            suggestion = closest(name, offered_types()) or _OTHER_WORDS.get(name)
            raise refusal("unknown-block", written.span, known=quoted(offered_types()), suggestion=suggestion)
        path = named_file(name, written.span)
        if path not in self.own:
            document = read_yaml(read_source(path, written.span.source.boundary), self.problems)
            if not isinstance(document, Mapping):
                raise refusal("not-a-block", document.span)
            if not check_schema(document, self.problems, BLOCK_SCHEMA):
                raise ModelError(self.problems)
            self.own[path] = Definition(path.stem, path, document, bundled=False)
        return self.own[path]


_OTHER_WORDS = dict.fromkeys(("queue", "server", "process", "machine"), "station")
_OTHER_WORDS |= {"source": "arrivals", "sink": "exit", "resource": "pool", "decide": "route", "assign": "action"}
_OTHER_WORDS |= {"inventory": "stock", "fork": "split"}

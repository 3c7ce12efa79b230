"""Putting `--set NAME=VALUE` into a document before it is checked, so that it is checked like the rest."""

import json
import math
from collections.abc import Iterable
from typing import Any

from nextevent.language.nodes import Mapping, Node, Scalar, replaced
from nextevent.language.problems import Problems, refusal
from nextevent.language.yaml.reader import read_yaml
from nextevent.language.yaml.schema import run_keys
from nextevent.language.yaml.text import clean_source
from nextevent.wording import closest, quoted

ORIGIN = "--set"
_SECTIONS = (
    "run",
    "scenarios",
    "sweep",
    "design",
    "compare",
    "minimise",
    "maximise",
    "optimise",
    "data",
    "blocks",
    "calendars",
)


def as_setting(name: str, value: Any) -> str:
    """A Python value as `--set` would give it. Text is taken as it would stand in the file."""

    def plain(item: Any) -> Any:
        item = item.tolist() if hasattr(item, "tolist") else item
        if isinstance(item, dict):
            return {str(key): plain(each) for key, each in item.items()}
        if isinstance(item, list | tuple | range):
            return [plain(each) for each in item]
        return "never" if item == math.inf else item

    return f"{name}={value if isinstance(value, str) else json.dumps(plain(value), default=str, ensure_ascii=False)}"


def apply_settings(document: Node, settings: Iterable[str], problems: Problems) -> Node:
    for setting in settings:
        source = clean_source(ORIGIN, setting)
        name, equals, _ = source.text.partition("=")
        if not equals or not name.strip():
            raise refusal("bad-setting", source.span(0, len(source.text)))
        key = Scalar(source.span(0, len(name)), name.strip())
        value = read_yaml(source, problems, start=len(name) + 1)
        if key.text.partition(".")[0] in _SECTIONS and key.text not in document["parameters"]:
            document = _with_path(document, [Scalar(key.span, part) for part in key.text.split(".")], value)
        elif not value:
            raise refusal("bad-setting", source.span(0, len(source.text)))
        else:
            document = with_parameter(document, key, value, problems)
    return document


def with_parameter(document: Node, key: Scalar, value: Node, problems: Problems) -> Node:
    parameters = document["parameters"]
    if key.text not in parameters:
        known = [entry.key.text for entry in parameters.pairs()]
        suggestion = f"run.{key.text}" if key.text in run_keys() else closest(key.text, known)
        problems.add("unknown-parameter", key.span, known=quoted(known), suggestion=suggestion)
        return document
    path = ["parameters", key.text, *(["value"] if isinstance(parameters[key.text], Mapping) else [])]
    return _with_path(document, [Scalar(key.span, part) for part in path], value)


def _with_path(node: Node, path: list[Scalar], value: Node) -> Node:
    """A copy with the value at that path; an empty value removes the key."""
    if node and not isinstance(node, Mapping):
        return node  # The schema will say what is wrong with it.
    key, *rest = path
    changed = replaced(node, key, _with_path(node[key.text], rest, value) if rest else value)
    if not rest and not value:
        del changed.entries[key.text]
    return changed

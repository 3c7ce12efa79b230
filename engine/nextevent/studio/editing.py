"""Changing a model's text in one place, so that its comments and layout stay."""

import json
import re
from collections.abc import Mapping as Values

from nextevent.language.nodes import Mapping, Node, Scalar
from nextevent.language.problems import ModelError, Problems, refusal
from nextevent.language.source import Source
from nextevent.language.text import clean_source
from nextevent.language.yaml_reader import read_yaml

# Where an entry's long form keeps what the short form is.
_LONG_FORMS = {"parameters": "value", "inputs": "draw"}


def scalar(text: str) -> str:
    """As YAML that reads back as this text, also inside braces."""
    plain = re.fullmatch(r"[\w.+-]([\w ./=()*+-]*[\w)])?", text) and text != "null"
    return text if plain else json.dumps(text, ensure_ascii=False)


def braced(values: Values[str, str]) -> str:
    return "{" + ", ".join(f"{scalar(key)}: {text}" for key, text in values.items()) + "}"


def document_of(text: str) -> Node:
    return read_yaml(clean_source("model", text), Problems())


def with_entry(text: str, section: str, key: str, value: str) -> str:
    """`value` is YAML on one line. It replaces that of an entry which is there already."""
    document = document_of(text)
    text, entries = document.span.source.text, document[section]
    if key in entries:
        old = entries[key][_LONG_FORMS.get(section, "")] or entries[key]
        end = len(text[: old.span.end].rstrip())
        changed = f"{text[: old.span.start]}{' ' * (not old)}{value}{text[end:]}"
    elif isinstance(entries, Mapping) and text[entries.span.start] == "{":
        before = text[: entries.span.end - 1].rstrip()
        changed = f"{before}{', ' * (before[-1] not in '{,')}{scalar(key)}: {value}{text[len(before) :]}"
    else:
        changed = _with_line(document, section, f"{scalar(key)}: {value}")
    try:
        if key in document_of(changed)[section]:
            return changed
    except ModelError:
        pass
    raise refusal("cannot-insert", Source(section, "").span(), entry=f"{scalar(key)}: {value}", section=section)


def _with_line(document: Node, section: str, line: str) -> str:
    text, keys = document.span.source.text, [key for key, _ in document.pairs()]
    if section not in document:
        later = [key for key in keys if key.text in ("blocks", "events")] if section != "scenarios" else []
        at = _end_before(text, later[0] if later else None)
        return f"{text[:at]}\n\n{section}:\n  {line}{text[at:] or chr(10)}" if at else f"{section}:\n  {line}\n{text}"
    following = keys[[key.text for key in keys].index(section) + 1 :]
    at, first = _end_before(text, following[0] if following else None), next(document[section].pairs(), None)
    return f"{text[:at]}\n{' ' * (first.key.span.column - 1 if first else 2)}{line}{text[at:]}"


def _end_before(text: str, key: Scalar | None) -> int:
    """The end of the last line above a key, passing over empty lines and the comments that introduce it."""
    lines = text[: key.span.start if key else None].split("\n")
    while lines and (not lines[-1].strip() or lines[-1].startswith("#")):
        lines.pop()
    return len("\n".join(lines))


def with_scenario(text: str, name: str, values: Values[str, str]) -> str:
    """The first scenario is the one that others are set against, so the model as it stands comes first."""
    if not document_of(text)["scenarios"]:
        text = with_entry(text, "scenarios", "base", "{}")
    return with_entry(text, "scenarios", name, braced(values))


def takes_scenarios(document: Node) -> bool:
    listed = document["scenarios"]
    from_file = isinstance(listed, Scalar) or isinstance(listed["file"], Scalar)
    return not (document["sweep"] or document["design"] or (listed and from_file))

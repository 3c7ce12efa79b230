"""Checking a document against the JSON Schema, in an analyst's words and at the right place."""

import json
from functools import cache
from pathlib import Path
from typing import Any, cast

from jsonschema import Draft202012Validator, ValidationError

from nextevent.language.expressions.syntax import check_number_spelling
from nextevent.language.nodes import Entry, Mapping, Node, Scalar, Sequence
from nextevent.language.problems import Problems
from nextevent.resources import SCHEMA
from nextevent.wording import closest, listed, number_text, quoted

_KINDS = {
    "object": "`key: value` lines",
    "array": "a list",
    "string": "text",
    "number": "a number",
    "integer": "a whole number",
    "boolean": "`true` or `false`",
}
_BOUNDS = {"minimum": "at least", "maximum": "at most", "exclusiveMinimum": "above", "exclusiveMaximum": "below"}
# Words from other tools, and the keys that mean the same here.
_SYNONYMS = {
    "delay": "after",
    "condition": "if",
    "when": "if",
    "if": "when",
    "to": "event",
    "variables": "state",
    "constants": "parameters",
    "outputs": "measures",
    "name": "title",
    "duration": "until",
    "length": "until",
    "runs": "replications",
    "reps": "replications",
    "discipline": "order",
    "actions": "do",
    "do": "then",
    "then": "do",
    "value": "initial",
}


@cache
def _validator(schema: Path = SCHEMA) -> Draft202012Validator:
    return Draft202012Validator(json.loads(schema.read_text(encoding="utf-8")))


def model_schema() -> dict[str, Any]:
    return cast(dict[str, Any], _validator().schema)


def run_keys() -> list[str]:
    return list(model_schema()["properties"]["run"]["properties"])


def check_schema(document: Node, problems: Problems, schema: Path = SCHEMA) -> bool:
    """Report what the schema refuses and mark those nodes broken. Says whether the document kept its shape."""
    errors = list(_validator(schema).iter_errors(document.data()))
    # Misspelt keys first: each is read as the key it suggests, which is then neither missing nor unchecked.
    renamed = [_unknown_keys(document, e, problems) for e in errors if e.validator == "additionalProperties"]
    if any(renamed):
        return check_schema(document, problems, schema)
    for error in errors:
        if error.validator != "additionalProperties":
            _report(document, error, problems)
    return not errors


def _follow(document: Node, error: ValidationError) -> tuple[Node, Scalar | None]:
    """The node that an error is about, and the nearest key above it."""
    node, key = document, None
    for step in error.absolute_path:
        if isinstance(step, int):
            node = node.as_list()[step]
        elif isinstance(node, Mapping) and step in node.entries:
            key, node = node.entries[step]
    return node, key


def _unknown_keys(document: Node, error: ValidationError, problems: Problems) -> bool:
    node, _ = _follow(document, error)
    schema: Any = error.schema
    known, renamed = list(schema["properties"]), False
    if not isinstance(node, Mapping):
        return False
    for name in [name for name in node.entries if name not in known]:
        key, value = node.entries.pop(name)
        unused = [each for each in known if each not in node]
        suggestion = closest(name, unused) or (_SYNONYMS[name] if _SYNONYMS.get(name) in unused else None)
        twin = None if suggestion else closest(name, known)  # Given too, so this one cannot be read as it.
        if "then" in known and len(node.entries) == 0 and not suggestion:
            problems.add("colon-in-statement", key.span, value=value.span.text)
        elif ":" in name and name.partition(":")[0] in known:
            problems.add("missing-space", key.span.source.span(key.span.start, key.span.start + name.index(":") + 1))
            suggestion = None
        else:
            details = {"owner": schema["title"], "known": quoted(known), "suggestion": suggestion or twin}
            problems.add("unknown-key", key.span, name=name, **details)
        if suggestion:
            node.entries[suggestion] = Entry(Scalar(key.span, suggestion), value)
            renamed = True
        else:
            node.broken = True
    return renamed


def _report(document: Node, error: ValidationError, problems: Problems) -> None:
    node, key = _follow(document, error)
    schema: Any = error.schema
    rule: Any = error.validator_value
    if node.broken:
        return
    node.broken = True
    subject = f"`{key.text}`" if key else "the model"
    if error.absolute_path and isinstance(error.absolute_path[-1], int):
        subject, key = f"an item of {subject}", None
    span = key.span if key and not isinstance(node, Scalar) and key.span.source is node.span.source else node.span
    if error.validator == "required":
        missing = quoted(name for name in rule if name not in node)
        problems.add("missing-key", span, subject=subject, missing=missing, description=schema.get("description", ""))
    elif error.validator == "enum":
        options = [str(option) for option in rule]
        suggestion = closest(node.as_text(), options)
        problems.add("not-an-option", span, subject=subject, options=quoted(options, "or"), suggestion=suggestion)
    elif error.validator == "const":
        problems.add("format-version", span, supported=rule)
    elif error.validator in _BOUNDS:
        bound = f"{_BOUNDS[str(error.validator)]} {number_text(rule)}"
        problems.add("out-of-bounds", span, subject=subject, bound=bound, description=schema.get("description", ""))
    elif not (isinstance(node, Scalar) and check_number_spelling(node, problems)):
        kinds = [rule] if isinstance(rule, str) else rule if error.validator == "type" else []
        expected = schema.get("expected") or listed((_KINDS[kind] for kind in kinds if kind in _KINDS), "or")
        example = f"For example, `{schema['example']}`." if "example" in schema else schema.get("description", "")
        problems.add("wrong-shape", span, subject=subject, expected=expected, found=shape_found(node), example=example)


def shape_found(node: Node) -> str:
    if isinstance(node, Mapping):
        return _KINDS["object"] if node.entries else "nothing"
    if isinstance(node, Sequence):
        return "a list" if node.items else "an empty list"
    return f"`{node.span.text}`" if node else "nothing"

"""The edits that sliders and fits make."""

from collections.abc import Mapping as Values

from nextevent.language.nodes import Mapping, Node, Scalar
from nextevent.language.problems import ModelError
from nextevent.studio.edits.text import document_of, with_value
from nextevent.studio.edits.writing import Value, value_of

# Where an entry's long form keeps what the short form is.
_LONG_FORMS = {"parameters": "value", "inputs": "draw"}


def as_typed(value: Value) -> Value:
    """Text in brackets or braces is a list or a mapping, if it reads as one."""
    if isinstance(value, dict):
        return {key: each if key in ("description", "title") else as_typed(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(as_typed, value))
    try:
        return value_of(document_of(f"it: {value}")["it"]) if value and value[0] in "[{" else value
    except ModelError:
        return value


def with_entry(text: str, section: str, key: str, value: Value) -> str:
    is_long = section in _LONG_FORMS and isinstance(document_of(text)[section][key], Mapping)
    return with_value(text, [section, key, _LONG_FORMS[section]] if is_long else [section, key], as_typed(value))


def with_scenario(text: str, name: str, values: Values[str, str]) -> str:
    """The first scenario is the one that others are set against, so the model as it stands comes first."""
    if not document_of(text)["scenarios"]:
        text = with_entry(text, "scenarios", "base", {})
    return with_entry(text, "scenarios", name, dict(values))


def takes_scenarios(document: Node) -> bool:
    listed = document["scenarios"]
    from_file = isinstance(listed, Scalar) or isinstance(listed["file"], Scalar)
    return not (document["sweep"] or document["design"] or (listed and from_file))

"""One use of a block, and the checks of what it sets."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from nextevent.blocks.library import Definition
from nextevent.language.nodes import Mapping, Node, Scalar, Sequence
from nextevent.language.problems import Problems
from nextevent.language.schema import shape_found
from nextevent.wording import closest, quoted

COMMON_KEYS = ("type", "description", "measures", "expect")
OTHERS = "others"
EXIT_KINDS = ("exit", "exits", "exits_by_class")

# For each kind of setting: the shapes that it takes, and their name in a message.
_SHAPES: dict[str, tuple[tuple[type[Node], ...], str]] = {
    "value": ((Scalar, Sequence), "a number or an expression"),
    "end": ((Scalar,), "a time"),
    "per_entity": ((Scalar, Mapping), "an expression, or one for each class"),
    "calendar": ((Scalar, Mapping), "a number, or a calendar such as `{08:00: 2, 17:00: 0}`"),
    "option": ((Scalar,), "one word"),
    "exit": ((Scalar, Mapping), "the name of a block, or several with their chances"),
    "exits": ((Scalar, Sequence, Mapping), "names of blocks"),
    "exits_by_class": ((Mapping,), "each class with where it goes"),
    "classes": ((Scalar, Mapping), "a class, or several with their shares"),
    "blocks": ((Scalar, Sequence, Mapping), "names of blocks"),
    "statements": ((Scalar, Sequence, Mapping), "statements"),
}
_OTHER_WORDS = {"capacity": "room", "next": "to", "duration": "time", "renege": "patience", "resource": "pool"}
_OTHER_WORDS |= {"time": "service", "service_time": "service", "interarrival": "gap", "servers": "size"}


class Item(NamedTuple):
    """One of the names that a setting holds. `key` is its class, and `position` counts from 1 within that."""

    each: Node
    value: Node | None
    position: int
    key: Scalar | None = None


@dataclass(eq=False)
class Instance:
    """`key` is its name, placed where a message about it should point. `written` is its entry in the model."""

    key: Scalar
    definition: Definition
    written: Node
    values: dict[str, Node] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return self.key.text

    def items(self, setting: str) -> list[Item]:
        value = self.values.get(setting)
        if value is None:
            return []
        if self.definition.kind_of(setting) == "exits_by_class":
            return [
                Item(each, None, position, key)
                for key, route in value.pairs()
                for position, each in enumerate(route.as_list(), start=1)
            ]
        pairs = value.pairs() if isinstance(value, Mapping) else ((each, None) for each in value.as_list())
        return [Item(each, amount, position) for position, (each, amount) in enumerate(pairs, start=1)]

    def named(self, *kinds: str) -> Iterator[tuple[str, Node]]:
        """Each name in the settings of these kinds, after its setting."""
        for setting in self.values:
            if self.definition.kind_of(setting) in kinds:
                yield from ((setting, item.each) for item in self.items(setting))


def read_instance(key: Scalar, written: Node, definition: Definition, problems: Problems) -> Instance:
    instance, known = Instance(key, definition, written), [name.text for name, _ in definition.settings.pairs()]
    missing = [name for name in known if definition.settings[name]["required"].data() and not written[name]]
    for name, value in written.pairs():
        if name.text in known and value:
            _check_shape(name, value, definition, problems)
            instance.values[name.text] = value
        elif name.text not in (*known, *COMMON_KEYS):
            other = _OTHER_WORDS.get(name.text)
            suggestion = other if other in known else closest(name.text, [*known, *COMMON_KEYS])
            missing = [each for each in missing if each != suggestion]
            details = {"owner": f"a block of type `{definition.name}`", "known": quoted(known)}
            problems.add("unknown-key", name.span, name=name.text, suggestion=suggestion, **details)
    if missing:
        about = definition.settings[missing[0]]["description"].as_text()
        problems.add("missing-key", key.span, subject=f"`{key.text}`", missing=quoted(missing), description=about)
    _check_measures(written, definition, problems)
    return instance


def _check_shape(name: Scalar, value: Node, definition: Definition, problems: Problems) -> None:
    setting, (shapes, expected) = definition.settings[name.text], _SHAPES[definition.kind_of(name.text)]
    options, subject = [each.as_text() for each in setting["options"].as_list()], f"`{name.text}`"
    if not isinstance(value, shapes) or not (value.as_text() or value.data()):
        about = setting["description"].as_text()
        problems.add(
            "wrong-shape", name.span, subject=subject, expected=expected, found=shape_found(value), example=about
        )
    elif options and value.as_text() not in options:
        suggestion = closest(value.as_text(), options)
        problems.add("not-an-option", value.span, subject=subject, options=quoted(options, "or"), suggestion=suggestion)


def _check_measures(written: Node, definition: Definition, problems: Problems) -> None:
    known = [key.text for key, _ in definition.document["measures"].pairs()]
    chosen = [] if isinstance(written["measures"].data(), bool) else written["measures"].as_list()
    expected = [key for key, _ in written["expect"].pairs()] or written["expect"].as_list()
    for name in (*chosen, *expected):
        if name.as_text() not in known:
            problems.add("unknown-measure", name.span, known=quoted(known), suggestion=closest(name.as_text(), known))

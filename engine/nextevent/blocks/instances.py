"""One use of a block, and the checks of what it sets."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from nextevent.blocks.library import Definition
from nextevent.language.nodes import Mapping, Node, Scalar, Sequence
from nextevent.language.problems import Problems
from nextevent.language.yaml.schema import shape_found
from nextevent.wording import SLIP, closest, quoted

COMMON_KEYS = ("type", "description", "measures", "also", "expect", "via", "place")
OTHERS = "others"
EXIT_KINDS = ("exit", "exits", "exits_by_class")

# For each kind of setting: the shapes that it takes, and their name in a message.
_SHAPES: dict[str, tuple[tuple[type[Node], ...], str]] = {
    "value": ((Scalar, Sequence), "a number or an expression"),
    "number": ((Scalar,), "a number or an expression"),
    "end": ((Scalar,), "a time"),
    "per_entity": ((Scalar, Mapping), "an expression, or one for each class"),
    "condition": ((Scalar, Mapping), "a condition, or one for each class"),
    "changeover": ((Scalar, Mapping), "a time, or a table of times from each class to each other"),
    "amounts": ((Scalar, Mapping), "a number, or one for each class"),
    "pools": ((Scalar, Sequence, Mapping), "names of pools"),
    "shifts": ((Mapping,), "each shift with its calendar, such as `early: {07:00-15:00: 3}`"),
    "slots": ((Scalar, Mapping), "a calendar such as `{Mon-Fri: {09:00: 4, 14:00: 3}}`"),
    "distances": ((Mapping,), "each place with its distances to others, or a `file`"),
    "place": ((Scalar,), "the name of a place"),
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
_OTHER_WORDS |= {"changeover": "setup", "setup_time": "setup", "repair_time": "repair", "mttr": "repair"}
_OTHER_WORDS |= {"mtbf": "uptime", "balk": "balk_if", "batch_size": "batch", "timeout": "batch_timeout"}
_OTHER_WORDS |= {"service_level": "answer_within", "resources": "pool", "condition": "open_when", "class": "classes"}


class Item(NamedTuple):
    """One of the names that a setting holds. `key` is its class, and `position` counts from 1 within that."""

    each: Node
    value: Node | None
    position: int
    key: Scalar | None = None
    needs: tuple[Item, ...] | None = None  # Of a way to meet a claim: the pools, each with its units.


@dataclass(eq=False)
class Instance:
    """`key` is its name, placed where a message about it should point. `written` is its entry in the model."""

    key: Scalar
    definition: Definition
    written: Node
    values: dict[str, Node] = field(default_factory=dict)
    inline_routes: list[str] = field(default_factory=list)  # Those that were written in place of its `to`.

    @property
    def type(self) -> str:
        """Empty for a user's own."""
        return self.definition.name if self.definition.bundled else ""

    def common(self, key: str) -> Node:
        """One of the keys that any block takes, unless it has a setting of that name."""
        return Node(self.key.span) if key in self.definition.settings else self.written[key]

    @property
    def name(self) -> str:
        return self.key.text

    def items(self, setting: str) -> list[Item]:
        value = self.values.get(setting)
        if value is None:
            return []
        if self.definition.kind_of(setting) == "exits_by_class":
            return [
                Item(each, time, position, key)
                for key, route in value.pairs()
                for position, (each, time) in enumerate(_steps(route), start=1)
            ]
        pairs = value.pairs() if isinstance(value, Mapping) else ((each, None) for each in value.as_list())
        return [Item(each, amount, position) for position, (each, amount) in enumerate(pairs, start=1)]

    def named(self, *kinds: str) -> Iterator[tuple[str, Node]]:
        """Each name in the settings of these kinds, after its setting."""
        for setting in self.values:
            if self.definition.kind_of(setting) in kinds:
                yield from ((setting, item.each) for item in self.items(setting))


def _steps(route: Node) -> Iterator[tuple[Node, Node | None]]:
    """Each is a block's name, alone or with the time of that visit."""
    for step in route.as_list():
        yield from step.pairs() if isinstance(step, Mapping) else [(step, None)]


def read_instance(key: Scalar, written: Node, definition: Definition, problems: Problems) -> Instance:
    instance, known = Instance(key, definition, written), [name.text for name, _ in definition.settings.pairs()]
    missing = [name for name in known if definition.settings[name]["required"].data() and not written[name]]
    for name, value in written.pairs():
        if name.text in known and value:
            _check_shape(name, value, definition, problems)
            instance.values[name.text] = value
        elif name.text in ("shifts", "reserve") and definition.kind_of("pool") == "pools":
            problems.add("setting-of-pool", name.span)
        elif name.text not in (*known, *COMMON_KEYS):
            other = _OTHER_WORDS.get(name.text)
            suggestion = other if other in known else closest(name.text, [*known, *COMMON_KEYS], SLIP)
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
    also = [] if "also" in definition.settings else written["also"].as_list()
    for name in (*chosen, *also, *expected):
        if name.as_text() not in known:
            problems.add("unknown-measure", name.span, known=quoted(known), suggestion=closest(name.as_text(), known))

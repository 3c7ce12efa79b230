"""The forms, from the blocks' own settings and from the schema. The page has a widget for each kind."""

from collections.abc import Iterator

from nextevent.blocks.library import Definition
from nextevent.blocks.outline import definitions_in
from nextevent.document.plain import Json
from nextevent.language.nodes import Mapping, Node, Sequence
from nextevent.language.source import Span
from nextevent.language.yaml.schema import model_schema
from nextevent.studio.edits.text import Path, node_at
from nextevent.studio.edits.writing import value_of
from nextevent.studio.grids import grid_of

_WIDGETS = {"exit": "ways", "exits": "ways", "pools": "choice", "blocks": "choice", "statements": "lines"}
_WIDGETS |= {"calendar": "calendar", "slots": "calendar", "classes": "classes", "option": "option"}
_BY_CLASS = ("per_entity", "condition")
_COMMON_IN_A_RUN = ("start", "until", "closing", "warmup", "replications", "period")
_OF_ANY_BLOCK = {
    "type": "What kind of block it is.",
    "description": "What it stands for.",
    "via": "A delay or a fleet that they pass through on the way.",
    "place": "Where it is, for a fleet.",
    "measures": "The only measures that are wanted of it.",
    "also": "Further measures that are wanted of it.",
    "expect": "Known values of its measures.",
}
_TIME_UNITS = ("seconds", "minutes", "hours", "days", "weeks")
_RANGE = {"columns": ["from", "to", "whole"], "choices": {"whole": [["", "any number"], ["true", "whole numbers"]]}}
_EDGE = {"columns": ["event", "after", "if", "priority", "with"], "short": "event"}


def _field(document: Node, path: Path, widget: str, about: str, *, common: bool = True, **more: object) -> Json:
    value = value_of(node_at(document, path))
    return {
        "path": list(path),
        "widget": widget,
        "about": about,
        "value": value,
        "common": common or value is not None,
        **more,
    }


def _from_schema(
    document: Node, path: Path, schema: Json, widget: str = "", *, common: bool = True, **more: object
) -> Json:
    own = schema["properties"][path[-1]]
    options = own.get("enum") or (["true", "false"] if own.get("type") == "boolean" else [])
    more = {"options": options, **more}
    return _field(
        document, path, widget or ("option" if more["options"] else "text"), own["description"], common=common, **more
    )


def block_form(document: Node, name: str) -> list[Json]:
    definition, schema = definitions_in(document).get(name), model_schema()["$defs"]
    if name in document["events"]:
        widgets = {"do": "lines", "schedule": "edges", "cancel": "edges", "takes": "table"}
        more: dict[str, Json] = {
            "schedule": _EDGE,
            "cancel": {**_EDGE, "columns": ["event", "if", "with"]},
            "takes": {"columns": ["kind"], "short": "kind"},
        }
        keys = sorted(schema["event"]["properties"], key=lambda key: key not in ("do", "schedule"))
        return [
            _from_schema(
                document,
                ["events", name, key],
                schema["event"],
                widgets.get(key, ""),
                common=key in ("do", "schedule"),
                **more.get(key, {}),
            )
            for key in keys
        ]
    fields = list(_settings(document, name, definition)) if definition else []
    own = {each["path"][-1] for each in fields} | ({"type"} if definition else set())
    rest = {key: about for key, about in _OF_ANY_BLOCK.items() if key not in own}
    return fields + [
        _field(document, ["blocks", name, key], "text", about, common=False) for key, about in rest.items()
    ]


def _settings(document: Node, name: str, definition: Definition) -> Iterator[Json]:
    for key, setting in sorted(definition.settings.pairs(), key=lambda entry: entry.key.text == "to"):
        kind, path = definition.kind_of(key.text), ["blocks", name, key.text]
        if kind == "calendar" and (named := node_at(document, path).as_text()) in document["calendars"]:
            yield _field(document, path, "text", setting["description"].as_text())
            path = ["calendars", named]
        is_common = bool(setting["common"].data() or setting["required"].data() or key.text == "to")
        yield _field(
            document,
            path,
            "time" if setting["time"].data() else _WIDGETS.get(kind, "number"),
            setting["description"].as_text().replace("{self}", name),
            common=is_common or not (definition.bundled or setting["default"]),
            options=[each.as_text() for each in setting["options"].as_list()],
            default=setting["default"].as_text(),
            of="pool" if kind == "pools" else setting["of"].as_text(),
            by_class=kind in _BY_CLASS,
            many=kind == "exits",
            grid=grid_of(node_at(document, path), document) if _WIDGETS.get(kind) == "calendar" else None,
        )


def study_form(document: Node) -> dict[str, list[Json]]:
    """By heading."""
    schema = model_schema()
    run, optimise = (schema["properties"][key] for key in ("run", "optimise"))
    parameters = [key.text for key, _ in document["parameters"].pairs()]

    def top(key: str, widget: str = "", *, common: bool = True, **more: object) -> Json:
        return _from_schema(document, [key], schema, widget, common=common, **more)

    def declaring(key: str, *columns: str, common: bool = True) -> Json:
        return top(key, "table", common=common, columns=columns, short=columns[0], declares=True)

    asked: dict[str, Json] = {"choose": {"widget": "table", "keys": parameters, **_RANGE}}
    asked |= {key: {"widget": "lines"} for key in ("subject_to", "each_period", "match")}
    asked |= {"shifts": {"widget": "table", "columns": ["starts", "length", "cost"]}}
    has_events = bool(document["events"])
    return {
        "About": [
            top("title"),
            top("description"),
            top("time_unit", options=_TIME_UNITS),
            top("assumptions", "lines", common=False),
        ],
        "How long, and how often": [
            _from_schema(document, ["run", key], run, common=key in _COMMON_IN_A_RUN) for key in run["properties"]
        ],
        "Numbers and names": [
            declaring("parameters", "value", "min", "max"),
            declaring("inputs", "draw", common=has_events),
            declaring("state", "initial", common=has_events),
            declaring("queues", "of", "order", common=has_events) | {"short": None},
            top("tallies", "lines", common=has_events),
            *(top(key, common=False) for key in ("calendars", "holidays", "data", "sets", "entities")),
        ],
        "Measures and targets": [declaring("measures", "value", "description"), top("targets", "lines")],
        "Scenarios": [
            top("scenarios", "table", columns=parameters),
            top("minimise", label="the best has the least"),
            top("maximise", label="the best has the most"),
            *(top(key, common=False) for key in ("compare", "sweep", "design")),
        ],
        "Find the best": [
            _from_schema(
                document,
                ["optimise", key],
                optimise,
                common=key in ("minimise", "maximise", "choose", "subject_to"),
                **asked.get(key, {}),
            )
            for key in optimise["properties"]
        ],
    }


def path_to(node: Node, place: Span) -> list[str | int]:
    """Of the innermost entry that holds the place."""
    parts: list[tuple[str | int, int, Node]] = [(key.text, key.span.start, value) for key, value in node.pairs()]
    parts += [(k, item.span.start, item) for k, item in enumerate(node.items)] if isinstance(node, Sequence) else []
    for step, start, value in reversed(parts):
        if start <= place.start:
            return [step, *(path_to(value, place) if isinstance(value, Mapping | Sequence) else [])]
    return []

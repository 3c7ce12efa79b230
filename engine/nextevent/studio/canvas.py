"""What the canvas and its forms show, and the edits that they ask for. None of it needs a model that is right."""

from nextevent.blocks.library import bundled, offered_types
from nextevent.blocks.outline import EVENT, definitions_in, outline_of
from nextevent.document.plain import Json
from nextevent.language.nodes import entries_of
from nextevent.language.problems import Problems, refusal
from nextevent.language.source import Source
from nextevent.report.drawings.flow_map import map_svg
from nextevent.report.templates import code_spans
from nextevent.studio import forms, grids
from nextevent.studio.edits.drawing import Drawing
from nextevent.studio.edits.renaming import classes_in, declared_in
from nextevent.studio.panels import Draft, listed_problems

_FIRST = ("arrivals", "station", "delay", "route", "pool", "exit")
# Each with the types of its arguments.
_EDITS: dict[str, dict[str, type | tuple[type, ...]]] = {
    "fill": {"path": list, "value": (str, list, dict, type(None))},
    "add": {"kind": str, "after": str, "before": str},
    "connect": {"source": str, "target": str, "cancels": bool},
    "disconnect": {"source": str, "target": str},
    "rename": {"name": str, "to": str},
    "delete": {"name": str},
    "duplicate": {"name": str},
}


def palette() -> dict[str, str]:
    """Each type with its description, the usual ones first."""
    found = {name: bundled(name).document["description"].as_text() for name in (*_FIRST, *offered_types())}
    return found | {EVENT: "Something that happens at an instant, for a model of your own events."}


def view(draft: Draft, selected: str) -> Json:
    document = draft.document
    flow, definitions = outline_of(document), definitions_in(document)
    own = {document["blocks"][name]["type"].as_text(): each for name, each in definitions.items() if not each.bundled}
    is_written = selected in document["blocks"] or selected in document["events"]
    form = {"": forms.block_form(document, selected)} if is_written else forms.study_form(document)
    return {
        "map": map_svg(flow, draft.across, editable=True),
        "nodes": [
            each | {"takes": each["name"] not in definitions or bool(definitions[each["name"]].document["entrance"])}
            for each in flow["nodes"]
        ],
        "own": {kind: each.document["description"].as_text() for kind, each in own.items()},
        "about": definitions[selected].document["description"].as_text() if selected in definitions else "",
        "form": form,
        "headings": list(form),
        "selected": selected if is_written else "",
        "classes": list(classes_in(document)),
        "ownClasses": [name for name, places in classes_in(document).items() if places == 1],
        "declared": sorted(declared_in(document)),
        "drawn": [key.text for key, _ in entries_of(document["inputs"])],
        "unit": document["time_unit"].as_text(),
    }


def edited(draft: Draft, edits: list[Json]) -> Json:
    """All of them are one step to undo."""
    drawing = Drawing(draft.text, draft.source_of)
    for edit in edits:
        kinds = _EDITS.get(str(edit.get("do"))) if isinstance(edit, dict) else None
        if (
            kinds is None
            or not all(isinstance(edit.get(key), kind) for key, kind in kinds.items())
            or not _is_sound(edit)
        ):
            raise refusal("cannot-insert", Source("", "").span(), entry="that change", section="the model")
        getattr(drawing, edit["do"])(**{key: edit.get(key) for key in kinds})
    return {"text": drawing.text, "selected": drawing.selected, "notice": code_spans(drawing.notice)}


def _is_sound(edit: Json) -> bool:
    def is_value(value: object) -> bool:
        inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else None
        return isinstance(value, str | None) if inner is None else all(map(is_value, inner))

    path = edit.get("path", ["any"])
    return bool(path) and all(isinstance(step, str) for step in path) and is_value(edit.get("value"))


def paste(draft: Draft, cells: str) -> Json:
    grid = grids.pasted(cells, draft.document, problems := Problems())
    problems.raise_errors()
    return {"grid": grid, "problems": listed_problems(problems, draft.name)}

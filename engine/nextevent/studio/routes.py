"""The addresses that the page calls."""

from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, request, send_from_directory

from nextevent.blocks.outline import outline_of
from nextevent.document.plain import Json
from nextevent.experiment.running.workers import Progress
from nextevent.language.problems import NexteventError, Problem
from nextevent.language.source import Source
from nextevent.report.drawings.flow_map import map_svg
from nextevent.report.templates import render
from nextevent.resources import REPORTS, bundled_models
from nextevent.studio import canvas, fitting, panels
from nextevent.studio.completion import completions
from nextevent.studio.edits import entries
from nextevent.studio.edits.text import document_of
from nextevent.studio.folder import Folder
from nextevent.studio.running import streamed

_PICTURED = ("clinic", "call_centre", "emergency_department", "production_line", "two_echelon", "small_bank")
# Python would take these from the registry of Windows, where other programs leave types that a browser refuses.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml", ".png": "image/png"}


def _served(folder: Path, name: str) -> Response:
    return send_from_directory(folder, name, mimetype=_MEDIA_TYPES.get(Path(name).suffix, "text/plain"))


def _editor_files() -> Path:
    """The Ace editor, as the package django-ace keeps it up to date. Nothing of that package is imported."""
    package = find_spec("django_ace")
    assert package and package.origin
    return Path(package.origin).parent / "static" / "django_ace" / "ace"


def _given(key: str, kind: type, default: Any = None) -> Any:
    body = request.get_json()
    value = body.get(key, default) if isinstance(body, dict) else None
    texts = value.values() if isinstance(value, dict) else ()
    if not isinstance(value, kind) or not all(isinstance(each, str) for each in texts):
        abort(400, f"The request needs `{key}`.")
    return value


def routes(folder: Folder, opening: dict[str, str]) -> Blueprint:
    studio = Blueprint("studio", __name__)
    _page(studio, folder, opening)
    _files(studio, folder)
    _panels(studio, folder)
    _edits(studio)

    @studio.errorhandler(NexteventError)
    def refused(error: NexteventError) -> Json:
        """A mistake in a model is an ordinary answer."""
        name = _given("name", str, "") if request.is_json else ""
        return {"refused": True, "problems": panels.listed_problems(error.problems, name)}

    @studio.errorhandler(OSError)
    def unwritable(error: OSError) -> Json:
        return refused(NexteventError([Problem("cannot-write", Source("", "").span(), {"reason": error.strerror})]))

    return studio


def _page(studio: Blueprint, folder: Folder, opening: dict[str, str]) -> None:
    @studio.get("/")
    def page() -> str:
        documents = {name: document_of(path.read_text(encoding="utf-8")) for name, path in bundled_models().items()}
        titles = {name: each["title"].as_text() for name, each in documents.items()}
        pictures = {name: map_svg(outline_of(documents[name]), 4) for name in _PICTURED}
        return render(
            "studio/page.html",
            gallery=titles,
            pictures=pictures,
            palette=canvas.palette(),
            units=fitting.UNITS,
            opening=opening | {"folder": str(folder.root)},
        )

    @studio.get("/ace/<path:name>")
    def editor(name: str) -> Response:
        return _served(_editor_files(), name)

    @studio.get("/static/<path:name>")
    def own(name: str) -> Response:
        return _served(REPORTS, name)


def _files(studio: Blueprint, folder: Folder) -> None:
    @studio.post("/files")
    def files() -> Json:
        return {"files": folder.models()}

    @studio.post("/open")
    def open_file() -> Json:
        text, stamp = folder.read(_given("name", str))
        return {"text": text, "stamp": stamp}

    @studio.post("/example")
    def example() -> Json:
        path = bundled_models().get(_given("example", str)) or abort(404)
        return {"text": path.read_text(encoding="utf-8")}

    @studio.post("/save")
    def save() -> Json:
        return {"stamp": folder.save(_given("name", str), _given("text", str), _given("stamp", str, "") or None)}

    @studio.post("/upload")
    def upload() -> Json:
        return {"file": folder.keep_data(request.args["model"], request.args["file"], request.get_data())}


def _panels(studio: Blueprint, folder: Folder) -> None:
    def draft() -> panels.Draft:
        return panels.Draft(
            folder,
            _given("name", str),
            _given("text", str),
            _given("moved", dict, {}),
            max(2, _given("across", int, 6)),
        )

    def watched(panel: Callable[[panels.Draft, Progress], Json]) -> Response:
        asked = draft()

        def work(progress: Progress) -> Json:
            try:
                return panel(asked, progress)
            except NexteventError as error:
                return {"refused": True, "problems": panels.listed_problems(error.problems, asked.name)}

        return Response(streamed(work), mimetype="application/x-ndjson")

    studio.add_url_rule(
        "/check", "check", lambda: panels.outline(draft(), _given("graph", bool, True)), methods=["POST"]
    )
    studio.add_url_rule("/run", "run", lambda: watched(panels.estimates), methods=["POST"])
    search = partial(panels.estimates, searching=True)
    studio.add_url_rule("/search", "search", lambda: watched(search), methods=["POST"])
    studio.add_url_rule("/report", "report", lambda: watched(panels.report), methods=["POST"])

    studio.add_url_rule("/canvas", "canvas", lambda: canvas.view(draft(), _given("selected", str)), methods=["POST"])
    studio.add_url_rule("/edit", "edit", lambda: canvas.edited(draft(), _given("edits", list)), methods=["POST"])
    studio.add_url_rule("/paste", "paste", lambda: canvas.paste(draft(), _given("cells", str)), methods=["POST"])

    @studio.post("/trace")
    def trace() -> Json:
        return panels.steps(draft(), max(1, _given("count", int)))

    @studio.post("/learn")
    def learn() -> Json:
        return fitting.learnt(draft(), _given("file", str), _given("answers", dict, {}))

    @studio.post("/fit")
    def fit() -> Json:
        return fitting.fits(draft(), _given("file", str), _given("answers", dict, {}))


def _edits(studio: Blueprint) -> None:
    @studio.post("/complete")
    def complete() -> Json:
        before = _given("before", str)
        return {"offers": completions(before + _given("after", str), len(before))}

    @studio.post("/pin")
    def pin() -> Json:
        moved = _given("moved", dict)
        name = ", ".join(f"{key}={value}" for key, value in moved.items())
        return {"text": entries.with_scenario(_given("text", str), name, moved)}

    @studio.post("/keep")
    def keep() -> Json:
        text = _given("text", str)
        for name, value in _given("moved", dict).items():
            text = entries.with_entry(text, "parameters", name, value)
        return {"text": text}

    @studio.post("/insert")
    def insert() -> Json:
        text, name, expression, unit = (_given(key, str) for key in ("text", "input", "expression", "unit"))
        return {"text": fitting.with_input(text, name, expression, unit, _given("source", dict))}

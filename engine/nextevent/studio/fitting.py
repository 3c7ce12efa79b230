"""From a dropped file to a line in the model, or to a model."""

import re
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Any

from nextevent.data.vocabulary import unit_named_in
from nextevent.document.plain import Json, plain
from nextevent.experiment.inputs import fit_file
from nextevent.experiment.running.execution import Execution
from nextevent.language.model import Reading
from nextevent.language.problems import ModelError, Problem
from nextevent.report.page import input_page
from nextevent.studio.edits.entries import with_entry
from nextevent.studio.edits.text import document_of
from nextevent.studio.folder import DATA_SUFFIXES
from nextevent.studio.panels import Draft, listed_problems
from nextevent.units import seconds_in

# The setting that answers each doubt about a file, and its choices where the problem does not list them.
_QUESTIONS: dict[str, tuple[str, list[str]]] = {
    "which-column": ("column", []),
    "no-such-column": ("column", []),
    "which-sheet": ("sheet", []),
    "ambiguous-number": ("decimal", ["point", "comma"]),
    "ambiguous-date": ("dates", ["day_first", "month_first"]),
    "ambiguous-serial": ("dates", ["serial", "none"]),
    "ambiguous-duration": ("durations", ["h:mm", "m:ss"]),
}
UNITS = ("seconds", "minutes", "hours", "days")
_SETTINGS = ("column", "sheet", "take", "decimal", "separator", "dates", "durations")


def fits(draft: Draft, file: str, answers: Mapping[str, str]) -> Json:
    path = draft.folder.path(str(PurePosixPath(draft.name).parent / file), DATA_SUFFIXES)
    settings: dict[str, Any] = {key: str(answers[key]) for key in _SETTINGS if answers.get(key)}
    try:
        reading = Reading(**settings, convert="false", time_unit=_time_unit(draft.text))  # The page asks for the unit.
        found, _ = fit_file(path, reading, answers.get("kind") or "auto")
    except ModelError as error:
        return {"problems": listed_problems(error.problems, draft.name), "question": _question(error.problems[0])}
    return {
        "html": input_page("studio/fits.html", plain(found)),
        "name": found["name"],
        "column": found["column"],
        "unit": "" if found["unit"] else unit if (unit := unit_named_in(found["column"])) in UNITS else "",
        "source": found["source"] | {"file": file},
    }


def learnt(draft: Draft, file: str, answers: Mapping[str, str]) -> Json:
    """A model of a log, with its check."""
    from nextevent.learning.learn import Options, learn

    path = draft.folder.path(str(PurePosixPath(draft.name).parent / file), DATA_SUFFIXES)
    settings: dict[str, Any] = {key: str(answers[key]) for key in _SETTINGS[1:] if answers.get(key)}
    try:
        found = plain(learn(path, Options(Reading(**settings)), Execution())[0])
    except ModelError as error:
        return {"problems": listed_problems(error.problems, draft.name), "question": _question(error.problems[0])}
    return {"text": found["model"], "html": input_page("sections/learnt.html", dict(found))}


def _time_unit(text: str) -> str:
    found = re.search(r"^time_unit: *(\w+)", text, re.MULTILINE)
    return found[1] if found and seconds_in(found[1]) else "minutes"


def _question(problem: Problem) -> Json | None:
    if problem.code not in _QUESTIONS:
        return None
    setting, choices = _QUESTIONS[problem.code]
    return {"setting": setting, "choices": choices or re.findall(r"`([^`]*)`", str(problem.details["known"]))}


def with_input(text: str, name: str, expression: str, unit: str, source: Mapping[str, str]) -> str:
    """With no expression, the input draws from the data themselves. `unit` is theirs, if they are times."""
    if not expression:
        text = with_entry(text, "data", f"{name}_data", dict(source))
        expression = f"empirical({name}_data)"
    if unit and seconds_in(unit) != seconds_in(document_of(text)["time_unit"].as_text()):
        expression = f"({expression}) * 1 {unit.removesuffix('s')}"
    return with_entry(text, "inputs", name, expression)

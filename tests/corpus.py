"""The mistaken models of `mistakes/`. Run this file to write in what nextevent says now, and then read the diff."""

import re
from pathlib import Path

from nextevent import NexteventError
from nextevent.experiment.conduct import conduct
from nextevent.experiment.planning.study import study_of
from nextevent.experiment.running.execution import Execution
from nextevent.language.yaml.text import clean_source

FILES = sorted(Path(__file__).with_name("mistakes").glob("*.txt"))
SAYS = "--- says\n"


def cases(file):
    """Each case's name, model and expected message."""
    parts = re.split(r"^=== (.*)\n", file.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
    for name, text in zip(parts[::2], parts[1::2], strict=True):
        model, _, message = text.partition(SAYS)
        yield name, model, message.strip()


def said(model, engine="python"):
    try:
        study = study_of(clean_source("model.yaml", model))
        doubts = conduct(study, Execution(engine)).doubts
    except NexteventError as error:
        return str(error)
    return str(NexteventError([*study.warnings, *doubts]))


if __name__ == "__main__":
    for file in FILES:
        entries = [f"=== {name}\n{model}{SAYS}{said(model)}\n" for name, model, _ in cases(file)]
        file.write_text("\n".join(entries), encoding="utf-8")

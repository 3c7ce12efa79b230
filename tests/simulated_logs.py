"""Logs made by simulating a model whose truth is known, and models learnt from them."""

import csv
import json
from datetime import datetime
from pathlib import Path

import yaml

from helpers import cli


def steps_of(model, replications):
    Path("true.yaml").write_text(model, encoding="utf-8")
    made = cli(
        "run", "true.yaml", "--replications", replications, "--log", "log.csv", "--log-by", "step", "--json", "r"
    )
    assert made.exit_code == 0, made.output
    with Path("log.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    for row in rows:
        row |= {key: datetime.fromisoformat(row[key]) if row[key] else None for key in ("joined", "start", "end")}
    return rows


def save(headings, rows, name="log.csv", separator=","):
    with Path(name).open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter=separator).writerows([headings, *rows])


def learnt(*options, log="log.csv"):
    """The record, with the model's sections under `read`."""
    done = cli("learn", log, "-o", "learnt.yaml", "--json", "check.json", *options)
    assert done.exit_code == 0, done.output
    found = json.loads(Path("check.json").read_text(encoding="utf-8"))
    return found | {"read": yaml.load(found["model"], yaml.BaseLoader)}

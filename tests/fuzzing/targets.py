"""What is fuzzed. Each target makes its input from a seeded source, leaves it in the current folder, and tries it."""

import io
import random
import time
from contextlib import suppress
from pathlib import Path

import xlsxwriter
import xlwt
from odf import opendocument, table

import corpus
from fuzzing import mutations
from helpers import bundled, machine_code, outcome
from nextevent import Results
from nextevent.experiment.conduct import conduct
from nextevent.experiment.inputs import fit_file
from nextevent.experiment.planning.study import load_study
from nextevent.experiment.running.execution import Execution
from nextevent.language.model import Reading
from nextevent.randomness.catalogue import DISTRIBUTIONS
from nextevent.resources import bundled_models
from random_blocks import random_network
from random_models import random_model

GALLERY = [bundled(name) for name in bundled_models()]
MISTAKEN = [model for file in corpus.FILES for _, model, _ in corpus.cases(file) if len(model) < 5000]
# A sound model may ask for a very long run. It must then be possible to stop it.
RUN_SECONDS = 0.5
MONTE_CARLO = (
    'parameters: {{p: 2, l: [1, 2]}}\nstate: {{x: 0}}\nevents: {{start: {{do: ["x = {}"]}}}}\nmeasures: {{m: x}}\n'
)
SHEETS = {
    "data: {d: {file: FILE, column: time}}\n" + MONTE_CARLO.format("empirical(d)"): [
        [["id", "time"], *([k, k * 1.37 % 5] for k in range(40))],
        [["A title"], [], ["time"], *([f"0:0{k % 9}:{k + 10}"] for k in range(30))],
    ],
    "data: {d: {file: FILE, as: gaps}}\n" + MONTE_CARLO.format("replay(d)"): [
        [["when"], *([f"2026-03-{k + 1:02} 08:{k * k % 60:02}"] for k in range(25))]
    ],
    "scenarios: {file: FILE}\n" + MONTE_CARLO.format("p"): [[["scenario", "p"], ["a", 1], ["b", 2.5]]],
    "calendars: {c: {file: FILE, column: staff}}\nrun: {until: 600}\n" + MONTE_CARLO.format("c"): [
        [["day", "from", "to", "staff"], ["Mon", "08:00", "12:00", 2], ["Tue-Fri", "09:00", "17:00", 3]]
    ],
}


class _LongEnough(Exception):
    pass


def _run(rng, data):
    Path("model.yaml").write_bytes(data)
    study, started = (
        load_study("model.yaml", [f"run.replications={rng.choice([1, 2, 12])}"] * (rng.random() < 0.9)),
        time.monotonic(),
    )

    def progress(done, wanted):
        if time.monotonic() - started > RUN_SECONDS:
            raise _LongEnough

    with suppress(_LongEnough):
        reported = rng.random() < 0.08
        results = Results(conduct(study, Execution("native", 1, progress), illustrated=reported).document)
        return results.to_json(), repr(results), reported and (results.to_html(), results.to_xlsx())


def _spoiled(rng, text, change):
    for _ in range(rng.choice([1, 1, 2, 4])):
        text = change(rng, text, rng.choice(GALLERY + MISTAKEN))
    return text


def yaml(rng):
    data = _spoiled(rng, rng.choice(rng.choice([GALLERY, MISTAKEN])), mutations.with_other_text).encode(
        rng.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]), errors="replace"
    )
    _run(rng, mutations.with_other_bytes(rng, data) if data and rng.random() < 0.1 else data)


def values(rng):
    _run(rng, _spoiled(rng, rng.choice(rng.choice([GALLERY, GALLERY, MISTAKEN])), mutations.with_other_values).encode())


def expressions(rng):
    text = mutations.expression(rng, ["p", "l", "x", "now", "random()"])
    if rng.random() < 0.4:
        name, distribution = rng.choice(list(DISTRIBUTIONS.items()))
        given = (f"{each}={rng.choice(mutations.NUMBERS[:14])}" for each in rng.choice(distribution.forms).arguments)
        text = f"{name}({', '.join(given)})"
    _run(rng, MONTE_CARLO.format(mutations.with_other_text(rng, text, "") if rng.random() < 0.2 else text).encode())


def _workbook(suffix, rows):
    file = io.BytesIO()
    if suffix == "ods":
        book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="one")
        for row in rows:
            sheet.addElement(line := table.TableRow(numberrowsrepeated=1))
            for cell in row:
                line.addElement(table.TableCell(valuetype="string", stringvalue=cell, numbercolumnsrepeated=1))
        book.spreadsheet.addElement(sheet)
    else:
        book = xlwt.Workbook() if suffix == "xls" else xlsxwriter.Workbook(file, {"in_memory": True})
        sheet = book.add_sheet("one") if suffix == "xls" else book.add_worksheet()
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.close() if suffix == "xlsx" else book.save(file)
    return file.getvalue()


def data(rng):
    model, suffix = rng.choice(list(SHEETS)), rng.choice(["csv", "csv", "csv", "xlsx", "ods", "xls"])
    rows = rng.choice(SHEETS[model])
    if suffix == "csv":
        separator = rng.choice(",;\t")
        text = "\n".join(separator.join(map(str, row)) for row in rows)
        for _ in range(rng.choice([1, 2, 5])):
            text = mutations.with_other_text(rng, text, "", mutations.CELLS)
        content = text.encode(rng.choice(["utf-8", "utf-16", "cp1252"]), errors="replace")
    else:
        content = _workbook(suffix, rows)
    if suffix == "xls" or (content and rng.random() < 0.1):
        content = mutations.with_other_bytes(rng, content)
    elif suffix != "csv":
        content = mutations.with_other_xml(rng, content)
    Path(f"data.{suffix}").write_bytes(content)
    _run(rng, f"time_unit: minutes\n{model}".replace("FILE", f"data.{suffix}").encode())
    if rng.random() < 0.03:
        fit_file(Path(f"data.{suffix}"), Reading(column="time"), "auto")


def generated(rng):
    text = random_model(rng.getrandbits(32)) if rng.random() < 0.7 else random_network(rng.getrandbits(32))[0]
    Path("model.yaml").write_text(text)
    with machine_code(optimised=rng.random() < 0.4):
        assert outcome(text, engine="native") == outcome(text, engine="python"), "The runtimes differ."


# With how often each is chosen, so that all get a like share of the time.
TARGETS = {yaml: 30, values: 20, expressions: 40, data: 30, generated: 1}


def case(seed):
    rng = random.Random(seed)
    return rng.choices(list(TARGETS), list(TARGETS.values()))[0], rng

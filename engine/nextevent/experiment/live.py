"""What a report needs to run the model itself: the code, its memory at the start, and the key to what it emits."""

import base64
import math
import os
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np

from nextevent.analysis.intervals import student
from nextevent.compiler.counting.formulas import Combined, Formula, Known, Part, is_linear
from nextevent.compiler.program import Program
from nextevent.compiler.routines.table import FAULT_VALUES, Fault
from nextevent.compiler.routines.values import Bound
from nextevent.document.optimum import CHOSEN
from nextevent.document.plain import Json
from nextevent.document.study import Document
from nextevent.experiment.conclusions.flow import ways_of
from nextevent.experiment.planning.controls import controls
from nextevent.experiment.planning.scenario import Scenario
from nextevent.experiment.planning.study import Study, study_of
from nextevent.experiment.warmup import after_warmup
from nextevent.language.model import REGENERATIVE
from nextevent.language.problems import ModelError, Problems
from nextevent.language.yaml.text import clean_source
from nextevent.runtime.contract import Job
from nextevent.runtime.engines import native_is_available
from nextevent.stacks import on_deep_stack
from nextevent.version import VERSION

LONGEST_ASSEMBLY, MOST_CELLS, LARGEST_PART = 6_000_000, 8_000_000, 3_000_000
MOST_REPLICATIONS, MOST_SEEDED = 200_000, 2000
FREEDOMS = (*range(1, 31), 40, 60, 120, 1000, 10**9)


class _CannotBeMade(Exception):
    pass


@on_deep_stack
def live_part(study: Study, document: Document) -> Json | None:
    """Of the first scenario. None if it is not wanted, and only a `reason` if it cannot be made."""
    scenario = study.scenario(document["scenarios"][0]["name"])
    fields = [each for each in controls(study, scenario.program, with_derived=True) if each["range"]]
    if not (fields and scenario.maker.run.live):
        return None
    try:
        return _packed(document, scenario, fields)
    except _CannotBeMade as error:
        return {"reason": str(error)}
    except ModelError as error:
        return {"reason": f"with its parameters left open, {error.problems[0].message}"}


@on_deep_stack
def live_part_of_saved(document: Document) -> Json | None:
    """From the model's text, which the results hold. No file that it names is read."""
    model, optimum = document["model"], document.get("optimum")
    if not model["parameters"]:
        return None
    if document["version"] != VERSION or "flow" not in model:
        return {"reason": "its results were saved by another release"}
    if optimum and "staffing" in optimum:
        return {"reason": "it was made from the saved results of a search for staff"}
    try:
        study = study_of(
            replace(clean_source(model["file"], model["text"]), boundary=Path(os.devnull)), model["settings"]
        )
    except ModelError:
        return {"reason": "it was made from saved results, which lack the model's other files"}
    if optimum:
        base = study.scenarios[0]
        chosen = Scenario.of(
            CHOSEN, base.maker.with_values(optimum["values"]), base.purpose, base.expansion, Problems()
        )
        study = replace(study, scenarios=(chosen,))
    return live_part(study, document)


def _packed(document: Document, scenario: Scenario, fields: list[Json]) -> Json:
    if not native_is_available():
        raise _CannotBeMade("llvmlite does not load on the computer that made it")
    from nextevent.runtime.native.image import image_of

    purpose = scenario.purpose
    if warmup := document["method"]["automatic_warmup"]:
        purpose = after_warmup(scenario.program, warmup["time"], logged=False)
    program = scenario.maker.program(replace(purpose, brief=True, live=True, logged=False), Problems())
    if len(program.table.cells) > MOST_CELLS or (image := image_of(program.table, LONGEST_ASSEMBLY)) is None:
        raise _CannotBeMade("the model is too large")
    run, flow, free = program.model.run, document["model"].get("flow"), scenario.maker.tables.free
    replications, seeds = _seeds(program, scenario.offset, document["scenarios"][0]["replications"])
    parts = {name: _deflated(data) for name, data in {**image.parts, "seeds": seeds.tobytes()}.items()}
    if sum(map(len, parts.values())) > LARGEST_PART:
        raise _CannotBeMade("the model's data are too large")
    return {
        "scenario": scenario.name,
        "parts": parts,
        "world": image.world | {"seedShape": list(seeds.shape), "offset": scenario.offset, "faultValues": FAULT_VALUES},
        "row": [None if math.isnan(each) else each for each in program.row],
        "fields": [each | _binding(each, program, free.index(each["name"])) for each in fields],
        "replications": replications,
        "paired": run.antithetic,
        "inCycles": run.method == REGENERATIVE,
        "student": [[freedom, student(freedom, run.confidence)] for freedom in FREEDOMS],
        "outputs": {
            "measures": program.measures_output,
            "bins": program.quantiles.output,
            "samples": program.samples_output,
            "crossings": program.crossings.output,
        },
        "measures": {each.label: _measure(program, each.measure.name, each.member) for each in program.columns},
        "lines": [program.model.queues[each.name].written_as(each.label) for each in program.levels],
        "ways": ways_of(program, {each["name"] for each in flow["nodes"]}) if flow else [],
        "span": [program.start, program.until],
        "faults": [_fault(each) for each in program.table.faults],
    }


def _seeds(program: Program, offset: int, done: int) -> tuple[int, "np.typing.NDArray[np.uint64]"]:
    """By stream and row. A generator that jumps by itself needs only one row."""

    def states(count: int) -> "np.typing.NDArray[np.uint64]":
        found = Job(program.table, program.model.run.seed, range(count), offset).stream_states()
        return np.array(found, dtype=np.uint64) if found else np.zeros((0, 0, 0), dtype=np.uint64)

    count = min(done, MOST_REPLICATIONS if states(min(4, done)).shape[1] <= 1 else MOST_SEEDED)
    return count, states(count)


def _deflated(data: bytes) -> str:
    return base64.b64encode(zlib.compress(data, 9)).decode()


def _binding(field: Json, program: Program, position: int) -> Json:
    """It `is_fixed` if no other value leaves the table as it is."""
    value, named = float(field["value"]), program.values.compiled.named[field["name"]]
    others = (value + 1, value - 1, value * 1.01, value * 0.99, value + 0.01)
    rows = ((*program.row[:position], each, *program.row[position + 1 :]) for each in others if each != value)
    is_fixed = all(program.values.of_row(row) is None for row in rows)
    return {"position": position, "cell": named.base if isinstance(named, Bound) else None, "is_fixed": is_fixed}


def _measure(program: Program, name: str, member: int) -> Json:
    formula = program.formulas.found[name]
    bends = name in program.formulas.pooled and not is_linear(formula) and program.model.run.method != REGENERATIVE
    return {
        "at": program.places[name][member - 1],
        "member": member - 1,
        "formula": _tree(formula, program) if bends else None,
    }


def _tree(formula: Formula, program: Program) -> Json:
    if isinstance(formula, Known):
        return {"value": formula.value, "cell": formula.cell}
    if isinstance(formula, Part):
        return {"places": list(program.places[formula.name])}
    if isinstance(formula, Combined):
        return {"operator": formula.operator, "operands": [_tree(each, program) for each in formula.operands]}
    copies = list(program.quantiles.numbers[formula.tally, formula.is_whole])
    return {"p": formula.p, "copies": copies[formula.member - 1 : formula.member] if formula.member else copies}


def _fault(fault: Fault) -> str:
    """With `{0}` and so on for the numbers that the run will give."""
    blanks = {name: f"{{{k}}}" for k, name in enumerate(fault.values)}
    return replace(fault.problem, details={**fault.problem.details, **blanks}).message

"""The studies of inputs: fitting data, sampling an expression, and examining a generator."""

import json
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

import numpy as np

from nextevent.analysis import describe, goodness, independence, uniformity
from nextevent.analysis.arrivals import Pattern
from nextevent.compiler.counting.log import LOG_VALUE
from nextevent.data.columns import read_column
from nextevent.data.fitting import FEWEST_VALUES, study_sample
from nextevent.data.headings import EVERY_CELL
from nextevent.document.plain import Json
from nextevent.document.study import FORMAT, problem_record
from nextevent.experiment.conclusions.doubts import overlaps
from nextevent.experiment.planning.study import Study, study_of
from nextevent.experiment.planning.theory import law_of
from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.failures import explain
from nextevent.language.expressions.tokens import RESERVED
from nextevent.language.model import Reading
from nextevent.language.problems import Problem, RunError, refusal
from nextevent.language.source import Source
from nextevent.language.yaml.text import clean_source, named_file
from nextevent.randomness.generator import Stream
from nextevent.wording import identifier, number_text

FIRST_VALUES = 16
POINTS_PLOTTED = 4000
# A sound generator fails one of the six tests with about one seed in 150.
FAILURE_LEVEL = 0.001
_ORIGIN = "expression"
# The expression comes first, on the line that a message will point to.
_SAMPLING = """inputs: {{drawn: {{stream: 1, draw:
{expression}
}}}}
tallies: [sample]
events: {{start: {{do: [{{repeat: {count}, do: ["record(sample, drawn)"]}}]}}}}
run: {{replications: 1}}
"""


def fit_file(path: Path, reading: Reading, kind: str = "auto") -> tuple[Json, tuple[Problem, ...]]:
    nowhere = Source(str(path), "").span()
    column = read_column(named_file(str(path), nowhere), reading, nowhere)
    values, where = column.values, f"column `{column.name}`"
    if pattern := column.gaps.pattern if column.gaps else None:
        assert column.gaps
        values = values[column.gaps.while_open()]
    if len(values) < FEWEST_VALUES:
        raise refusal("too-few-values", nowhere, least=FEWEST_VALUES, where=where, count=len(values))
    if not np.ptp(values) > 1e-12 * np.abs(values).max():
        raise refusal("no-spread", nowhere, where=where, value=number_text(values[0]))
    if not 1e-100 < np.abs(values).max() < 1e100:
        raise refusal("extreme-values", nowhere, where=where)
    if kind == "discrete" and (values % 1).any():
        raise refusal("not-whole-numbers", nowhere, where=where)
    found = study_sample(values, kind)
    name = identifier(column.name.casefold())
    name = "value" if len(name) < 2 or name in (EVERY_CELL, *RESERVED) else name
    document = {"format": FORMAT, "file": path.name, "column": column.name, "unit": column.unit, "name": name, **found}
    document["source"] = {"file": path.as_posix(), **_settings(reading)}
    document["arrivals"] = _arrivals(pattern) if pattern else None
    if pattern:
        document["recommended"] |= {"fit": None, "expression": None}
    return document | {"warnings": [problem_record(problem) for problem in column.warnings]}, column.warnings


def _settings(reading: Reading) -> Json:
    """As a model would give them."""
    found = {"as" if key == "take" else key: value for key, value in asdict(reading).items() if value}
    found |= {"where": {heading: list(values) for heading, values in reading.where}} if reading.where else {}
    return {key: value for key, value in found.items() if key != "time_unit" and (key, value) != ("as", "values")}


def _arrivals(pattern: Pattern) -> Json:
    profiles = [asdict(each) | {"per_day": each.per_day} for each in pattern.profiles]
    return asdict(pattern) | {"profiles": profiles, "closes": pattern.closes}


def _sampling_study(expression: str, count: int, settings: Sequence[str]) -> Study:
    quoted = json.dumps(expression, ensure_ascii=False)
    source = clean_source(_ORIGIN, _SAMPLING.format(expression=quoted, count=count))
    return study_of(Source(_ORIGIN, source.text, first_line=0), settings, logged=True)


def sample_expression(
    expression: str, count: int, settings: Sequence[str], execution: Execution
) -> tuple[Json, list[Problem]]:
    study = _sampling_study(expression, count, settings)
    program, run = study.scenarios[0].program, study.model.run
    execution.complete([series := execution.series(program, 1)])
    if series.failure:
        failure = explain(series.failure, program, run.seed)
        raise RunError([Problem(failure.code, failure.span, failure.details)])
    assert program.log_output is not None
    values, law = series.output(program.log_output)[:, LOG_VALUE], law_of(study.model.inputs["drawn"].draw, program)
    if not np.abs(values).max() < 1e100:
        raise refusal("extreme-values", study.model.inputs["drawn"].draw.span, where="the sample")
    bars = describe.histogram(values, describe.resolution(values))
    document = {"format": FORMAT, "expression": expression, "generator": run.generator.name, "seed": run.seed}
    document |= {**describe.summary(values), "histogram": bars, "theory": None, "tests": {}, "values": values}
    if law:
        document["theory"] = {"density": np.diff(law.below(bars["edges"])) / np.diff(bars["edges"])}
        document["tests"] = goodness.against_named(values, law)
    return document, list(overlaps([series]))


def examine_generator(count: int, settings: Sequence[str]) -> Json:
    run = _sampling_study("random()", 1, settings).model.run
    generator = run.generator
    (state,) = generator.states(Stream(run.seed, "1"), range(1))
    generator.begin(state, 0)
    first = [{"u": generator.uniform(state), "z": generator.integer(state)} for _ in range(FIRST_VALUES)]
    uniforms = np.array(
        [each["u"] for each in first] + [generator.uniform(state) for _ in range(3 * count - FIRST_VALUES)]
    )
    period, tests = generator.period(run.seed), uniformity.battery(uniforms)
    # Cells that fill too evenly are as unlike chance as cells that fill unevenly.
    failed = [name for name, test in tests.items() if not FAILURE_LEVEL <= test.p_value <= 1 - FAILURE_LEVEL / 10]
    failed += ["period"] if period.length is not None and period.length < len(uniforms) else []
    length = period.length and (period.length if period.length < 10**30 else None)
    return {
        "format": FORMAT,
        "generator": generator.name,
        "seed": run.seed,
        "n": count,
        "first_values": first,
        "period": {"length": length, "bits": period.length and period.length.bit_length(), "reason": period.reason},
        "tests": {name: test._asdict() for name, test in tests.items()},
        "failed": failed,
        "histogram": dict(zip(("density", "edges"), np.histogram(uniforms, 40, (0, 1), density=True), strict=True)),
        "autocorrelations": independence.autocorrelations(uniforms[:count], uniformity.LAGS),
        "values": uniforms[:POINTS_PLOTTED],
    }

"""Running a study again on inputs that the same data might as well have given (the bootstrap of Barton and Schruben).

A column of data is resampled, and all that is worked out from it follows. An input with `observations` is bent to the
mean and spread of a resample of that size, and a parameter with them varies as a rate counted from so many events.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.compiler.lowering.declarations import read_in_order, resampled
from nextevent.compiler.lowering.timeline import Purpose
from nextevent.compiler.program import Program
from nextevent.compiler.tables import Tables
from nextevent.experiment.conclusions.input_error import Source, Worlds
from nextevent.experiment.conclusions.samples import samples_of_each
from nextevent.experiment.planning.scenario import Maker, Scenario
from nextevent.experiment.planning.theory import law_of
from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.failures import explain
from nextevent.experiment.running.series import Series
from nextevent.language.model import Model
from nextevent.language.nodes import Entry, Mapping, Scalar, replaced, typed_at
from nextevent.language.problems import Problems, RunError
from nextevent.language.reader import build_model

FEWEST_WORLDS, WORLDS_FOR_A_SOURCE, MOST_WORLDS = 100, 10, 400
MOST_SCENARIOS = 8
# For each scenario, in all worlds together, unless the study itself is longer.
EVENTS = 40_000_000
LARGEST_RESAMPLE = 2000
POWERS = np.linspace(0.2, 2.0, 19)


def worlds_of(
    scenarios: list[Scenario], all_series: dict[str, Series], purpose: Purpose, execution: Execution
) -> Worlds | None:
    """None if nothing comes from data. All worlds meet the same random numbers."""
    first = scenarios[0].program
    model, random = first.model, np.random.default_rng(first.model.run.seed)
    ordered = read_in_order(model)
    columns = {name: each.values for name, each in first.data.items() if name not in ordered and len(each.values) > 1}
    fitted = {name: each.observations for name, each in (model.inputs | model.parameters).items() if each.observations}
    if not (columns or fitted):
        return None
    count = min(MOST_WORLDS, FEWEST_WORLDS + WORLDS_FOR_A_SOURCE * (len(columns) + len(fitted) - 1))
    sources, rows = list[Source](), dict[str, Numbers]()
    for name, values in columns.items():
        again = (resampled(values, name, model.run.seed + 1 + world) for world in range(count))
        sources.append(Source(name, len(values), np.array([(each.mean(), each.std()) for each in again])))
    for name, observations in fitted.items():
        factors, powers, traits = _bends(first, name, observations, count, random)
        rows |= {f"{name}_factor": factors, f"{name}_power": powers}
        sources.append(Source(name, observations, traits))
    own = all_series[scenarios[0].name]
    runs = int(np.clip(max(EVENTS, own.events) * own.done / max(1, own.events) / count, 2, max(2, own.done))) // 2 * 2
    found = Worlds(sources, [name for name in first.data if name in ordered], count, min(runs, own.done))
    for scenario in scenarios[:MOST_SCENARIOS]:
        makers = _makers(scenario.maker, list(columns), rows, count)
        programs = (each.program(replace(purpose, brief=True, lean=True), Problems()) for each in makers)
        found.estimates[scenario.name] = _estimates(programs, found.replications, scenario.offset, execution)
    return found


def _estimates(programs: Iterator[Program], runs: int, offset: int, execution: Execution) -> dict[str, Numbers]:
    execution.complete(all_series := [execution.series(each, runs, offset) for each in programs])
    for each in all_series:
        if each.failure:
            raise RunError([explain(each.failure, each.program, each.seed)])
    samples = samples_of_each(all_series)
    execution.release(all_series)
    return {label: np.array([each[label].estimate.mean for each in samples]) for label in samples[0]}


def _bends(
    program: Program, name: str, observations: int, count: int, random: np.random.Generator
) -> tuple[Numbers, Numbers, Numbers]:
    """For each world: a factor and a power for the value, and what those do to its mean and its spread."""
    law = law_of(program.model.inputs[name].draw, program) if name in program.model.inputs else None
    values = law.quantile((np.arange(4000) + 0.5) / 4000) if law else None
    if values is None or not (np.isfinite(values).all() and values.mean() > 0 and values.std() > 0):
        factors = random.gamma(observations, 1 / observations, count)
        return factors, np.ones(count), factors[:, None]
    size = min(observations, LARGEST_RESAMPLE)
    again, shrunk = random.choice(values, (count, size)), np.sqrt(size / observations)
    means = 1 + shrunk * (again.mean(axis=1) / values.mean() - 1)
    spreads = 1 + shrunk * (again.std(axis=1, ddof=1) / again.mean(axis=1) / (values.std() / values.mean()) - 1)
    if values.min() < 0:
        return means, np.ones(count), means[:, None]
    raised = values ** POWERS[:, None]
    powers = np.interp(spreads * values.std() / values.mean(), raised.std(axis=1) / raised.mean(axis=1), POWERS)
    factors = means * values.mean() / (values ** powers[:, None]).mean(axis=1)
    return factors, powers, np.column_stack([means, spreads])


def _makers(maker: Maker, columns: list[str], rows: dict[str, Numbers], count: int) -> Iterator[Maker]:
    model = _with_bends(maker.tables.model)
    tables, given = Tables(model), dict(maker.given)
    for world in range(count):
        row = {name: float(each[world]) for name, each in rows.items()}
        if columns:
            seeds = {name: replace(model.data[name], resampled_by=maker.run.seed + 1 + world) for name in columns}
            tables = Tables(replace(model, data=model.data | seeds))
        # A parameter that a scenario sets no longer reads its factor.
        own = {name: value * row.get(f"{name}_factor", 1.0) for name, value in given.items()}
        yield Maker(tables, row | own, maker.run)


def _with_bends(model: Model) -> Model:
    document, span = model.document, model.document.span
    added = {entry.key.text: entry for entry in document["parameters"].pairs()}
    for name in (name for name, each in (model.inputs | model.parameters).items() if each.observations):
        section, key = ("inputs", "draw") if name in model.inputs else ("parameters", "value")
        node = document[section][name]
        text = f"{name}_factor * ({node[key].as_text()}) ^ {name}_power"
        kept = {entry.key.text: entry for entry in node.pairs() if entry.key.text not in ("min", "max")}
        bent = replaced(Mapping(node.span, kept), typed_at(key, span), typed_at(text, node[key].span))
        if section == "inputs":
            document = replaced(
                document, typed_at(section, span), replaced(document[section], typed_at(name, span), bent)
            )
        else:
            added[name] = Entry(added[name].key, bent)
        added |= {each: Entry(Scalar(span, each), typed_at("1", span)) for each in (f"{name}_factor", f"{name}_power")}
    document = replaced(document, typed_at("parameters", span), Mapping(span, added))
    return build_model(model.source, document, True, Problems())

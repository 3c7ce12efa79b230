"""What is concluded of each scenario alone. After that, its runs are no longer needed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nextevent.document.study import ScenarioRecord
from nextevent.experiment.conclusions.behaviour import histograms, state_over_time
from nextevent.experiment.conclusions.description import parameter_values
from nextevent.experiment.conclusions.doubts import doubts
from nextevent.experiment.conclusions.estimates import distribution_of, measure_record
from nextevent.experiment.conclusions.periods import periods_record
from nextevent.experiment.conclusions.samples import Sample, cycles_in, samples_of_each
from nextevent.experiment.planning.scenario import Scenario
from nextevent.experiment.running.series import Series
from nextevent.language.model import REGENERATIVE
from nextevent.language.problems import Problem


@dataclass(frozen=True)
class Assessment:
    samples: dict[str, Sample]
    doubts: list[Problem]
    record: ScenarioRecord


def assess(
    scenarios: Sequence[Scenario], series: Mapping[str, Series], probes: Mapping[str, Series], among: int
) -> dict[str, Assessment]:
    """Of those that have results. They are `among` so many in all."""
    finished = [each for each in scenarios if series[each.name].done and not series[each.name].failure]
    probed = [each.name for each in finished if each.name in probes and not probes[each.name].failure]
    found = {}
    with np.errstate(all="ignore"):
        more = dict(zip(probed, samples_of_each([probes[name] for name in probed]), strict=True))
        for each, samples in zip(finished, samples_of_each([series[each.name] for each in finished]), strict=True):
            problems = doubts(each, series[each.name], samples, more.get(each.name, {}), among)
            rough = {problem.details["measure"] for problem in problems if problem.code == "too-skewed"}
            told = [problem for problem in problems if not _is_marked_in_the_table(problem, samples)]
            found[each.name] = Assessment(samples, told, _record(each, series[each.name], samples, rough))
    return found


def _is_marked_in_the_table(problem: Problem, samples: dict[str, Sample]) -> bool:
    """That is enough for a measure that nobody asked for."""
    is_marked = problem.code in ("too-skewed", "few-seen")
    return is_marked and samples[str(problem.details["measure"])].column.measure.is_extra


def _record(scenario: Scenario, series: Series, samples: dict[str, Sample], rough: set[object]) -> ScenarioRecord:
    program = series.program
    measures = {label: measure_record(sample, program, rough=label in rough) for label, sample in samples.items()}
    for label in measures.keys() & scenario.forecast.exact:
        measures[label]["exact"] = scenario.forecast.exact[label]
    return {
        "name": scenario.name,
        "engine": series.engine,
        "replications": series.done,
        "events": series.events,
        "start": program.start,
        "warmup": program.warmup - program.start,
        "until": program.until,
        "cycles": cycles_in(series) if program.model.run.method == REGENERATIVE else None,
        "parameters": parameter_values(program),
        "changed": list(scenario.changed),
        "measures": measures,
        "loads": scenario.forecast.load_records(),
        "periods": periods_record(series),
        "state_over_time": None,
        "histograms": [],
    }


def add_charts(found: Assessment, series: Series) -> None:
    found.record["state_over_time"], found.record["histograms"] = state_over_time(series), histograms(series)
    for label, entry in found.record["measures"].items():
        if "distribution" in entry:
            entry["distribution"] = distribution_of(found.samples[label], series.program)

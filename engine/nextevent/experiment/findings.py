"""From the runs of a study to the document of its results."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from nextevent.experiment.behaviour import histograms, state_over_time
from nextevent.experiment.comparisons import Comparisons
from nextevent.experiment.description import describe, parameter_values
from nextevent.experiment.distributions import distributions
from nextevent.experiment.document import FORMAT, Json, problem_entry
from nextevent.experiment.doubts import doubts, overlaps
from nextevent.experiment.estimates import measure_entry
from nextevent.experiment.failures import explain
from nextevent.experiment.periods import periods_entry
from nextevent.experiment.replay import replay
from nextevent.experiment.samples import Sample, cycles_in, samples_of
from nextevent.experiment.series import Series
from nextevent.experiment.study import Scenario, Study
from nextevent.language.model import REGENERATIVE, REPLICATIONS
from nextevent.language.problems import Problem, RunError
from nextevent.language.source import Source
from nextevent.version import VERSION
from nextevent.wording import counted, some_of

# Only so many scenarios get the data of charts, which would otherwise make most of a large file.
MOST_IN_DETAIL = 6


@dataclass
class Runs:
    """The series are by scenario. `probes` have further replications, to show skewness."""

    series: dict[str, Series] = field(default_factory=dict)
    probes: dict[str, Series] = field(default_factory=dict)
    periods: dict[str, Series] = field(default_factory=dict)
    automatic_warmup: Json | None = None
    precision: Json | None = None
    doubts: list[Problem] = field(default_factory=list)
    partial: bool = False


@dataclass
class Findings:
    """`failures` are of scenarios that stopped while others did not."""

    document: Json = field(default_factory=dict)
    doubts: list[Problem] = field(default_factory=list)
    failures: list[Problem] = field(default_factory=list)
    series: dict[str, Series] = field(default_factory=dict)


def findings_of(study: Study, runs: Runs, *, illustrated: bool) -> Findings:
    found = Findings(doubts=[_partial(study, runs)] * runs.partial + runs.doubts)
    for name, series in runs.series.items():
        if series.failure:
            found.failures.append(explain(series.failure, series.program, series.seed, name * (len(runs.series) > 1)))
        elif series.done:
            found.series[name] = series
    if not found.series:
        raise RunError(found.failures)
    with np.errstate(all="ignore"):
        _analyse(study, runs, found)
        if illustrated:
            name, first = next(iter(found.series.items()))
            found.document["replay"] = replay(name, first.program, first.offset)
            found.document["model"]["distributions"] = distributions(first.program, study.expansion.written)
    return found


def _partial(study: Study, runs: Runs) -> Problem:
    done, wanted = (sum(getattr(each, count) for each in runs.series.values()) for count in ("done", "wanted"))
    missing = [name for name, each in runs.series.items() if not (each.done or each.failure)]
    details = {"done": f"{done:,}", "wanted": counted(wanted, "replication")}
    details["missing"] = f", and none of {some_of(missing)}" if missing else ""
    made = {name: each.done for name, each in runs.series.items() if each.done and not each.failure}
    fewest = min(made, key=made.__getitem__, default="")
    uneven = (
        f"`{fewest}` has only {made.get(fewest)}, and a paired difference uses only those that both scenarios have."
    )
    return Problem(
        "partial", Source(study.model.source.name, "").span(), details, (uneven,) * (len(set(made.values())) > 1)
    )


def _method(study: Study, runs: Runs) -> Json:
    run, program = study.model.run, study.scenarios[0].program
    return {
        "name": run.method,
        "batches": None if run.method in (REPLICATIONS, REGENERATIVE) else run.batches,
        "gap": program.gap,
        "regenerate_when": run.regenerate_when.span.text
        if run.regenerate_when and run.method == REGENERATIVE
        else None,
        "antithetic": run.antithetic,
        "common_random_numbers": run.common_random_numbers,
        "compare": study.compare,
        "time_step": program.ahead(run.time_step) if run.time_step else None,
        "automatic_warmup": runs.automatic_warmup,
        "precision": runs.precision,
    }


def _analyse(study: Study, runs: Runs, found: Findings) -> None:
    run, scenarios = study.model.run, [each for each in study.scenarios if each.name in found.series]
    samples = {name: samples_of(series) for name, series in found.series.items()}
    comparisons = Comparisons(study, samples)
    selection = None if runs.partial else comparisons.selection()
    detailed = list(dict.fromkeys([scenarios[0].name, *(selection["best"][:2] if selection else []), *samples]))[
        :MOST_IN_DETAIL
    ]
    probed = {name: samples_of(probe) for name, probe in runs.probes.items() if not probe.failure}
    by_scenario = {name: doubts(series, samples[name], probed.get(name, {})) for name, series in found.series.items()}
    rough = {name: {p.details["measure"] for p in each if p.code == "too-skewed"} for name, each in by_scenario.items()}
    for name, each in by_scenario.items():  # The table marks an extra measure's interval as rough, which is enough.
        extras = {label for label, sample in samples[name].items() if sample.column.measure.is_extra}
        each[:] = [p for p in each if not (p.code == "too-skewed" and p.details["measure"] in extras)]
    found.doubts += [*_merged(by_scenario, len(study.scenarios)), *overlaps(list(found.series.values()))]
    found.document = {
        "format": FORMAT,
        "version": VERSION,
        "seed": run.seed,
        "generator": run.generator.name,
        "confidence": run.confidence,
        "partial": runs.partial,
        "method": _method(study, runs),
        "scenarios": [
            _scenario(
                each, found.series[each.name], samples[each.name], runs.periods.get(each.name), each.name in detailed
            )
            for each in scenarios
        ],
        "comparisons": list(comparisons.differences()),
        "selection": selection,
        "design": comparisons.design(),
        "warnings": [problem_entry(problem) for problem in (*found.doubts, *study.warnings)],
        "failures": [problem_entry(problem) for problem in found.failures],
        "model": describe(study) | {"distributions": []},
        "replay": None,
    }
    for scenario in found.document["scenarios"]:
        for label, measure in scenario["measures"].items():
            measure["rough"] = label in rough[scenario["name"]]


def _merged(by_scenario: dict[str, list[Problem]], scenarios: int) -> Iterable[Problem]:
    """Each kind of doubt is told once, for its first case, with the names of the others."""
    kinds: dict[str, list[tuple[str, Problem]]] = {}
    for name, problems in by_scenario.items():
        for problem in problems:
            kinds.setdefault(problem.code, []).append((name, problem))
    for cases in kinds.values():
        names = list(dict.fromkeys(name for name, _ in cases))
        subjects = list(dict.fromkeys(str(p.details.get("measure") or p.details.get("level")) for _, p in cases))
        notes = [f"This is in the scenario `{names[0]}`."] * (scenarios > 1)
        others = [f"for {some_of(subjects[1:])}"] * (len(subjects) > 1) + [f"in {some_of(names[1:])}"] * (
            len(names) > 1
        )
        notes += [f"It also happens {', and '.join(others)}."] * bool(others)
        yield replace(cases[0][1], notes=(" ".join(notes),) if notes else ())


def _scenario(
    scenario: Scenario, series: Series, samples: dict[str, Sample], periods: Series | None, detailed: bool
) -> Json:
    program = series.program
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
        "changed": scenario.changed,
        "measures": {label: measure_entry(sample, program, in_detail=detailed) for label, sample in samples.items()},
        "periods": periods and periods_entry(periods),
        "state_over_time": state_over_time(series) if detailed else None,
        "histograms": histograms(series) if detailed else [],
    }

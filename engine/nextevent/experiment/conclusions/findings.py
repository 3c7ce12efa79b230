"""From the runs of a study to the document of its results."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import islice

import numpy as np

from nextevent.document.optimum import OptimumRecord
from nextevent.document.study import (
    FORMAT,
    ComparisonRecord,
    Document,
    MethodRecord,
    PrecisionRecord,
    SelectionRecord,
    WarmupRecord,
    problem_record,
)
from nextevent.experiment.conclusions.assessment import Assessment, add_charts, assess
from nextevent.experiment.conclusions.comparisons import Comparisons
from nextevent.experiment.conclusions.description import describe
from nextevent.experiment.conclusions.distributions import distributions
from nextevent.experiment.conclusions.doubts import overlaps, runs_in
from nextevent.experiment.conclusions.estimates import add_targets
from nextevent.experiment.conclusions.flow import volumes
from nextevent.experiment.conclusions.input_error import Worlds, add_input_error
from nextevent.experiment.conclusions.samples import Sample
from nextevent.experiment.planning.study import Study
from nextevent.experiment.running.failures import explain
from nextevent.experiment.running.replay import replay
from nextevent.experiment.running.series import Series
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
    assessed: dict[str, Assessment] = field(default_factory=dict)
    automatic_warmup: WarmupRecord | None = None
    precision: PrecisionRecord | None = None
    optimum: OptimumRecord | None = None
    worlds: Worlds | None = None
    doubts: list[Problem] = field(default_factory=list)
    partial: bool = False


@dataclass
class Findings:
    """`failures` are of scenarios that stopped while others did not."""

    document: Document
    doubts: list[Problem]
    failures: list[Problem]
    series: dict[str, Series]
    study: Study


def findings_of(study: Study, runs: Runs, *, illustrated: bool) -> Findings:
    failures = [
        explain(series.failure, series.program, series.seed, name * (len(runs.series) > 1))
        for name, series in runs.series.items()
        if series.failure
    ]
    finished = {name: series for name, series in runs.series.items() if series.done and not series.failure}
    if not finished:
        raise RunError(failures)
    with np.errstate(all="ignore"):
        found = _analysed(study, runs, finished, failures)
        if runs.worlds:
            add_input_error(found.document, runs.worlds)
        if illustrated:
            name, first = next(iter(finished.items()))
            found.document["replay"] = replay(name, first.program, first.offset, found.document["model"]["flow"])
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
    notes = (uneven,) if len(set(made.values())) > 1 else ()
    return Problem("partial", Source(study.model.source.name, "").span(), details, notes)


def _method(study: Study, runs: Runs) -> MethodRecord:
    run, program = study.model.run, study.scenarios[0].program
    step = program.ahead(run.time_step) if run.time_step else None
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
        "time_step": step if isinstance(step, float) else None,
        "automatic_warmup": runs.automatic_warmup,
        "precision": runs.precision,
    }


def _analysed(study: Study, runs: Runs, finished: dict[str, Series], failures: list[Problem]) -> Findings:
    run, scenarios = study.model.run, [each for each in study.scenarios if each.name in finished]
    rest = [each for each in scenarios if each.name not in runs.assessed]
    assessed = runs.assessed | assess(rest, runs.series, runs.probes, len(study.scenarios))
    samples = {name: assessed[name].samples for name in finished}
    comparisons = Comparisons(study, samples)
    selection = None if runs.partial else comparisons.selection()
    leading = dict.fromkeys([scenarios[0].name, *(selection["best"][:2] if selection else []), *samples])
    model = describe(study)
    for name in islice((name for name in leading if not finished[name].is_released), MOST_IN_DETAIL):
        add_charts(assessed[name], finished[name])
        if model["flow"]:
            assessed[name].record["volumes"] = volumes(finished[name], model["flow"])
    for name, series in finished.items():
        add_targets(assessed[name].record, study.targets, series.program)
    by_scenario = {name: assessed[name].doubts for name in finished}
    if runs.optimum:  # The model as written is there only to compare with.
        by_scenario = {scenarios[0].name: by_scenario[scenarios[0].name]}
    differences = list(comparisons.differences())
    rare = _rare_in_comparisons(
        samples[scenarios[0].name], differences, selection, runs_in(finished[scenarios[0].name])
    )
    if selection and selection["few_seen"]:
        by_scenario = {
            name: [p for p in each if p.code != "few-seen" or p.details["measure"] not in study.goals]
            for name, each in by_scenario.items()
        }
    elif any(p.code == "few-seen" for each in by_scenario.values() for p in each):
        rare = []
    all_doubts = [_partial(study, runs)] if runs.partial else []
    all_doubts += [*runs.doubts, *rare, *_merged(by_scenario, len(study.scenarios)), *overlaps(list(finished.values()))]
    document: Document = {
        "format": FORMAT,
        "version": VERSION,
        "seed": run.seed,
        "generator": run.generator.name,
        "confidence": run.confidence,
        "partial": runs.partial,
        "method": _method(study, runs),
        "scenarios": [assessed[name].record for name in finished],
        "comparisons": differences,
        "selection": selection,
        "design": comparisons.design(),
        "optimum": runs.optimum,
        "warnings": [problem_record(problem) for problem in (*all_doubts, *study.warnings)],
        "failures": [problem_record(problem) for problem in failures],
        "model": model,
        "replay": None,
    }
    return Findings(document, all_doubts, failures, finished, study)


def _rare_in_comparisons(
    samples: dict[str, Sample], differences: list[ComparisonRecord], selection: SelectionRecord | None, runs: str
) -> list[Problem]:
    """The choice of the best, or else the first difference, that rests on too few occurrences."""
    if selection and selection["few_seen"]:
        labels, case = list(selection["goals"]), "best"
    else:
        rare = (row["measure"] for row in differences if row["few_seen"] and row["measure"] in samples)
        labels, case = [label for label in rare if not samples[label].column.measure.is_extra], "difference"
    return [
        Problem("few-seen", samples[label].column.measure.span, {"measure": label, "runs": runs}, case=case)
        for label in labels[:1]
    ]


def _merged(by_scenario: dict[str, list[Problem]], scenarios: int) -> Iterable[Problem]:
    """Each kind of doubt is told once, for its first case, with the names of the others."""
    kinds: dict[str, list[tuple[str, Problem]]] = {}
    for name, problems in by_scenario.items():
        for problem in problems:
            kinds.setdefault(problem.code, []).append((name, problem))
    for cases in kinds.values():
        names = list(dict.fromkeys(name for name, _ in cases))
        subjects = list(dict.fromkeys(str(p.details.get("measure") or p.details.get("level")) for _, p in cases))
        notes = [f"This is in the scenario `{names[0]}`."] if scenarios > 1 else []
        others = [f"{word} {some_of(rest)}" for word, rest in (("for", subjects[1:]), ("in", names[1:])) if rest]
        if others:
            notes.append(f"It also happens {', and '.join(others)}.")
        yield replace(cases[0][1], notes=(" ".join(notes),) if notes else ())

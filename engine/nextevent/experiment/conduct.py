"""From a study to the document of its results."""

from dataclasses import dataclass

from nextevent.analysis.intervals import mean_of
from nextevent.compiler.measures import FIRST_MEASURE
from nextevent.experiment.behaviour import histograms, state_over_time
from nextevent.experiment.description import describe, parameter_values
from nextevent.experiment.document import FORMAT, Json, problem_entry
from nextevent.experiment.doubts import doubts
from nextevent.experiment.failures import explain
from nextevent.experiment.series import Series
from nextevent.experiment.study import Study
from nextevent.experiment.workers import Progress, available_cores, complete
from nextevent.language.problems import Problem, RunError, refusal
from nextevent.language.source import Source
from nextevent.runtime.engines import ENGINES, native_is_available
from nextevent.version import VERSION


@dataclass(frozen=True)
class Execution:
    """How to run. None of it changes a result."""

    engine: str = "auto"
    workers: int | None = None
    progress: Progress | None = None

    def chosen_engine(self) -> str:
        if self.engine not in ENGINES:
            raise ValueError(f"engine must be one of {ENGINES}, and is {self.engine!r}")
        if self.engine == "native" and not native_is_available():
            raise refusal("no-native-engine", Source("--engine", "").span())
        return "native" if self.engine != "python" and native_is_available() else "python"

    def threads(self) -> int:
        """The Python runtime holds the GIL, and gains nothing from more than one."""
        return 1 if self.chosen_engine() == "python" else self.workers or available_cores()


def conduct(study: Study, execution: Execution) -> tuple[Json, list[Problem]]:
    """The results, and the doubts about them."""
    run = study.model.run
    all_series = [
        Series(each.program, run.seed, run.replications, execution.chosen_engine()) for each in study.scenarios
    ]
    complete(all_series, execution.threads(), execution.progress)
    if failures := [explain(series.failure, series.program, run.seed) for series in all_series if series.failure]:
        raise RunError(failures)
    found = [doubt for series in all_series for doubt in doubts(series)]
    document = {
        "format": FORMAT,
        "version": VERSION,
        "seed": run.seed,
        "generator": run.generator.name,
        "confidence": run.confidence,
        "scenarios": [_scenario(each.name, series) for each, series in zip(study.scenarios, all_series, strict=True)],
        "comparisons": [],
        "warnings": [problem_entry(problem) for problem in (*found, *study.warnings)],
        "model": describe(study),
    }
    return document, found


def _scenario(name: str, series: Series) -> Json:
    program, rows = series.program, series.output(series.program.measures_output)
    measures = {}
    for column, values in zip(program.columns, rows[:, FIRST_MEASURE:].T, strict=True):
        estimate = mean_of(values)
        measures[column.label] = {
            "mean": estimate.mean,
            "half_width": estimate.half_width(program.model.run.confidence),
            "n": estimate.n,
            "missing": len(values) - estimate.n,
            "unit": column.unit,
            "description": column.measure.description,
            "expect": column.expect,
            "values": values,
        }
    return {
        "name": name,
        "engine": series.engine,
        "replications": len(rows),
        "events": series.events,
        "warmup": program.warmup,
        "until": program.until,
        "parameters": parameter_values(program),
        "measures": measures,
        "state_over_time": state_over_time(series),
        "histograms": histograms(series),
    }

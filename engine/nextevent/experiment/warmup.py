"""`warmup: auto`: MSER on pilot runs, which have random numbers of their own so that the choice biases nothing."""

from dataclasses import dataclass

from nextevent.analysis import steady
from nextevent.analysis.arrays import Numbers
from nextevent.analysis.intervals import mean_of
from nextevent.compiler.checking.estimability import reads_the_end
from nextevent.compiler.counting.measures import FIRST_MEASURE, Column
from nextevent.compiler.lowering.timeline import PILOT_WINDOWS, Purpose
from nextevent.document.plain import figures
from nextevent.document.study import PilotRecord, WarmupRecord
from nextevent.experiment.conclusions.samples import pair_means
from nextevent.experiment.planning.study import Study
from nextevent.experiment.running.execution import Execution
from nextevent.language.problems import Problem

PILOT_OFFSET = 2**40
FEWEST_PILOTS, MOST_PILOTS = 10, 50
# MSER stops where the bias is lost in the pilots' noise, which is too soon for a more precise run.
SAFETY_FACTOR = 2
ALARM_LEVEL = 0.001
BLOCKS = 10
MOST_CHARTED = 4


@dataclass(frozen=True)
class _Path:
    scenario: str
    column: Column
    window: float
    values: Numbers  # By pilot run and window.
    dropped: int


def find_warmup(study: Study, execution: Execution) -> tuple[float, WarmupRecord, list[Problem]]:
    """One warm-up for all scenarios, which keeps their replications paired. A pilot run that fails is left out."""
    run = study.model.run
    count = min(max(run.replications, FEWEST_PILOTS), MOST_PILOTS) * (1 + run.antithetic)
    pilots = [execution.series(each.compiled_for(Purpose(pilot=True)), count, PILOT_OFFSET) for each in study.scenarios]
    execution.complete(pilots)
    paths = []
    for scenario, series in zip(study.scenarios, pilots, strict=True):
        program = series.program
        rows = series.output(program.measures_output)[:, FIRST_MEASURE:].reshape(
            -1, PILOT_WINDOWS, len(program.columns)
        )
        rows = pair_means(rows) if run.antithetic else rows
        for k, column in enumerate(() if series.failure else program.columns):
            if not reads_the_end(program.model, column.measure):
                dropped = steady.mser(steady.average(rows[:, :, k], 0))
                paths.append(
                    _Path(
                        scenario.name, column, (program.until - program.start) / PILOT_WINDOWS, rows[:, :, k], dropped
                    )
                )
    # A rare blip in a measure that nobody asked for would cost half of the run.
    paths = [path for path in paths if not path.column.measure.is_extra] or paths
    paths.sort(key=lambda path: -path.dropped * path.window)
    longest = max((max(1, SAFETY_FACTOR * path.dropped) * path.window for path in paths), default=0.0)
    longest = min(longest, min(each.program.until - each.program.start for each in study.scenarios) / 2)
    charted = [_charted(path, run.confidence) for path in paths[:MOST_CHARTED]]
    doubts = [problem for path in paths if (problem := _doubt(path, ALARM_LEVEL / len(paths), study))]
    return longest, {"pilot_runs": count, "time": longest, "measures": charted}, doubts[:MOST_CHARTED]


def _doubt(path: _Path, level: float, study: Study) -> Problem | None:
    first, second, _, last = steady.blocks(path.values, 4).T
    slow = path.dropped > 0.4 * PILOT_WINDOWS and steady.shift(first, last).p_value < level
    drifting = steady.shift(second, last).p_value < level and path.dropped > 0.25 * PILOT_WINDOWS
    if not (slow or drifting):
        return None
    notes = (f"This is in the scenario `{path.scenario}`.",) * (len(study.scenarios) > 1)
    code = "never-settles" if drifting else "run-too-short"
    return Problem(code, study.model.run.place("warmup"), {"measure": path.column.label}, notes)


def _charted(path: _Path, confidence: float) -> PilotRecord:
    mean, blocks = steady.average(path.values, 0), [mean_of(block) for block in steady.blocks(path.values, BLOCKS).T]
    return {
        "scenario": path.scenario,
        "measure": path.column.label,
        "unit": path.column.unit,
        "window": path.window,
        "mser": path.dropped * path.window,
        "mean": figures(mean),
        "moving_average": figures(steady.welch_average(mean, PILOT_WINDOWS // 40)),
        "blocks": [{"mean": block.mean, "half_width": block.half_width(confidence)} for block in blocks],
    }

"""The records of a whole study: its method, its scenarios and what sets them apart."""

from typing import Any, NotRequired, TypedDict

from nextevent.document.behaviour import HistogramRecord, OverTimeRecord, ReplayRecord
from nextevent.document.measures import MeanRecord, MeasureRecord, PeriodsRecord, WithInputsRecord
from nextevent.document.model import ModelRecord
from nextevent.document.optimum import OptimumRecord
from nextevent.document.plain import Figure, Figures
from nextevent.language.problems import Problem

FORMAT = 1


class ProblemRecord(TypedDict):
    """`arguments` are the names and figures that the message is made from."""

    code: str
    arguments: NotRequired[dict[str, str | Figure]]
    message: str
    hint: str
    line: int


def problem_record(problem: Problem) -> ProblemRecord:
    given = {name: value for name, value in problem.details.items() if value is not None}
    return {
        "code": problem.code,
        "arguments": {name: value if isinstance(value, int | float) else str(value) for name, value in given.items()},
        "message": problem.message,
        "hint": " ".join(filter(None, (problem.hint, *problem.notes))),
        "line": problem.line,
    }


class PilotRecord(TypedDict):
    """A measure in each `window` of the pilot runs. `mser` is the time that it took to settle."""

    scenario: str
    measure: str
    unit: str
    window: float
    mser: float
    mean: Figures
    moving_average: Figures
    blocks: list[MeanRecord]


class WarmupRecord(TypedDict):
    pilot_runs: int
    time: float
    cycle: NotRequired[float]  # The warm-up and the measured time are whole numbers of these.
    measures: list[PilotRecord]


class TargetRecord(TypedDict):
    measure: str
    relative: NotRequired[float]
    absolute: NotRequired[float]


class StageRecord(TypedDict):
    replications: int
    half_width_over_target: Figure


class PrecisionRecord(TypedDict):
    targets: list[TargetRecord]
    reached: bool
    max_replications: int
    stages: list[StageRecord]


class InputErrorRecord(TypedDict):
    """The study was run again in so many `worlds`. Lists that are read in order are `left_out`."""

    worlds: int
    replications: int
    observations: dict[str, int]
    left_out: list[str]


class MethodRecord(TypedDict):
    name: str
    batches: int | None
    gap: float
    regenerate_when: str | None
    antithetic: bool
    common_random_numbers: bool
    compare: str
    time_step: Figure
    automatic_warmup: WarmupRecord | None
    precision: PrecisionRecord | None
    input_error: NotRequired[InputErrorRecord]


class LoadRecord(TypedDict):
    """The work that comes to a station or pool, over what it can do. It is `at_most` that if some are lost before."""

    block: str
    load: float
    at_most: bool


class VolumeRecord(TypedDict):
    """How many went from one block to another, in an average replication."""

    source: str
    target: str
    count: float


class ScenarioRecord(TypedDict):
    """`warmup` is a length of time, and `until` a time on the clock. `changed` names the parameters that it sets."""

    name: str
    engine: str
    replications: int
    events: int
    start: float
    warmup: float
    until: Figure
    cycles: int | None
    parameters: dict[str, Any]
    changed: list[str]
    measures: dict[str, MeasureRecord]
    loads: NotRequired[list[LoadRecord]]
    volumes: NotRequired[list[VolumeRecord]]
    periods: PeriodsRecord | None
    state_over_time: OverTimeRecord | None
    histograms: list[HistogramRecord]


class ComparisonRecord(TypedDict):
    """Scenario `b` less scenario `a`. `confidence` is that of this interval alone."""

    measure: str
    a: str
    b: str
    difference: Figure
    half_width: Figure
    confidence: float
    method: str
    variance_saved: Figure
    with_inputs: NotRequired[WithInputsRecord]
    few_seen: NotRequired[bool]


class SelectionRecord(TypedDict):
    """With `few_seen`, too few occurrences tell the scenarios apart, and `best` has all that are not ruled out."""

    goals: dict[str, str]
    best: list[str]
    not_ruled_out: list[str]
    few_seen: NotRequired[bool]


class EffectRecord(TypedDict):
    name: str
    aliases: list[str]
    effect: Figure
    half_width: Figure


class DesignRecord(TypedDict):
    type: str
    factors: dict[str, list[float]]
    effects: NotRequired[dict[str, list[EffectRecord]]]
    explained: NotRequired[dict[str, Figure]]


class Document(TypedDict):
    """The results of a nextevent study, as `nextevent run --json` writes them."""

    format: int
    version: str
    seed: int
    generator: str
    confidence: float
    partial: bool
    method: MethodRecord
    scenarios: list[ScenarioRecord]
    comparisons: list[ComparisonRecord]
    selection: SelectionRecord | None
    design: DesignRecord | None
    optimum: NotRequired[OptimumRecord | None]
    warnings: list[ProblemRecord]
    failures: list[ProblemRecord]
    model: ModelRecord
    replay: ReplayRecord | None

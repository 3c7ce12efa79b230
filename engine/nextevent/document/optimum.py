"""The records of what `optimise` found. Every figure is from random numbers that had no part in the search."""

from typing import NotRequired, TypedDict

from nextevent.document.measures import MeanRecord
from nextevent.document.plain import Figure

MET, NOT_MET, TOO_CLOSE = "met", "not met", "too close to tell"
CHOSEN, AS_WRITTEN = "chosen", "as written"  # The names of its scenarios.


class FigureRecord(MeanRecord):
    """It is `certain` if nothing random can reach it."""

    low: Figure
    high: Figure
    certain: bool
    share: bool
    unit: str


class ConditionRecord(TypedDict):
    """`figure` is of its left side, and `bound` the mean of its right. The `verdict` has the run's confidence."""

    text: str
    figure: FigureRecord
    bound: Figure
    verdict: str


class CandidateRecord(TypedDict):
    """`difference` is its goal less that of the choice. With `trouble`, it could not be measured."""

    values: dict[str, float]
    goal: FigureRecord | None
    difference: MeanRecord | None
    conditions: list[ConditionRecord]
    trouble: str


class SlopeRecord(TypedDict):
    """One parameter moved either way, with the others as chosen."""

    parameter: str
    points: list[CandidateRecord]


class PinnedRecord(TypedDict):
    """The interval allows for the error of the observations. `entangled` names those that can make up for it."""

    name: str
    value: float
    low: Figure
    high: Figure
    entangled: list[str]


class MatchRecord(TypedDict):
    measure: str
    model: MeanRecord
    observed: MeanRecord
    unit: str


class CalibrationRecord(TypedDict):
    """`p_value` is that of the remaining gaps, and is null if there are no more measures than parameters."""

    parameters: list[PinnedRecord]
    measures: list[MatchRecord]
    p_value: Figure


class PeriodRecord(TypedDict):
    """`on_duty` is the mean over the period, which with a roster may be above what it `needs`."""

    start: float
    needs: int
    on_duty: float
    busy: Figure
    conditions: list[ConditionRecord]


class ShiftRecord(TypedDict):
    name: str
    days: str
    start: float
    end: float
    breaks: list[list[float]]
    people: int
    cost: float


class StaffingRecord(TypedDict):
    """`calendar` can be given to the block as it is. `changes` has the same as times, each with how many."""

    block: str
    setting: str
    period: float
    periods: list[PeriodRecord]
    calendar: str
    changes: list[list[float]]
    repeats_after: Figure
    staff_time: float
    roster: list[ShiftRecord]
    cost: Figure


class OptimumRecord(CandidateRecord):
    """It is `feasible` if every condition was shown to hold. `kind` is the key under `optimise`, and `text` its value.

    The `alternatives` could not be told from it. The `undecided` would be better, and may or may not meet the
    conditions. `choices` is how many there are, unless one is real.
    """

    kind: str
    text: str
    feasible: bool
    replications: int
    tried: int
    choices: int | None
    search_replications: int
    on_a_bound: list[str]
    alternatives: list[CandidateRecord]
    undecided: list[CandidateRecord]
    as_written: CandidateRecord | None
    curves: list[SlopeRecord]
    calibration: NotRequired[CalibrationRecord]
    staffing: NotRequired[StaffingRecord]

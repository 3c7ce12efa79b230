"""The records of `nextevent learn`."""

from typing import TypedDict

from nextevent.document.plain import Figure, Figures
from nextevent.document.study import ProblemRecord

MATCHES, UNCLEAR, OFF = "matches", "cannot tell", "off"


class ComparedRecord(TypedDict):
    """`kind` is `count`, `time` or `share`. `error` is the standard error of the gap.

    The `verdict` is `matches`, `cannot tell` or `off`.
    """

    name: str
    kind: str
    observed: float
    simulated: float
    error: float
    verdict: str


class BothRecord(TypedDict):
    observed: Figures
    simulated: Figures


class CheckRecord(TypedDict):
    """Of the days that were held out. The `quantiles` and their Wasserstein `distance` are of the time to the end."""

    days: int
    cases: int
    figures: list[ComparedRecord]
    hours_off: list[int]
    arrivals_by_hour: BothRecord
    wait_by_hour: BothRecord
    quantiles: BothRecord | None
    distance: Figure


class LearningRecord(TypedDict):
    """`columns` has the heading for each role. There is no `check` if the log is too short to spare some of it."""

    format: int
    file: str
    rows: int
    cases: int
    columns: dict[str, str]
    unused: list[str]
    time_unit: str
    is_daily: bool
    assumptions: list[str]
    model: str
    check: CheckRecord | None
    warnings: list[ProblemRecord]

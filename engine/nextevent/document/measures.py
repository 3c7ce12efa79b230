"""The records of a measure's estimate."""

from typing import NotRequired, TypedDict

from nextevent.document.plain import Figure, Figures


class MeanRecord(TypedDict):
    mean: Figure
    half_width: Figure


class RangeRecord(TypedDict):
    """An end that the values are too few to place is null."""

    estimate: Figure
    low: Figure
    high: Figure


class BarsRecord(TypedDict):
    edges: Figures
    density: Figures
    outside: float


class CurveRecord(TypedDict):
    x: Figures
    density: Figures


class SpreadRecord(TypedDict):
    """How the values of single replications are distributed."""

    variance: RangeRecord
    skewness: RangeRecord
    quantiles: dict[str, RangeRecord]
    histogram: BarsRecord
    smooth_density: CurveRecord | None


class FitRecord(TypedDict):
    """The replications against the `distribution` that a measure names."""

    distribution: str
    tests: dict[str, dict[str, float]]
    density: Figures


class ObservedRecord(MeanRecord):
    n: int


class ValidationRecord(TypedDict):
    """The model less the real system."""

    observed: ObservedRecord
    difference: Figure
    half_width: Figure


class ExactRecord(TypedDict):
    """The long-run value that queueing theory gives."""

    value: float
    formula: str


class WithInputsRecord(TypedDict):
    """The interval that also allows for the inputs' sampling error, and each input's share in that."""

    low: float
    high: float
    shares: dict[str, float]


class AimRecord(TypedDict):
    """A target. The `verdict` is `met`, `not met` or `too close to tell`."""

    at_least: bool
    bound: float
    verdict: str


class MeasureRecord(MeanRecord):
    """`low` and `high` are the ends of the interval, null where there is no telling.

    A `pooled` estimate is from the totals of all replications, and has the `mean_of_runs` beside it; any other is the
    mean of the runs' `values`, and has the `pooled_mean`. It is `certain` if nothing random can reach it.
    """

    low: NotRequired[Figure]
    high: NotRequired[Figure]
    pooled: NotRequired[bool]
    mean_of_runs: NotRequired[Figure]
    pooled_mean: NotRequired[Figure]
    few_seen: NotRequired[bool]
    certain: NotRequired[bool]
    share: NotRequired[bool]
    exact: NotRequired[ExactRecord]
    target: NotRequired[AimRecord]
    with_inputs: NotRequired[WithInputsRecord]
    n: int
    missing: int
    relative_error: Figure
    replications_to_halve: int | None
    unit: str
    description: str
    expect: Figure
    headline: bool
    rough: bool
    variance_saved: NotRequired[Figure]
    serial_correlation: NotRequired[Figure]
    distribution: NotRequired[SpreadRecord | None]
    goodness_of_fit: NotRequired[FitRecord | None]
    validation: NotRequired[ValidationRecord]
    values: Figures


class ByPeriodRecord(TypedDict):
    """Each list has an item for each period."""

    mean: Figures
    half_width: Figures
    low: NotRequired[Figures]
    high: NotRequired[Figures]
    few_seen: NotRequired[list[bool]]


class PeriodsRecord(TypedDict):
    length: float
    starts: list[float]
    measures: dict[str, ByPeriodRecord]

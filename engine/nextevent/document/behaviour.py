"""The records behind the charts and the replay."""

from typing import NotRequired, TypedDict

from nextevent.document.plain import Figure, Figures


class PathRecord(TypedDict):
    """A queue's length or a variable: in the first replication, and with `low` and `high` round 8 in 10."""

    label: str
    unit: str
    first: Figures
    mean: NotRequired[Figures]
    low: NotRequired[Figures]
    high: NotRequired[Figures]


class OverTimeRecord(TypedDict):
    times: list[float]
    replications: int
    levels: list[PathRecord]
    all_levels: int


class HistogramRecord(TypedDict):
    """All that a tally recorded. `beyond` lie past the last bar."""

    label: str
    unit: str
    n: int
    least: float
    greatest: float
    zeros: int
    whole: bool
    start: float
    width: float
    counts: list[int]
    beyond: int


class ReplayRecord(TypedDict):
    """Events are numbered as in the graph. `changes` has, for each step, pairs of a level's number and its value.

    Each of the `moves` has a step, an entity, its class from 0, a node of the flow, and what the entity does there.
    """

    scenario: str
    times: list[float]
    events: list[int]
    causes: list[int | None]
    changes: list[list[Figure]]
    moves: NotRequired[list[list[int]]]
    classes: NotRequired[list[str]]

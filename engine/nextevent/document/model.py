"""The records that describe the model, so that a report needs nothing else."""

from typing import Any, NotRequired, TypedDict

from nextevent.document.plain import Figures


class NamedRecord(TypedDict):
    name: str
    description: str
    unit: str


class InputRecord(NamedRecord):
    draw: str


class DataRecord(NamedRecord):
    file: str
    column: str
    n: int
    sha256: str


class CalendarRecord(TypedDict):
    """Its usual round, which repeats after `every`. A value is None for no limit.

    `weekly_total` is of what it `counts`: arrivals, slots, or else hours, as the value times how long it holds.
    """

    name: str
    file: str | None
    starts: list[float]
    values: Figures
    every: float | None
    has_special_days: bool
    counts: str
    weekly_hours: float | None
    weekly_total: float | None


class DeclaredRecord(NamedRecord):
    """A queue or a state variable."""

    kind: str
    per: str | None
    starts_at: str | None
    order: str | None


class SettingRecord(TypedDict):
    name: str
    value: Any
    meaning: str


class BlockRecord(TypedDict):
    name: str
    type: str
    description: str
    settings: list[SettingRecord]


class EventRecord(TypedDict):
    name: str
    description: str
    line: int
    group: str
    takes: list[str]
    per: str | None
    when: str | None
    from_block: bool
    do: list[str]


EdgeRecord = TypedDict(
    "EdgeRecord",
    {
        "source": str,
        "target": str,
        "kind": str,
        "if": NotRequired[str | None],
        "after": NotRequired[str | None],
        "priority": NotRequired[str | None],
        "with": NotRequired[dict[str, str]],
        "all": NotRequired[bool],
        "from_block": NotRequired[bool],
    },
)


class LevelRecord(TypedDict):
    """A queue's length or a variable, with the event beside which it is drawn."""

    name: str
    label: str
    is_queue: bool
    copies: int
    event: str | None


class GraphRecord(TypedDict):
    events: list[EventRecord]
    edges: list[EdgeRecord]
    levels: list[LevelRecord]


class ShapeRecord(TypedDict):
    """Nine draws in ten lie from `low` to `high`. `shares` are of equal steps between the two `edges`."""

    low: float
    median: float
    high: float
    whole: bool
    edges: list[float]
    shares: Figures


class DrawRecord(InputRecord):
    shape: ShapeRecord | None


class NodeRecord(TypedDict):
    """A block, or an event beside blocks. `on_duty` is a number of servers, or the calendar that gives it."""

    name: str
    type: str
    line: int
    on_duty: NotRequired[float | str | None]


class LinkRecord(TypedDict):
    """`kind` is `flow`, `lost` or `uses`. `setting` is the one that makes it, and is empty if none has to."""

    source: str
    target: str
    kind: str
    setting: str
    label: str


class FlowRecord(TypedDict):
    nodes: list[NodeRecord]
    links: list[LinkRecord]


class ModelRecord(TypedDict):
    file: str
    text: str
    settings: list[str]
    title: str
    description: str
    time_unit: str
    clock: bool
    first_day: NotRequired[str | None]  # The date at time 0.
    assumptions: list[str]
    parameters: list[NamedRecord]
    inputs: list[InputRecord]
    data: list[DataRecord]
    calendars: NotRequired[list[CalendarRecord]]
    blocks: list[BlockRecord]
    flow: NotRequired[FlowRecord | None]
    stop_when: str | None
    closing: NotRequired[str | None]
    graph: GraphRecord
    declared: list[DeclaredRecord]
    distributions: list[DrawRecord]

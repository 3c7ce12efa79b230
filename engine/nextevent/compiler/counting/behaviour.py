"""What the report's charts need: the state over time, a histogram of each tally, and the flows."""

import math
from dataclasses import dataclass
from itertools import islice

from nextevent.compiler.counting import histogram
from nextevent.compiler.counting.crossings import Crossings
from nextevent.compiler.counting.measures import member_labels, tally_unit
from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.expressions.queues import Line
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.lists import StoredList, item_cell
from nextevent.compiler.routines.table import REPLICATION
from nextevent.compiler.routines.values import CELLS, Cell, Constant, Fixed, Value, call, known, select
from nextevent.portable import INFINITY, bits_float, ceil, float_bits

MOST_SERIES = 100
# As many replications are sampled, within these bounds, as keep to so many paths.
SAMPLED_REPLICATIONS, SAMPLED_PATHS = (20, 200), 2000
SAMPLED_IF_BRIEF = 8
MOST_HISTOGRAMS = 24
MOST_HISTOGRAMS_OF_A_TALLY = 8
# Sample times have this many bits after the point in their mantissa: 128 for each doubling of the clock.
SAMPLE_BITS = 7
JUST_AFTER_ZERO = 2.0**-1000

# The columns of a sample before the levels. The levels held just before the time.
SAMPLE_REPLICATION = 0
SAMPLE_TIME = 1
FIRST_LEVEL = 2


def next_sample_time(time: float, finest: float) -> float:
    """Needs no run length in advance, and late grids are part of early ones, so an even one can be picked later."""
    following = bits_float(((float_bits(time) >> (52 - SAMPLE_BITS)) + 1) << (52 - SAMPLE_BITS))
    return ceil(following / finest) * finest if finest > 0 else following


def sample_step(end: float) -> float:
    return 2.0 ** (math.frexp(end)[1] - 1 - SAMPLE_BITS)


@dataclass(frozen=True)
class Level:
    """A state variable, or with `line` a queue's length."""

    name: str
    label: str
    unit: str
    charted: bool
    cell: Cell | None = None
    line: Line | None = None


@dataclass(frozen=True)
class Charted:
    tally: str
    label: str
    unit: str
    output: int


def all_levels(evaluator: Evaluator) -> list[Level]:
    model, levels = evaluator.model, []
    for name, queue in model.queues.items():
        for member, label in enumerate(member_labels(model, queue, evaluator.members(queue)), start=1):
            line = Line(name, Constant(float(member)) if queue.per else None)
            levels.append(Level(name, f"size({label})", queue.unit, queue.charted, line=line))
    for name, variable in model.state.items():
        stored = evaluator.named[name]
        first, count = (stored.first, int(known(stored.length) or 0)) if isinstance(stored, StoredList) else (stored, 1)
        assert isinstance(first, Cell)
        levels += [
            Level(name, label, variable.unit, variable.charted, first.at(k))
            for k, label in enumerate(member_labels(model, variable, count))
        ]
    return levels


class Behaviour:
    def __init__(
        self, evaluator: Evaluator, observing: Value, end: float, *, brief: bool, lean: bool, live: bool
    ) -> None:
        """`end` is infinite unless the run is sure to last that long."""
        self.evaluator = evaluator
        self.builder = builder = evaluator.builder
        self.observing, self.brief = observing, brief
        self.levels = [level for level in all_levels(evaluator) if level.charted]
        if lean:  # Only to see whether a queue grows without end.
            self.levels = [level for level in self.levels if level.line and evaluator.model.run.is_long]
        self.levels = [level for level in self.levels if level.line or not live]
        self.finest = Fixed(sample_step(end) if 1e-290 < end < INFINITY else 0.0)
        self.row = builder.cells(FIRST_LEVEL + min(MOST_SERIES, len(self.levels)))
        self.output = builder.output(FIRST_LEVEL + min(MOST_SERIES, len(self.levels)))
        self.next_sample = builder.cells()
        self.take_sample = builder.routine(self.write_sample, 1, rare=True)
        self.crossings = Crossings(evaluator.model, builder, observing, wanted=not lean)
        self.histograms: dict[str, tuple[Cell, int]] = {}
        self.charted: list[tuple[Charted, Cell]] = []
        for name, tally in evaluator.model.tallies.items():
            if tally.charted and not (lean or live):
                self.add_histograms(name)

    def add_histograms(self, name: str) -> None:
        model, copies = self.evaluator.model, self.evaluator.copies(name)
        labels = member_labels(model, model.tallies[name], copies) if copies <= MOST_HISTOGRAMS_OF_A_TALLY else [name]
        if len(self.charted) + len(labels) > MOST_HISTOGRAMS:
            return
        padding = [0.0] * (histogram.SIZE_WITH_SCRATCH - len(histogram.EMPTY))
        firsts = [self.builder.place([*histogram.EMPTY, *padding]) for _ in labels]
        self.histograms[name] = (firsts[0], len(labels))
        for label, first in zip(labels, firsts, strict=True):
            self.charted.append(
                (Charted(name, label, tally_unit(model, name), self.builder.output(histogram.SIZE)), first)
            )

    def observe(self, tally: str, index: Value | None, value: Value) -> None:
        """Histograms are never cleared: they pool the replications."""
        if tally in self.histograms:
            first, copies = self.histograms[tally]
            if index and copies > 1:
                first = item_cell(first, (index - 1) * histogram.SIZE_WITH_SCRATCH + 1)
            with self.builder.when(self.observing):
                self.builder.run(histogram.observe, CELLS, first.address, value)

    def begin(self) -> None:
        fewest, most = SAMPLED_REPLICATIONS
        wanted = min(max(SAMPLED_PATHS // len(self.levels), fewest), most) if self.levels else 0
        wanted = min(wanted, SAMPLED_IF_BRIEF if self.brief else wanted if self.finest.value else fewest)
        sampled = Cell(REPLICATION) < Fixed(float(wanted))
        self.builder.set(self.next_sample, select(sampled, JUST_AFTER_ZERO, INFINITY))

    def sample_before(self, time: Value) -> None:
        """Emits a sample, if one is due, of the state that lasts until `time`."""
        with self.builder.when((self.next_sample <= time) & (time < INFINITY)):
            self.builder.emit(ins.Invoke(self.take_sample, (time,)))

    def write_sample(self, time: Value) -> None:
        builder = self.builder
        builder.set(self.row.at(SAMPLE_REPLICATION), Cell(REPLICATION))
        builder.set(self.row.at(SAMPLE_TIME), time)
        for column, level in enumerate(islice(self.levels, MOST_SERIES), start=FIRST_LEVEL):
            builder.set(
                self.row.at(column), self.evaluator.queues.length(level.line) if level.line else level.cell or 0
            )
        builder.emit(ins.Emit(self.output, self.row))
        builder.set(self.next_sample, call(next_sample_time, time, self.finest))

    def wrap_up(self) -> None:
        self.crossings.wrap_up()
        for charted, first in self.charted:
            self.builder.run(histogram.empty_tray, CELLS, first.address)
            self.builder.emit(ins.Emit(charted.output, first))

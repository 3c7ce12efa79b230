"""The course of a replication: its beginning, the end of its warm-up, its windows, and its end."""

from dataclasses import dataclass

from nextevent.compiler.counting.behaviour import Behaviour
from nextevent.compiler.counting.census import Census
from nextevent.compiler.counting.counters import Counters
from nextevent.compiler.counting.measures import Measures
from nextevent.compiler.counting.windows import Batches, Cycles, Periods, Windows
from nextevent.compiler.expressions.evaluator import Evaluator
from nextevent.compiler.expressions.queues import Line
from nextevent.compiler.lowering.background import Background
from nextevent.compiler.routines import instructions as ins
from nextevent.compiler.routines.builder import CLOCK
from nextevent.compiler.routines.instructions import Block
from nextevent.compiler.routines.table import ALARM, REPLICATION, UPCOMING
from nextevent.compiler.routines.values import ZERO, Cell, Fixed, Value, call, operation, select
from nextevent.language.model import BATCH_MEANS, REGENERATIVE, REPLICATIONS, SPACED_BATCHES
from nextevent.language.problems import Problems
from nextevent.portable import INFINITY, fmod

MOST_PERIODS = 1000


@dataclass(frozen=True)
class Purpose:
    """What a table is for, where that is not just the model's own run."""

    # The times at which the warm-up and the run end, as found from pilot runs.
    warmup: float | None = None
    until: float | None = None
    pilot_windows: int = 0  # For the measures in so many windows, from the start.
    logged: bool = False
    brief: bool = False  # The state is sampled in only a few replications.
    lean: bool = False  # For a search: nothing is kept for charts, nor to count the unfinished.
    # For a page that cannot compile again: no test of the parameters is assumed, and `begin` checks the guards.
    live: bool = False

    def end(self, evaluator: Evaluator) -> float:
        written = evaluator.model.run.until
        return evaluator.time_setting(None if self.until else written, self.until or INFINITY)


class Timeline:
    def __init__(
        self,
        evaluator: Evaluator,
        counters: Counters,
        measures: Measures,
        behaviour: Behaviour,
        census: Census,
        purpose: Purpose,
    ) -> None:
        self.evaluator = evaluator
        self.builder = builder = evaluator.builder
        self.counters = counters
        self.behaviour = behaviour
        self.census = census
        self.settings = run = evaluator.model.run
        self.until = purpose.end(evaluator)
        self.start = evaluator.time_setting(run.start, 0.0)
        # The time on the clock from which the measures count.
        self.warmup = (
            evaluator.time_setting(None, purpose.warmup) if purpose.warmup else self.written_warmup()
        ) or self.start
        self.gap = evaluator.setting(run.gap, 0.0) if run.method == SPACED_BATCHES else 0.0
        self.period = evaluator.setting(run.period, INFINITY)
        self.last_period_ends = min(self.until, evaluator.time_setting(run.period and run.periods_until, INFINITY))
        self.cycle = evaluator.setting(run.cycle, self.last_period_ends)
        self.background = Background(evaluator.model, builder, self.until)
        self.boundary = builder.cells()  # Where the warm-up, a window or a gap ends.
        self.windows = self.chosen_windows(measures, purpose)
        self.draws_output: int | None = None
        # For each queue, how many were in it at the end, summed over the replications.
        queues = max(1, len(evaluator.model.queues))
        self.left_waiting, self.left_waiting_output = builder.cells(queues), builder.output(queues)

    def written_warmup(self) -> float:
        """A time of day that is before the start is one of the next day, if the run lasts that long."""
        warmup = self.evaluator.time_setting(self.settings.warmup, 0.0)
        next_day = self.evaluator.time_setting(self.settings.warmup_next_day, INFINITY)
        return next_day if warmup < self.start and next_day < self.until else warmup

    @property
    def periods(self) -> int:
        """In a cycle; with none given, the last may be cut short by the end of the run."""
        return int(-(-min(self.cycle / self.period * (1 - 1e-12), 10.0 * MOST_PERIODS) // 1))

    def chosen_windows(self, measures: Measures, purpose: Purpose) -> Windows:
        run, shared = self.settings, (self.counters, measures, self.until)
        if purpose.pilot_windows:
            return Batches(*shared, self.start, purpose.pilot_windows, 0.0)
        has_periods = run.period and run.method == REPLICATIONS and not purpose.live
        if has_periods and 0 < self.period < INFINITY and 0 < self.cycle < INFINITY:
            return Periods(*shared, self.period, min(self.periods, MOST_PERIODS), self.last_period_ends)
        if run.method in (BATCH_MEANS, SPACED_BATCHES):
            return Batches(*shared, self.warmup, run.batches, self.gap)
        if run.method == REGENERATIVE and run.regenerate_when:
            return Cycles(*shared, run.regenerate_when)
        return Windows(*shared)

    def check(self, problems: Problems) -> None:
        run = self.settings
        needs_an_end = (
            run.automatic_warmup or run.method != REPLICATIONS or (run.period and not (run.cycle or run.periods_until))
        )
        lengths = {"gap": run.gap, "period": run.period, "cycle": run.cycle, "time_step": run.time_step}
        lengths |= {"until": run.until} if needs_an_end else {}
        wrong = {
            key: value
            for key, term in lengths.items()
            if not 0 < (value := self.evaluator.setting(term, 1.0)) < INFINITY
        }
        for key, value in wrong.items():
            problems.add("bad-length", run.place(key), key=key, value=value)
        if wrong or (needs_an_end and not run.until):
            return
        if run.until and self.until <= 0:
            problems.add("bad-until", run.until.span, until=self.until)
        elif not 0 <= self.start < INFINITY:
            problems.add("bad-start", run.place("start"), start=self.start)
        elif self.start and (self.until <= self.start or self.warmup < self.start):
            key = "until" if self.until <= self.start else "warmup"
            problems.add("before-start", run.place(key), key=key, start=run.place("start").text)
        elif run.warmup and not 0 <= self.warmup < self.until:
            code = "bad-warmup" if self.warmup < 0 else "warmup-too-long"
            problems.add(code, run.warmup.span, warmup=self.warmup, until=self.until)
        elif isinstance(self.windows, Batches) and self.windows.length <= 0:
            problems.add("gaps-too-long", run.place("gap"), batches=run.batches)
        elif run.period and (
            self.periods > MOST_PERIODS or (run.cycle and abs(self.periods * self.period / self.cycle - 1) > 1e-9)
        ):
            details = {"cycle": self.cycle, "count": self.cycle / self.period, "most": f"{MOST_PERIODS:,}"}
            problems.add("bad-cycle", run.period.span, **details)

    def stop_if_due(self) -> None:
        if self.settings.stop_when:
            self.builder.emit(ins.If(self.evaluator.number(self.settings.stop_when), (ins.Stop(),)))

    def begin(self, initial_state: Block, start: int, conditions: int) -> None:
        builder = self.builder
        if mirrored := self.evaluator.draws.mirrored:
            builder.set(mirrored, call(fmod, Cell(REPLICATION), 2.0))
        builder.set(CLOCK, Fixed(self.start))
        builder.emit(*builder.resets, *initial_state)
        self.windows.open()
        self.background.begin()
        builder.set(self.counters.observing, Fixed(float(self.warmup == self.start)))
        builder.set(self.boundary, select(self.counters.observing, self.windows.end(), Fixed(self.warmup)))
        self.behaviour.begin()
        self.set_alarm(self.windows.before_clock_moves(CLOCK))
        if conditions:
            with builder.counting(conditions) as place:
                builder.emit(ins.Wake(place - 1))
        builder.emit(ins.Schedule(start, None, ZERO, ()))

    def set_alarm(self, for_windows: Value) -> None:
        earliest = operation("min", operation("min", self.boundary, self.behaviour.next_sample), for_windows)
        if self.background.numbers:
            earliest = operation("min", earliest, self.background.earliest)
        self.builder.set(Cell(ALARM), earliest)

    def checkpoint(self) -> None:
        builder, windows, observing = self.builder, self.windows, self.counters.observing
        upcoming, until = Cell(UPCOMING), Fixed(self.until)
        self.background.stop_if_alone(upcoming)
        horizon = builder.copy(operation("min", upcoming, until))
        self.behaviour.sample_before(horizon)
        builder.emit(ins.If(horizon.equals(INFINITY), (ins.Stop(),)))
        again = builder.hold(windows.before_clock_moves(horizon))
        with builder.when(upcoming >= self.boundary):
            builder.set(CLOCK, self.boundary)
            builder.emit(ins.If(self.boundary >= until, (ins.Stop(),)))
            with builder.when(observing):
                windows.close()
            with builder.otherwise():
                windows.open()
                if not windows.gap:
                    self.census.take(at_end=False)
            builder.set(observing, ~observing if windows.gap else 1.0)
            builder.set(
                self.boundary, select(observing, windows.end(), self.evaluator.clock.add(CLOCK, Fixed(windows.gap)))
            )
        self.set_alarm(again)

    def finish(self) -> None:
        builder, evaluator = self.builder, self.evaluator
        self.census.take(at_end=True)
        self.windows.finish()
        for number, (name, queue) in enumerate(evaluator.model.queues.items()):
            with builder.counting(evaluator.members(queue)) as member:
                builder.increase(self.left_waiting.at(number), evaluator.queues.length(Line(name, member)))
        if counts := evaluator.draws.counts.values():
            row, self.draws_output = builder.cells(len(counts)), builder.output(len(counts))
            builder.emit(
                *(ins.Set(row.at(k), count) for k, count in enumerate(counts)), ins.Emit(self.draws_output, row)
            )

    def wrap_up(self) -> None:
        self.behaviour.wrap_up()
        self.counters.quantiles.wrap_up()
        self.builder.emit(ins.Emit(self.left_waiting_output, self.left_waiting))

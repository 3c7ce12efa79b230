"""The replications of one program, as they are shared out and come back."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.compiler.program import Program
from nextevent.compiler.routines.table import RoutineTable
from nextevent.runtime.contract import Failure, Job, Machine, Outcome
from nextevent.runtime.engines import Engine

# A job is short enough to share out evenly, and long enough to hide its overhead. In a long study it grows towards the
# second figure, so that there are not too many outcomes to keep.
JOB_SECONDS = (0.25, 10.0)
SHARE_OF_TIME_SPENT = 0.02
LARGEST_JOB = 200_000
_NOTHING = np.empty((0, 0))


@dataclass(eq=False)
class Series:
    """Results depend on the seed and on each replication's number, and not on how the jobs were cut."""

    program: Program
    seed: int
    wanted: int
    engine: str
    prepare: Callable[[str, RoutineTable], Engine]
    offset: int = 0
    handed_out: int = 0
    job_size: int = 1
    finished: dict[range, Outcome] = field(default_factory=dict)
    failure: Failure | None = None
    is_released: bool = False
    _seconds: float = 0.0
    _kept: list[tuple[range, Outcome]] = field(default_factory=list)  # From an earlier process, the first last.

    @property
    def done(self) -> int:
        return sum(map(len, list(self.finished)))

    def keep(self, outcomes: dict[range, Outcome]) -> None:
        """They count as finished when their turn comes, so that a study goes through the same stages."""
        self._kept = sorted(outcomes.items(), key=lambda pair: -pair[0].start)

    def next_job(self, workers: int) -> Job | None:
        while self._kept and self._kept[-1][0].start <= self.handed_out < self.wanted:
            part, outcome = self._kept.pop()
            if part.start == self.handed_out and part.stop <= self.wanted:
                self.finished[part], self.handed_out = outcome, part.stop
        left = self.wanted - self.handed_out
        if left <= 0 or self.failure:
            return None
        free = self._kept[-1][0].start - self.handed_out if self._kept else left
        first, self.handed_out = self.handed_out, self.handed_out + min(self.job_size, free, -(-left // workers))
        return Job(self.program.table, self.seed, range(first, self.handed_out), self.offset, self.program.row)

    def machine(self, job: Job) -> Machine:
        return self.prepare(self.engine, job.table)(job)

    def accept(self, job: Job, outcome: Outcome, seconds: float) -> None:
        count = len(job.replications)
        self._seconds += seconds
        aim = min(max(JOB_SECONDS[0], SHARE_OF_TIME_SPENT * self._seconds), JOB_SECONDS[1])
        self.job_size = max(1, min(LARGEST_JOB, 64 * count, int(count * aim / max(seconds, 1e-6))))
        if outcome.failure is None:
            self.finished[job.replications] = outcome
        elif self.failure is None or outcome.failure.replication < self.failure.replication:
            self.failure = outcome.failure

    def unbroken(self) -> "Series":
        """The replications before the first that is missing. Later ones finished first partly for being short."""
        known, parts, end = dict(self._kept) | self.finished, {}, 0
        for part in sorted(known, key=lambda part: part.start):
            if part.start == end and part.stop <= self.wanted:
                parts[part], end = known[part], part.stop
        return replace(self, finished=parts)

    def release(self) -> None:
        """Keeps only the counts of its events and draws."""
        kept, self.is_released = self.program.draws_output, True
        for part, outcome in self.finished.items():
            outputs = [rows if number == kept else _NOTHING for number, rows in enumerate(outcome.outputs)]
            self.finished[part] = Outcome(outputs, outcome.events)

    def outcomes(self) -> list[Outcome]:
        return [self.finished[part] for part in sorted(self.finished, key=lambda part: part.start)]

    def output(self, number: int) -> Numbers:
        if len(self.finished) == 1:
            return next(iter(self.finished.values())).outputs[number]
        empty = np.empty((0, self.program.table.output_widths[number]))
        return np.concatenate([empty, *(outcome.outputs[number] for outcome in self.outcomes())])

    @property
    def events(self) -> int:
        return sum(outcome.events for outcome in self.finished.values())

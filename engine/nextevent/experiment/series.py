"""The replications of one program, as they are shared out and come back."""

import threading
from dataclasses import dataclass, field

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.compiler.program import Program
from nextevent.runtime.contract import Failure, Job, Machine, Outcome
from nextevent.runtime.engines import Engine, prepare

# A job aims to take this long: short enough to share out evenly, long enough to hide its overhead.
JOB_SECONDS = 0.25
LARGEST_JOB = 200_000


@dataclass(eq=False)
class Series:
    """Results depend on the seed and on each replication's number, and not on how the jobs were cut."""

    program: Program
    seed: int
    wanted: int
    engine: str
    offset: int = 0
    handed_out: int = 0
    job_size: int = 1
    finished: dict[range, Outcome] = field(default_factory=dict)
    failure: Failure | None = None
    prepared: Engine | None = None
    _joined: dict[int, Numbers] = field(default_factory=dict)
    _preparing: threading.Lock = field(default_factory=threading.Lock)

    @property
    def done(self) -> int:
        return sum(map(len, list(self.finished)))

    def next_job(self, workers: int) -> Job | None:
        left = self.wanted - self.handed_out
        if left <= 0 or self.failure:
            return None
        first, self.handed_out = self.handed_out, self.handed_out + min(self.job_size, -(-left // workers))
        return Job(self.program.table, self.seed, range(first, self.handed_out), self.offset)

    def machine(self, job: Job) -> Machine:
        with self._preparing:
            self.prepared = self.prepared or prepare(self.engine, job.table)
        return self.prepared(job)

    def accept(self, job: Job, outcome: Outcome, seconds: float) -> None:
        count = len(job.replications)
        self.job_size = max(1, min(LARGEST_JOB, 64 * count, int(count * JOB_SECONDS / max(seconds, 1e-6))))
        if outcome.failure is None:
            self.finished[job.replications] = outcome
            self._joined.clear()
        elif self.failure is None or outcome.failure.replication < self.failure.replication:
            self.failure = outcome.failure

    def outcomes(self) -> list[Outcome]:
        return [self.finished[part] for part in sorted(self.finished, key=lambda part: part.start)]

    def output(self, number: int) -> Numbers:
        if number not in self._joined:
            empty = np.empty((0, self.program.table.output_widths[number]))
            self._joined[number] = np.concatenate([empty, *(outcome.outputs[number] for outcome in self.outcomes())])
        return self._joined[number]

    @property
    def events(self) -> int:
        return sum(outcome.events for outcome in self.finished.values())

"""Running series of replications on threads, while the calling thread stays free for progress and Ctrl-C."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress

from nextevent.compiler.routines.table import RoutineTable
from nextevent.experiment.running.series import Series
from nextevent.runtime.contract import Interrupted, Job, Machine

POLL_SECONDS = 0.1
MOST_WORKERS = 1024

# Called now and then with the replications done, a part of one counting as a fraction, and the number wanted.
Progress = Callable[[float, int], None]


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def complete(all_series: Sequence[Series], workers: int, progress: Progress) -> None:
    """Returns when each series has the replications that it wants, or has its earliest failure."""
    if not (left := sum(series.wanted - series.handed_out for series in all_series)):
        return
    crew = _Crew(all_series, min(workers, MOST_WORKERS, left))
    try:
        crew.start()
        while not crew.idle.wait(POLL_SECONDS):
            progress(crew.replications_done(), sum(series.wanted for series in all_series))
    except BaseException:
        crew.stop()
        crew.idle.wait(5 * POLL_SECONDS)  # A compilation cannot be interrupted, and is not waited for.
        raise
    if crew.error:
        raise crew.error


class _Crew:
    def __init__(self, all_series: Sequence[Series], size: int) -> None:
        self.all_series = all_series
        self.waiting = list(reversed(all_series))
        self.size = self.working = max(1, size)
        self.lock = threading.RLock()
        self.running: dict[Machine, tuple[Series, Job]] = {}
        self.job_sizes: dict[RoutineTable, int] = {}
        self.stopped = False
        self.idle = threading.Event()
        self.error: BaseException | None = None

    def start(self) -> None:
        for _ in range(self.size):
            threading.Thread(target=self.work, daemon=True).start()

    def work(self) -> None:
        try:
            while task := self.next_task():
                with suppress(Interrupted):
                    self.carry_out(*task)
        except BaseException as error:
            self.error = error
            self.stop()
        with self.lock:
            self.working -= 1
            if not self.working:
                self.idle.set()

    def next_task(self) -> tuple[Series, Job] | None:
        with self.lock:
            while self.waiting and not self.stopped:
                series = self.waiting[-1]
                if not series.handed_out:
                    series.job_size = self.job_sizes.get(series.program.table, series.job_size)
                # While there are series for all, none is shared out.
                if job := series.next_job(1 if len(self.waiting) > 4 * self.size else self.size):
                    return series, job
                self.waiting.pop()
            return None

    def carry_out(self, series: Series, job: Job) -> None:
        machine = series.machine(job)
        with self.lock:
            self.running[machine] = (series, job)
            self.interrupt_needless()
        try:
            started = time.perf_counter()
            outcome = machine.run()
        finally:
            with self.lock:
                del self.running[machine]
        with self.lock:
            series.accept(job, outcome, time.perf_counter() - started)
            self.job_sizes[job.table] = series.job_size
            self.interrupt_needless()

    def interrupt_needless(self) -> None:
        """Jobs before a failure go on, so that the failure reported is the same for any number of workers."""
        for machine, (series, job) in self.running.items():
            if self.stopped or (series.failure and series.failure.replication < job.replications.start):
                machine.interrupt()

    def stop(self) -> None:
        with self.lock:
            self.stopped = True
            self.interrupt_needless()

    def replications_done(self) -> float:
        with self.lock:
            total = float(sum(series.done for series in self.all_series))
            for machine, (series, job) in self.running.items():
                done, clock = machine.progress()
                total += min(len(job.replications), done + min(1.0, clock / series.program.until))
            return total

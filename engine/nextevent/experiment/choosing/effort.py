"""How much a search may do. It is counted in events, not seconds, so that the same seed gives the same answer."""

import statistics
from collections.abc import Sequence
from dataclasses import replace
from time import monotonic

from nextevent.experiment.running.execution import Execution
from nextevent.experiment.running.series import Series

# About what two cores get through.
WORK_IN_A_SECOND = 50e6
# In events: what it costs to begin a replication, and to set up and judge a candidate.
WORK_OF_A_REPLICATION, WORK_OF_A_LOOK = 30, 50_000
SEARCH_OFFSET, OFFSET_STEP = 2**41, 2**32
PROGRESS_STEPS = 100


class Effort:
    def __init__(self, execution: Execution, seconds: float | None, usual_seconds: float) -> None:
        self.budget = (seconds or usual_seconds) * WORK_IN_A_SECOND
        self.deadline = monotonic() + seconds if seconds else None
        self.spent, self.replications, self.ran_out_of_time = 0.0, 0, False
        self.costs: list[float] = []
        self.tell = execution.progress
        self.execution = replace(execution, progress=self.progress)

    def progress(self, *_: float) -> None:
        if self.tell:
            self.tell(min(1.0, self.spent / self.budget) * PROGRESS_STEPS, PROGRESS_STEPS)

    def run(self, all_series: Sequence[Series], count: int) -> None:
        """One that fails costs a look, since how far it got depends on the workers."""
        before = [(each.done, each.events) for each in all_series]
        for each in all_series:
            each.wanted = max(each.wanted, count)
        self.execution.complete(all_series)
        for each, (done, events) in zip(all_series, before, strict=True):
            self.spent += WORK_OF_A_LOOK
            if not each.failure and each.done > done:
                work = each.events - events + WORK_OF_A_REPLICATION * (each.done - done)
                self.spent, self.replications = self.spent + work, self.replications + each.done - done
                self.costs.append(work / (each.done - done))
        self.execution.meanwhile(0, 0)

    @property
    def cost(self) -> float:
        """Of a replication, lately."""
        return statistics.median(self.costs[-50:]) if self.costs else WORK_OF_A_LOOK

    def replications_for(self, share: float, least: int, most: int) -> int:
        """An even number, which keeps antithetic pairs whole."""
        return max(least, min(most, int(share * self.budget / self.cost))) // 2 * 2

    def looks_until(self, share: float, count: int) -> int:
        """How many candidates can have so many replications before that share of the budget is gone."""
        if self.deadline and monotonic() > self.deadline:
            self.ran_out_of_time = True
            return 0
        return max(0, int((share * self.budget - self.spent) / (count * self.cost + WORK_OF_A_LOOK)))

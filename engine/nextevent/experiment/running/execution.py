"""How a study is run. None of it changes a result."""

from collections.abc import Sequence
from dataclasses import dataclass

from nextevent.compiler.program import Program
from nextevent.experiment.running.cluster import Cluster
from nextevent.experiment.running.journal import Journal
from nextevent.experiment.running.series import Series
from nextevent.experiment.running.workers import Progress, available_cores, complete
from nextevent.language.problems import refusal
from nextevent.language.source import Source
from nextevent.runtime.engines import ENGINES, native_is_available, prepare


@dataclass(frozen=True)
class Execution:
    engine: str = "auto"
    workers: int | None = None
    progress: Progress | None = None
    cluster: Cluster | None = None
    journal: Journal | None = None

    def chosen_engine(self) -> str:
        if self.engine not in ENGINES:
            raise ValueError(f"engine must be one of {ENGINES}, and is {self.engine!r}")
        if self.engine == "native" and not native_is_available():
            raise refusal("no-native-engine", Source("--engine", "").span())
        return "native" if self.engine != "python" and native_is_available() else "python"

    def series(self, program: Program, wanted: int, offset: int = 0) -> Series:
        preparing = self.cluster.prepare if self.cluster else prepare
        series = Series(program, program.model.run.seed, wanted, self.chosen_engine(), preparing, offset)
        if self.journal:
            self.journal.adopt(series)
        return series

    def complete(self, all_series: Sequence[Series], besides: tuple[float, int] = (0, 0)) -> None:
        """`besides` is how much other work is done and wanted, for the progress."""
        complete(
            all_series, self.threads(), lambda done, wanted: self.meanwhile(done + besides[0], wanted + besides[1])
        )

    def release(self, all_series: Sequence[Series]) -> None:
        if self.journal:
            self.journal.forget(all_series)
        for series in all_series:
            series.release()

    def threads(self) -> int:
        if self.cluster:
            return self.workers or self.cluster.slots()
        # The Python runtime holds the GIL, and gains nothing from more threads.
        return 1 if self.chosen_engine() == "python" else self.workers or available_cores()

    def meanwhile(self, done: float, wanted: int) -> None:
        if self.journal:
            self.journal.save_if_due()
        if self.progress:
            self.progress(done, wanted)

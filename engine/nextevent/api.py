"""The public functions."""

from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from nextevent.experiment.conduct import conduct
from nextevent.experiment.live import live_part
from nextevent.experiment.planning.study import load_study
from nextevent.experiment.running.cluster import connected
from nextevent.experiment.running.execution import Execution
from nextevent.language.problems import RunError
from nextevent.language.yaml.overrides import as_setting
from nextevent.results import Results
from nextevent.stacks import on_deep_stack


def run(
    path: str | Path,
    *,
    set: Mapping[str, Any] | None = None,
    replications: int | None = None,
    seed: int | None = None,
    engine: str = "auto",
    workers: int | None = None,
    cluster: str | None = None,
) -> Results:
    """Run the model at a path, or the bundled model of that name.

    `set` maps parameters and `run.KEY` names to values, as `--set` does. `cluster` is the address of a Dask scheduler.
    Raises `ModelError` if the model is refused, and `RunError` if a replication stops on an error.
    Warnings are in the results.
    """
    if workers is not None and workers < 1:
        raise ValueError(f"workers must be at least 1, and is {workers}")
    shorthands = {"run.replications": replications, "run.seed": seed}
    values = {**(set or {}), **{name: value for name, value in shorthands.items() if value is not None}}
    study = on_deep_stack(load_study)(path, [as_setting(name, value) for name, value in values.items()])
    with connected(cluster) as reached:
        found = conduct(study, Execution(engine, workers, cluster=reached))
    results = Results(found.document, live=partial(live_part, found.study, found.document))
    if found.failures:
        raise RunError(found.failures, results)
    return results

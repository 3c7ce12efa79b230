"""`nextevent trace`."""

from collections.abc import Callable
from functools import partial
from itertools import islice, pairwise
from typing import TYPE_CHECKING

import click

from nextevent.cli import options
from nextevent.cli.outputs import check_outputs, write
from nextevent.wording import number_text

if TYPE_CHECKING:
    from nextevent.experiment.running.trace import Step

MOST_COLUMNS = 6
PENDING_SHOWN = 4


@click.command("trace")
@options.model_argument
@click.option("--events", type=click.IntRange(1, 10**6), default=40, metavar="N", show_default=True, help="How many.")
@click.option("--skip", type=click.IntRange(0), default=0, metavar="N", help="Leave out the first N events.")
@click.option("--replication", type=click.IntRange(1, 10**8), default=1, metavar="N", help="Which replication.")
@click.option("--scenario", metavar="NAME", help="Which scenario.  [default: the first]")
@click.option("--csv", "csv_file", metavar="FILE|-", help="Write the table as CSV, with every digit.")
@options.set_option
@options.seed_option
def command(
    model: str,
    events: int,
    skip: int,
    replication: int,
    scenario: str | None,
    csv_file: str | None,
    settings: tuple[str, ...],
    seed: int | None,
) -> None:
    """Show a replication event by event, as a simulation by hand."""
    from nextevent.experiment.running.trace import trace

    study = options.load(model, settings, seed=seed)
    check_outputs([csv_file], study.files)
    chosen, steps = study.scenario(scenario), []
    program = chosen.program
    labels = [level.label for level in program.levels]
    try:
        for step in islice(trace(program, study.model.run.seed, replication - 1, chosen.offset), skip, skip + events):
            steps.append(step)  # One by one, to keep those that came before an error.
    finally:
        if csv_file is None:
            _print(labels, steps, skip + 1, lambda time: study.model.clock_text(time) or number_text(time, 6))
        else:
            write(csv_file, _as_csv(labels, steps, skip + 1))


def _print(labels: list[str], steps: list["Step"], first: int, written: Callable[[float], str]) -> None:
    from nextevent.cli.terminal import print_table
    from nextevent.experiment.running.trace import pending_text

    states = [[number_text(level, 6) for level in step.levels] for step in steps]
    if len(labels) > MOST_COLUMNS:
        states = [
            [", ".join(f"{name} = {new}" for name, old, new in zip(labels, before, after, strict=True) if new != old)]
            for before, after in pairwise([["0"] * len(labels), *states])
        ]
        labels = ["what changed"]
    rows = (
        [str(number), written(step.clock), step.label, *state, pending_text(step, PENDING_SHOWN, written)]
        for number, (step, state) in enumerate(zip(steps, states, strict=True), start=first)
    )
    print_table(["step", "clock", "event", *labels, "pending events"], rows, right=["step", "clock"])


def _as_csv(labels: list[str], steps: list["Step"], first: int) -> str:
    from nextevent.experiment.running.trace import pending_text
    from nextevent.report.sheets import csv_text

    rows = [
        [
            number,
            step.clock,
            step.label,
            *step.levels,
            pending_text(step, len(step.pending), partial(number_text, digits=12)),
        ]
        for number, step in enumerate(steps, start=first)
    ]
    return csv_text([["step", "clock", "event", *labels, "pending events"], *rows])

"""`nextevent check`."""

import click

from nextevent.cli import options
from nextevent.wording import counted


@click.command("check")
@options.model_argument
@options.set_option
def command(model: str, settings: tuple[str, ...]) -> None:
    """Look for mistakes in a model, without running it."""
    study = options.load(model, settings)
    verdict = f"can run, with {counted(len(study.warnings), 'warning')}" if study.warnings else "is ready to run"
    events, measures = len(study.model.events), len(study.scenarios[0].program.columns)
    scenarios = f", {len(study.scenarios):,} scenarios" * (len(study.scenarios) > 1)
    click.echo(f"{model} {verdict}: {counted(events, 'event')}, {counted(measures, 'measure')}{scenarios}.")

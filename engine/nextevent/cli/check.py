"""`nextevent check`."""

from typing import TYPE_CHECKING

import click

from nextevent.cli import options
from nextevent.wording import counted

if TYPE_CHECKING:
    from nextevent.experiment.planning.study import Study

MOST_SCENARIOS_SHOWN = 4


@click.command("check")
@options.model_argument
@options.set_option
def command(model: str, settings: tuple[str, ...]) -> None:
    """Look for mistakes in a model, show its calendars and work out its loads, without running it."""
    study = options.load(model, settings)
    verdict = f"can run, with {counted(len(study.warnings), 'warning')}" if study.warnings else "is ready to run"
    events, measures = len(study.model.events), len(study.scenarios[0].program.columns)
    scenarios = f", {len(study.scenarios):,} scenarios" if len(study.scenarios) > 1 else ""
    click.echo(f"{model} {verdict}: {counted(events, 'event')}, {counted(measures, 'measure')}{scenarios}.")
    _print_calendars(study)
    loads = {each.name: each.forecast.load_records() for each in study.scenarios[:MOST_SCENARIOS_SHOWN]}
    if any(loads.values()):
        from nextevent.cli.terminal import print_table
        from nextevent.report.text import tables

        click.echo()
        print_table(*tables.loads(loads))


def _print_calendars(study: "Study") -> None:
    from nextevent.experiment.planning.timetables import calendar_records

    for calendar in calendar_records(study.expansion.network, study.scenarios[0].program):
        from nextevent.report import calendars

        source = f", from {calendar['file']}" if calendar["file"] else ""
        click.secho(f"\n{calendar['name']}{source}: {calendars.summary(calendar)}".removesuffix(": "), bold=True)
        for line in calendars.lines(calendar, study.model.time_unit):
            click.echo(f"  {line}")

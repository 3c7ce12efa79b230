"""The results, as the terminal shows them."""

import click

from nextevent.cli.terminal import print_table
from nextevent.experiment.document import Json
from nextevent.report.figures import Shown, percent
from nextevent.report.sentences import run_summary


def print_summary(document: Json) -> None:
    click.secho(document["model"]["title"], bold=True)
    for scenario in document["scenarios"]:
        click.echo(run_summary(document, scenario) + "\n")
        interval = f"{percent(document['confidence'])} interval"
        shown = {label: Shown.of(measure) for label, measure in scenario["measures"].items()}
        print_table(
            ["measure", "estimate", "±", interval, "unit", "expected"],
            ([label, s.mean, s.half_width, s.interval, s.unit, s.expectation] for label, s in shown.items()),
            right=["estimate", "±"],
        )
        click.echo()

"""`nextevent learn`."""

import json
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nextevent.cli import options
from nextevent.cli.outputs import STANDARD_OUTPUT, check_outputs, write_each
from nextevent.units import SECONDS

if TYPE_CHECKING:
    from nextevent.document.learning import LearningRecord

_COLUMNS = {
    "case": "What the rows of one case share.",
    "activity": "The step.",
    "date": "The day, where the times have none.",
    "arrival": "When each came, or when an interval began.",
    "start": "When service began.",
    "end": "When it ended.",
    "wait": "How long each waited.",
    "duration": "How long service took.",
    "type": "The class.",
    "server": "Who served.",
    "outcome": "Whether each was served.",
    "lifecycle": "Whether a row is a start or a completion.",
    "count": "How many came in an interval.",
    "abandoned": "How many of them gave up.",
    "agents": "How many were on duty in it.",
}


def _column_options(command: Callable[..., None]) -> Callable[..., None]:
    for role, about in reversed(_COLUMNS.items()):
        command = click.option(f"--{role}", metavar="COLUMN", help=about)(command)
    return command


@click.command("learn")
@click.argument("log")
@click.option("-o", "--output", "model", metavar="MODEL.yaml", help="Where the model goes.  [default: LOG.yaml]")
@click.option("--report", metavar="FILE", help="Where its check goes.  [default: MODEL-check.html]")
@click.option("--json", "json_file", metavar="FILE|-", help="Write the check as JSON, and a report only with --report.")
@_column_options
@click.option("--lost", metavar="OUTCOME", multiple=True, help="An outcome of those who were not served.")
@click.option("--unit", type=click.Choice(list(SECONDS)), metavar="UNIT", help="Of times that are plain numbers.")
@click.option("--sheet", metavar="NAME", help="Where a workbook has several.")
@options.reading_options
def command(
    log: str,
    model: str | None,
    report: str | None,
    json_file: str | None,
    lost: tuple[str, ...],
    unit: str | None,
    **given: Any,
) -> None:
    """Make a model from a log, and check it against days that it was not fitted to.

    LOG has a row for each customer, for each step of a case, or for each interval. It is any data file, or XES, and may
    be gzipped. The columns are guessed. An option names one by its heading or number, or as `none`.
    """
    from nextevent.document.plain import plain
    from nextevent.experiment.running.execution import Execution
    from nextevent.language.model import Reading
    from nextevent.learning.learn import Options, learn
    from nextevent.report.page import input_page

    if model is None:
        model = f"{Path(log).name.partition('.')[0]}.yaml"
        if Path(model).exists():
            raise click.UsageError(
                f"{model} is there already, and may have been edited. To replace it, give -o {model}"
            )
    if report is None and json_file is None and model != STANDARD_OUTPUT:
        report = str(Path(model).with_name(f"{Path(model).stem}-check.html"))
    check_outputs([model, report, json_file], [log])
    columns = {role: heading for role in _COLUMNS if (heading := given.pop(role))}
    reading = Reading(**{key: value for key, value in given.items() if value})
    record, warnings = learn(Path(log), Options(reading, columns, unit or "", lost), Execution())
    found = plain(record)
    options.warn(warnings)
    write_each(
        [
            (model, lambda: found["model"]),
            (json_file, lambda: json.dumps(found, allow_nan=False) + "\n"),
            (report, lambda: input_page("learn.html", dict(found))),
        ]
    )
    if STANDARD_OUTPUT not in (model, report, json_file):
        _print_summary(found)
        click.echo(f"Model: {model}" + (f"\nReport: {report}" if report else ""))


def _print_summary(found: "LearningRecord") -> None:
    from nextevent.cli.terminal import print_paragraph, print_table
    from nextevent.report import learning

    click.secho(f"{found['file']}: {found['rows']:,} rows, of {found['cases']:,} cases\n", bold=True)
    print_table(*learning.columns(found))
    if found["check"]:
        click.echo()
        print_table(*learning.figures(found["check"], found["time_unit"]))
    print_paragraph(" ".join([*learning.verdict(found), learning.method(found)]))

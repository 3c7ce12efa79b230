"""`nextevent run`. This is the whole pipeline."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from nextevent.cli import options
from nextevent.cli.exports import Exports, export_options
from nextevent.cli.outputs import STANDARD_OUTPUT, write
from nextevent.language.problems import RunError

if TYPE_CHECKING:
    from nextevent.experiment.conduct import Findings


@click.command("run")
@options.model_argument
@export_options
@click.option("--json", metavar="FILE|-", help="Write the results as JSON, and a report only with -o.")
@click.option("--log", metavar="FILE|-", help="Write each recorded value, as CSV or xlsx.")
@click.option("--log-by", type=click.Choice(["observation", "entity"]), default="observation", help="What a row is.")
@options.set_option
@click.option("--replications", type=click.IntRange(1), metavar="N", help="How many independent runs to make.")
@options.seed_option
@options.engine_option
@click.option("--workers", type=click.IntRange(1), metavar="N", help="Threads.  [default: one for each core]")
def command(
    model: str,
    report: str | None,
    json: str | None,
    csv: str | None,
    xlsx: str | None,
    templates: str | None,
    log: str | None,
    log_by: str,
    settings: tuple[str, ...],
    replications: int | None,
    seed: int | None,
    engine: str,
    workers: int | None,
) -> None:
    """Run a model, print the answers and write the report, MODEL.html.

    MODEL is a file, or the name of a bundled model (see `nextevent examples`).
    """
    from nextevent.cli.terminal import progress_bar
    from nextevent.experiment.conduct import conduct
    from nextevent.experiment.execution import Execution
    from nextevent.results import Results

    study = options.load(model, settings, logged=log is not None, replications=replications, seed=seed)
    report = report or (None if json else f"{Path(study.model.source.name).stem}.html")
    exports = Exports(json, csv, xlsx, report, templates)
    exports.check([log], study.files)
    if engine == "auto" and Execution().chosen_engine() == "python":
        click.echo(
            "Note: llvmlite is not installed, so this uses the Python engine: same results, far slower.", err=True
        )
    with progress_bar() as progress:
        found = conduct(study, Execution(engine, workers, progress))
    results = Results(found.document)
    try:
        if exports.talkative and log != STANDARD_OUTPUT:
            from nextevent.cli.summary import print_summary

            print_summary(results.to_dict())
        options.warn(found.doubts)
    finally:  # The files are written even if whatever reads the summary has gone.
        if log is not None:
            _write_log(log, log_by, found)
        exports.write(results, quietly=log == STANDARD_OUTPUT)
    if found.failures:
        raise RunError(found.failures)


def _write_log(file: str, row: str, found: "Findings") -> None:
    from nextevent.experiment import logs
    from nextevent.report import sheets

    table = (logs.by_entity if row == "entity" else logs.by_observation)(found.series)
    write(file, sheets.workbook({"Log": table}) if file.lower().endswith(".xlsx") else sheets.csv_text(table))

"""`nextevent run`. This is the whole pipeline."""

from pathlib import Path

import click

from nextevent.cli import options
from nextevent.cli.outputs import STANDARD_OUTPUT, check_outputs, write


@click.command("run")
@options.model_argument
@click.option("-o", "--output", "report", metavar="REPORT.html", help="Where the report goes.  [default: MODEL.html]")
@click.option("--json", "json_file", metavar="FILE|-", help="Write the results as JSON, and a report only with -o.")
@options.set_option
@click.option("--replications", type=click.IntRange(1), metavar="N", help="How many independent runs to make.")
@options.seed_option
@options.engine_option
@click.option("--workers", type=click.IntRange(1), metavar="N", help="Threads.  [default: one for each core]")
def command(
    model: str,
    report: str | None,
    json_file: str | None,
    settings: tuple[str, ...],
    replications: int | None,
    seed: int | None,
    engine: str,
    workers: int | None,
) -> None:
    """Run a model, print the answers and write a report.

    MODEL is a file, or the name of a bundled model (see `nextevent examples`).
    """
    from nextevent.cli.summary import print_summary
    from nextevent.cli.terminal import progress_bar
    from nextevent.experiment.conduct import Execution, conduct
    from nextevent.results import Results

    study = options.load(model, settings, replications=replications, seed=seed)
    if report is None and json_file is None:
        report = f"{Path(study.model.source.name).stem}.html"
    check_outputs([report, json_file], study.files)
    if engine == "auto" and Execution().chosen_engine() == "python":
        click.echo(
            "Note: llvmlite is not installed, so this uses the Python engine: same results, far slower.", err=True
        )
    with progress_bar() as progress:
        document, doubts = conduct(study, Execution(engine, workers, progress))
    results, talkative = Results(document), STANDARD_OUTPUT not in (report, json_file)
    if talkative:
        print_summary(document)
    options.warn(doubts)
    if json_file is not None:
        write(json_file, results.to_json())
    if report is not None:
        write(report, results.to_html())
        if talkative:
            click.echo(f"Report: {report}")

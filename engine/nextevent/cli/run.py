"""`nextevent run`. This is the whole pipeline."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click

from nextevent.cli import options
from nextevent.cli.exports import Exports, export_options
from nextevent.cli.outputs import STANDARD_OUTPUT, beside_older
from nextevent.language.problems import RunError

if TYPE_CHECKING:
    from nextevent.experiment.conclusions.findings import Findings


@click.command("run")
@options.model_argument
@export_options
@click.option("--json", metavar="FILE|-", help="Write the results as JSON, and a report only with -o.")
@click.option("--log", metavar="FILE|-", help="Write each recorded value, or each step, as CSV or xlsx.")
@click.option(
    "--log-by", type=click.Choice(["observation", "entity", "step"]), default="observation", help="What a row is."
)
@click.option(
    "--roster", metavar="FILE", help="Write the staffing found, as CSV or xlsx.  [default: MODEL-roster.xlsx]"
)
@click.option("--all", "all_measures", is_flag=True, help="Print every measure, and not only the main ones.")
@options.set_option
@click.option("--replications", type=click.IntRange(1), metavar="N", help="How many independent runs to make.")
@click.option("--input-error", is_flag=True, help="Also allow for inputs having come from limited data.")
@options.seed_option
@options.engine_option
@click.option("--workers", type=click.IntRange(1), metavar="N", help="Threads.  [default: one for each core]")
@click.option("--cluster", metavar="ADDRESS", help="Run on the workers of a Dask scheduler.")
@click.option("--resume", is_flag=True, help="Complete a study that was stopped. Refuses if it has changed.")
def command(
    model: str,
    report: str | None,
    json: str | None,
    csv: str | None,
    xlsx: str | None,
    templates: str | None,
    no_live: bool,
    all_measures: bool,
    log: str | None,
    log_by: str,
    roster: str | None,
    settings: tuple[str, ...],
    replications: int | None,
    input_error: bool,
    seed: int | None,
    engine: str,
    workers: int | None,
    cluster: str | None,
    resume: bool,
) -> None:
    """Run a model, print the answers and write the report, MODEL.html.

    MODEL is a file, or the name of a bundled model (see `nextevent examples`).
    """
    from nextevent.cli.keeping import keeping
    from nextevent.cli.terminal import progress_bar
    from nextevent.experiment.conduct import Stopped, conduct
    from nextevent.experiment.planning.question import Staffing
    from nextevent.experiment.running.cluster import connected
    from nextevent.experiment.running.execution import Execution

    settings += ("run.input_error=true",) if input_error else ()
    study = options.load(model, settings, logged=log is not None, replications=replications, seed=seed)
    name = Path(study.model.source.name).stem
    exports = Exports(
        json, csv, xlsx, report or (None if json else f"{name}.html"), templates, not no_live, all_measures
    )
    if roster and not isinstance(study.question, Staffing):
        raise click.BadParameter("the model has no `staff` under `optimise`", param_hint="--roster")
    if isinstance(study.question, Staffing) and not (roster or json):
        roster = str(Path(exports.report or name).with_name(f"{name}-roster.xlsx"))
    exports.check([log, roster], study.files)
    if engine == "auto" and Execution().chosen_engine() == "python":
        options.note("llvmlite is missing or does not load, so this uses the Python engine: same results, far slower.")
    with keeping(study, Path(f"{name}.unfinished"), resume=resume) as journal:
        try:
            with connected(cluster) as reached, progress_bar() as progress:
                found = conduct(study, Execution(engine, workers, progress, reached, journal))
        except Stopped as stopped:
            journal.save()
            if journal.is_long and (so_far := stopped.so_far()):
                _hand_over(so_far, exports.beside_older(), log and beside_older(log), log_by)
            raise
        journal.save()
        try:
            _hand_over(found, exports, log, log_by, roster)
        except BrokenPipeError:
            if exports.talkative and log != STANDARD_OUTPUT:  # Only the summary went unread.
                journal.discard()
            raise
        except RunError as unwritten:
            raise RunError([*unwritten.problems, *found.failures]) from None
    if found.failures:
        raise RunError(found.failures)


def _hand_over(found: "Findings", exports: Exports, log: str | None, log_by: str, roster: str | None = None) -> None:
    from nextevent.document.plain import plain
    from nextevent.experiment.live import live_part
    from nextevent.results import Results

    results = Results(found.document, live=partial(live_part, found.study, found.document))
    try:
        if exports.talkative and log != STANDARD_OUTPUT:
            from nextevent.cli.summary import print_summary

            print_summary(plain(found.document), exports.all_measures)
        options.warn(found.doubts)
    finally:  # The files are written even if whatever reads the summary has gone.
        exports.write(
            results, [(log, partial(_log, log or "", log_by, found)), (roster, partial(_roster, roster or "", found))]
        )
    if roster and exports.talkative and STANDARD_OUTPUT not in (log, roster):
        click.echo(f"Roster: {roster}")


def _roster(file: str, found: "Findings") -> str | bytes:
    from nextevent.document.plain import plain
    from nextevent.report import sheets

    tables = sheets.decided(plain(found.document))
    return sheets.workbook(tables) if file.lower().endswith(".xlsx") else sheets.csv_text(tables["Calendar"])


def _log(file: str, row: str, found: "Findings") -> str | bytes:
    from nextevent.experiment.running import logs, steps
    from nextevent.report import sheets

    by_step = partial(steps.by_step, network=found.study.expansion.network)
    table = (by_step if row == "step" else logs.by_entity if row == "entity" else logs.by_observation)(found.series)
    return sheets.workbook({"Log": table}) if file.lower().endswith(".xlsx") else sheets.csv_text(table)

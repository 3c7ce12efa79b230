"""`nextevent report`."""

from pathlib import Path

import click

from nextevent.cli.exports import Exports, export_options


@click.command("report")
@click.argument("saved", metavar="RESULTS.json")
@export_options
def command(
    saved: str, report: str | None, csv: str | None, xlsx: str | None, templates: str | None, no_live: bool
) -> None:
    """Make a report or a spreadsheet from saved results, without running again."""
    from nextevent.results import Results

    exports = Exports(
        None, csv, xlsx, report or (None if csv or xlsx else f"{Path(saved).stem}.html"), templates, not no_live
    )
    exports.check([], [saved])
    exports.write(Results.load(saved))

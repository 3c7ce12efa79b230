"""`nextevent fit`."""

import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nextevent.cli import documents, options
from nextevent.cli.outputs import check_outputs
from nextevent.units import SECONDS

if TYPE_CHECKING:
    from nextevent.document.plain import Json


@click.command("fit")
@click.argument("data")
@click.option("--column", metavar="NAME", help="Its heading, number or letter; `End - Start`; `all` for every cell.")
@click.option("--where", metavar="NAME=VALUE", multiple=True, help="Only rows with that value in that column.")
@click.option("--sheet", metavar="NAME", help="Where a workbook has several.")
@click.option("--as", "take", type=click.Choice(["values", "gaps"]), help="`gaps` takes the times between timestamps.")
@click.option(
    "--time-unit",
    type=click.Choice(list(SECONDS)),
    metavar="UNIT",
    default="minutes",
    show_default=True,
    help="For durations and gaps.",
)
@click.option(
    "--kind", type=click.Choice(["auto", "continuous", "discrete"]), default="auto", help="Which families to try."
)
@click.option("--convert", flag_value="true", default=None, help="From the unit in the heading.")
@options.reading_options
@documents.report_option
@documents.json_option
def command(
    data: str, kind: str, report: str | None, json_file: str | None, where: tuple[str, ...], **reading: Any
) -> None:
    """Find a distribution for a column of observations.

    DATA is a CSV, TSV, text, xlsx, xls or ods file. The report is DATA-fit.html.
    """
    from nextevent.experiment.inputs import fit_file
    from nextevent.language.model import Reading

    if report is None and json_file is None:
        report = f"{Path(data).stem}-fit.html"
    check_outputs([report, json_file], [data])
    settings = {key: value for key, value in reading.items() if value}
    found, warnings = fit_file(Path(data), Reading(**settings, where=_chosen_rows(where)), kind)
    options.warn(warnings)
    documents.deliver(found, _print_summary, "fit.html", report, json_file)


def _chosen_rows(options: tuple[str, ...]) -> tuple[tuple[str, tuple[str, ...]], ...]:
    found: dict[str, tuple[str, ...]] = {}
    for option in options:
        if not (parts := re.fullmatch(r"(.+?)(?:=|(?=[<>]|!=))(.*)", option)):
            raise click.BadParameter("write a heading and a value, as in `Outcome=answered`", param_hint="--where")
        found[parts[1].strip()] = (*found.get(parts[1].strip(), ()), parts[2].strip())
    return tuple(found.items())


def _print_summary(found: "Json") -> None:
    from nextevent.cli.terminal import print_paragraph, print_table
    from nextevent.report import rates
    from nextevent.report.text import input_words as say

    if found["arrivals"]:
        print_paragraph(*rates.sentences(found["arrivals"]))
        click.echo(rates.lines_to_paste(found["arrivals"]))
        return
    unit = f", in {found['unit']}" if found["unit"] else ""
    click.secho(f"{found['n']:,} values from column {found['column']}{unit}\n", bold=True)
    print_table(
        ["independence", "statistic", "p"], say.test_rows(found["independence"]["tests"]), right=["statistic", "p"]
    )
    print_paragraph(say.dependence(found) or "The values look independent.")
    print_table(["summary", ""], say.summary_rows(found), right=[""])
    click.echo()
    print_table(say.FIT_HEADINGS, say.fit_rows(found), right=say.FIT_HEADINGS[1:-1])
    print_paragraph(" ".join(say.conclusion(found)))
    click.echo(say.lines_to_paste(found))

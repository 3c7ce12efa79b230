"""`nextevent sample`."""

from typing import TYPE_CHECKING

import click

from nextevent.cli import documents, options
from nextevent.cli.outputs import check_outputs

if TYPE_CHECKING:
    from nextevent.document.plain import Json

BARS_SHOWN = 17
BAR_WIDTH = 50


@click.command("sample", context_settings={"ignore_unknown_options": True})
@click.argument("expression")
@click.option(
    "-n",
    "--count",
    type=click.IntRange(10, 10**7),
    default=10_000,
    metavar="N",
    show_default=True,
    help="How many values.",
)
@options.seed_option
@click.option("--generator", metavar="GENERATOR", help="As under `run`.")
@options.engine_option
@documents.report_option
@documents.json_option
def command(
    expression: str,
    count: int,
    seed: int | None,
    generator: str | None,
    engine: str,
    report: str | None,
    json_file: str | None,
) -> None:
    """Draw values, and test them against their theoretical distribution.

    For example: nextevent sample "gamma(shape=2, scale=5)"
    """
    from nextevent.experiment.inputs import sample_expression
    from nextevent.experiment.running.execution import Execution

    check_outputs([report, json_file], [])
    settings = options.run_settings(seed=seed, generator=generator)
    found, warnings = sample_expression(expression, count, settings, Execution(engine))
    options.warn(warnings)
    documents.deliver(found, _print_summary, "sample.html", report, json_file)


def _print_summary(found: "Json") -> None:
    from nextevent.cli.terminal import print_paragraph, print_table
    from nextevent.report.text import input_words as say

    click.secho(f"{found['n']:,} values of {found['expression']}\n", bold=True)
    _print_bars(found)
    print_table(["summary", ""], say.summary_rows(found), right=[""])
    if found["tests"]:
        click.echo()
        print_table(["test", "statistic", "p"], say.test_rows(found["tests"]), right=["statistic", "p"])
    print_paragraph(say.sample_verdict(found))


def _print_bars(found: "Json") -> None:
    from nextevent.report.text.figures import beside

    edges, drawn = found["histogram"]["edges"], found["histogram"]["density"]
    theory, merged = (found["theory"] or {}).get("density", []), -(-len(drawn) // BARS_SHOWN)
    starts = range(0, len(drawn), merged)
    bars, marks = ([sum(densities[start : start + merged]) for start in starts] for densities in (drawn, theory))
    width, scale = (edges[1] - edges[0]) * merged, BAR_WIDTH / max(*bars, *marks)
    for start, bar, mark in zip(starts, bars, marks, strict=True):
        line, at = ("█" * round(bar * scale)).ljust(BAR_WIDTH + 1), round(mark * scale)
        line = f"{line[:at]}|{line[at + 1 :]}" if theory else line
        click.echo(f"{beside(edges[start] + width / 2, width):>12}  {line.rstrip()}")
    click.echo(f"{'':14}{'█ drawn   | theory' if theory else ''}".rstrip() + "\n")

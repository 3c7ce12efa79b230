"""`nextevent rng`."""

from typing import TYPE_CHECKING

import click

from nextevent.cli import documents, options
from nextevent.cli.outputs import check_outputs

if TYPE_CHECKING:
    from nextevent.document.plain import Json


@click.command("rng")
@click.argument("generator", default="sfc64")
@click.argument("constants", nargs=-1, metavar="[NAME=VALUE]...")
@options.seed_option
@click.option(
    "-n",
    "--count",
    type=click.IntRange(100, 10**6),
    default=32_768,
    metavar="N",
    show_default=True,
    help="Points in each test.",
)
@documents.report_option
@documents.json_option
def command(
    generator: str, constants: tuple[str, ...], seed: int | None, count: int, report: str | None, json_file: str | None
) -> None:
    """Show a uniform generator's first values and period, and test it.

    For example: nextevent rng lcg a=5 c=3 m=16 --seed 7

    The generators are sfc64, mrg32k3a, mt19937, lcgrand, minimal_standard, randu, lcg, combined, mrg,
    lagged_fibonacci, shift_register and middle_square. The plots are in the report, GENERATOR.html.
    """
    from nextevent.experiment.inputs import examine_generator

    chosen = options.run_settings(seed=seed, **{"generator.type" if constants else "generator": generator})
    check_outputs([report, json_file], [])
    found = examine_generator(count, [*chosen, *(f"run.generator.{constant}" for constant in constants)])
    if report is None and json_file is None:
        report = f"{found['generator']}.html"
        check_outputs([report], [])
    documents.deliver(found, _print_summary, "rng.html", report, json_file)


def _print_summary(found: "Json") -> None:
    from nextevent.cli.terminal import print_paragraph, print_table
    from nextevent.report.text import input_words as say

    click.secho(f"{found['generator']}, from the seed {found['seed']}\n", bold=True)
    first = found["first_values"]
    if first[0]["z"] is not None:
        click.echo("z: " + " ".join(str(each["z"]) for each in first))
    click.echo("u: " + " ".join(f"{each['u']:.4f}" for each in first))
    print_paragraph(say.period_sentence(found))
    print_table(
        [f"test of {found['n']:,} points", "statistic", "p"], say.test_rows(found["tests"]), right=["statistic", "p"]
    )
    print_paragraph(say.generator_verdict(found))

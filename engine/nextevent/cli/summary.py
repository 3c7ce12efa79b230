"""The results, as the terminal shows them."""

import click

from nextevent.cli.terminal import print_paragraph, print_table
from nextevent.experiment.document import Json
from nextevent.report import sentences, tables
from nextevent.wording import some_of

MOST_ROWS = 60
MOST_COMPARED = 8
MOST_PERIOD_COLUMNS = 4


def print_summary(document: Json) -> None:
    first, effects = document["scenarios"][0], (document["design"] or {}).get("effects", {})
    click.secho(document["model"]["title"], bold=True)
    click.echo(sentences.run_summary(document))
    if len(document["scenarios"]) == 1:
        _print("", tables.estimates(document, first))
    compared = [label for label in sentences.labels_in_order(document) if label in first["measures"]]
    for label in compared[:MOST_COMPARED] if len(document["scenarios"]) > 1 else ():
        measure = first["measures"][label]
        title = sentences.with_unit(label, measure["unit"])
        _print(title, tables.effects(effects[label]) if label in effects else tables.across_scenarios(document, label))
        if document["method"]["compare"] == "all_pairs" and len(document["scenarios"]) > 2:
            _print("", tables.pairs(document, label))
    if len(document["scenarios"]) > 1 and len(compared) > MOST_COMPARED:
        click.echo(f"\nThe report also compares {some_of(compared[MOST_COMPARED:])}.")
    if (periods := first["periods"]) and periods["measures"]:
        _print("By period", tables.by_period(document, MOST_PERIOD_COLUMNS))
    comparing = [sentences.comparison_sentence(document)] if document["comparisons"] else []
    words = [*sentences.conclusions(document), *sentences.method_sentences(document), *comparing]
    if words:
        print_paragraph(*words)
    else:
        click.echo()


def _print(title: str, table: tables.Table) -> None:
    click.secho(f"\n{title}" if title else "", bold=True)
    print_table(table.headings, table.rows[:MOST_ROWS], table.numeric)
    if len(table.rows) > MOST_ROWS:
        click.echo(f"… and {len(table.rows) - MOST_ROWS:,} more in the report.")

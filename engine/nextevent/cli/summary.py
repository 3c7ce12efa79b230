"""The results, as the terminal shows them."""

import click

from nextevent.cli.terminal import print_paragraph, print_table
from nextevent.document.optimum import OptimumRecord
from nextevent.document.study import Document
from nextevent.report import story
from nextevent.report.drawings import flow_map
from nextevent.report.text import decision, sentences, tables
from nextevent.report.text.readable import readable
from nextevent.wording import counted, some_of

MOST_ROWS = 60
MOST_COMPARED = 6
MOST_SIDE_BY_SIDE = 4
MOST_PERIOD_COLUMNS = 3


def print_summary(results: Document, all_measures: bool = False) -> None:
    """Identifiers stay, as the reader is the model's author."""
    document = readable(results, in_words=False)
    first = document["scenarios"][0]
    click.secho(document["model"]["title"], bold=True)
    click.echo(sentences.run_summary(document))
    if len(document["scenarios"]) == 1 or document.get("optimum"):
        _print_estimates(document, all_measures)
    else:
        _print_comparisons(document, all_measures)
    if (periods := first["periods"]) and periods["measures"] and "staffing" not in (document.get("optimum") or ()):
        where = f", in {first['name']}" if len(document["scenarios"]) > 1 else ""
        _print(f"By period{where}", table := tables.by_period(document, MOST_PERIOD_COLUMNS))
        if any(cell.endswith("*") for row in table.rows for cell in row):
            click.echo(sentences.SPARSE_NOTE)
    comparing = (
        [sentences.comparison_sentence(document)] if document["comparisons"] and not document.get("optimum") else []
    )
    words = [
        *(story.Story(document, first).sentences() if len(document["scenarios"]) == 1 else ()),
        *sentences.conclusions(document),
        *filter(None, [sentences.theory_sentence(document)]),
        *sentences.method_sentences(document),
        *comparing,
    ]
    if words:
        print_paragraph(*words)
    else:
        click.echo()
    if optimum := document.get("optimum"):
        _print_decision(optimum, document)


def _print_decision(optimum: OptimumRecord, document: Document) -> None:
    """Last, where the eye falls."""
    if "staffing" in optimum:
        staffing = optimum["staffing"]
        _print("", decision.periods(staffing, document))
        if staffing["roster"]:
            _print("", decision.roster(staffing, document))
        click.echo(f"\n{staffing['setting']}: {staffing['calendar']}\n")
    elif "calibration" in optimum:
        _print("", decision.matches(optimum["calibration"]))
        click.echo()
    click.secho(decision.headline(optimum, document), bold=True)
    print_paragraph(*decision.sentences(optimum, document), decision.method_sentence(optimum))


def _print_estimates(document: Document, all_measures: bool) -> None:
    """A model of blocks has a row for each, and beside that only its main measures."""
    first = document["scenarios"][0]
    by_block = flow_map.block_table(document, first)
    if all_measures or not by_block.rows:
        _print("", tables.estimates(document, first))
        return
    chosen = [
        label
        for label, each in first["measures"].items()
        if each["headline"] or each["expect"] is not None or "exact" in each
    ]
    _print("", tables.estimates(document, first, chosen or None))
    _print("", by_block)
    if more := chosen and len(first["measures"]) - len(chosen):
        click.echo(f"\nThe report has {counted(more, 'more measure')}, which --all prints.")


def _print_comparisons(document: Document, all_measures: bool) -> None:
    scenarios, effects = document["scenarios"], sentences.all_effects(document)
    labels = [label for label in sentences.labels_in_order(document) if label in scenarios[0]["measures"]]
    compared = [label for label in labels if not sentences.is_unmoved(document, label)][:MOST_COMPARED]
    for label in compared:
        title = sentences.with_unit(label, scenarios[0]["measures"][label]["unit"])
        _print(title, tables.effects(effects[label]) if label in effects else tables.across_scenarios(document, label))
        if document["method"]["compare"] == "all_pairs" and len(scenarios) > 2:
            _print("", tables.pairs(document, label))
    rest = [label for label in labels if label not in compared]
    if rest and len(scenarios) <= MOST_SIDE_BY_SIDE and (all_measures or len(rest) <= MOST_COMPARED):
        _print("Other measures" if compared else "", tables.side_by_side(document, rest))
    elif rest:
        click.echo(f"\nThe report also has {some_of(rest)}.")


def _print(title: str, table: tables.Table) -> None:
    click.secho(f"\n{title}" if title else "", bold=True)
    print_table(table.headings, table.rows[:MOST_ROWS], table.numeric)
    if len(table.rows) > MOST_ROWS:
        click.echo(f"… and {len(table.rows) - MOST_ROWS:,} more in the report.")

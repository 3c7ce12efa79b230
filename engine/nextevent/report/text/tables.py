"""The tables of the results as text, for the terminal and the page alike."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from nextevent.document.measures import MeasureRecord, RangeRecord, SpreadRecord
from nextevent.document.model import GraphRecord
from nextevent.document.study import ComparisonRecord, Document, EffectRecord, LoadRecord, ScenarioRecord
from nextevent.report.text.figures import Estimated, Shown, beside, exists, figure, percent
from nextevent.report.text.sentences import amount, clock_unit, is_clear, labels_in_order, moment, with_unit
from nextevent.units import DAY


class Table(NamedTuple):
    """Columns with nothing in them are left out. Those named in `numeric` are aligned right."""

    headings: list[str]
    rows: list[list[str]]
    numeric: tuple[str, ...] = ()

    def trimmed(self) -> "Table":
        kept = [k for k in range(len(self.headings)) if any(row[k] for row in self.rows)]
        return Table([self.headings[k] for k in kept], [[row[k] for k in kept] for row in self.rows], self.numeric)


def _mark(measure: Estimated) -> str:
    return " (few seen)" if measure.get("few_seen") else " (rough)" if measure.get("rough") else ""


def _theory(measure: MeasureRecord) -> str:
    return figure(measure["exact"]["value"], 4) if "exact" in measure else ""


def _error(measure: MeasureRecord) -> str:
    relative = measure["relative_error"]
    return percent(relative, 2) if exists(relative) and relative else ""


def halving(scenario: ScenarioRecord) -> str:
    """It is about the same for every measure."""
    counts = [count for each in scenario["measures"].values() if (count := each["replications_to_halve"])]
    return f"To halve the ± would take about {max(counts):,} runs." if counts else ""


def estimates(document: Document, scenario: ScenarioRecord, labels: list[str] | None = None) -> Table:
    rows = []
    for label in scenario["measures"] if labels is None else labels:
        shown = Shown.of(measure := scenario["measures"][label])
        rows.append(
            [
                label,
                shown.mean,
                shown.half_width,
                shown.unit,
                shown.interval,
                _error(measure),
                measure["target"]["verdict"] if "target" in measure else "",
                shown.expectation,
                _theory(measure),
            ]
        )
    headings = [
        "measure",
        "estimate",
        "±",
        "unit",
        f"{percent(document['confidence'])} interval",
        "error",
        "target",
        "expected",
        "in theory",
    ]
    return Table(headings, rows, ("estimate", "±", "error", "in theory")).trimmed()


def _verdict(row: ComparisonRecord) -> str:
    if not exists(row["difference"]) or not exists(row["half_width"]):
        return ""
    if row["difference"] == row["half_width"] == 0:
        return "same in each run"
    if row.get("few_seen"):
        return "too few seen"
    return ("higher" if row["difference"] > 0 else "lower") if is_clear(row) else "unclear"


def across_scenarios(document: Document, label: str) -> Table:
    """One measure, with each scenario's difference from the first."""
    first = document["scenarios"][0]["name"]
    against = {row["b"]: row for row in document["comparisons"] if row["measure"] == label and row["a"] == first}
    rows = []
    for scenario in (each for each in document["scenarios"] if label in each["measures"]):
        measure, row = scenario["measures"][label], against.get(scenario["name"])
        shown, difference = Shown.of(measure), [amount(row, "difference"), _verdict(row)] if row else ["", ""]
        rows.append(
            [
                scenario["name"],
                shown.mean,
                shown.half_width or shown.margin,
                f"{_error(measure)}{_mark(measure)}".strip(),
                *difference,
                measure["target"]["verdict"] if "target" in measure else "",
                shown.expectation,
                _theory(measure),
            ]
        )
    headings = [
        "scenario",
        "estimate",
        "±",
        "error",
        "against the first",
        "verdict",
        "target",
        "expected",
        "in theory",
    ]
    return Table(headings, rows, (*headings[1:5], "in theory")).trimmed()


def side_by_side(document: Document, labels: list[str]) -> Table:
    scenarios = document["scenarios"]
    rows = [
        [label, *(amount(each["measures"][label]) if label in each["measures"] else "" for each in scenarios)]
        for label in labels
    ]
    return Table(["measure", *(each["name"] for each in scenarios)], rows)


def pairs(document: Document, label: str) -> Table:
    found = (row for row in document["comparisons"] if row["measure"] == label)
    rows = [[row["b"], row["a"], amount(row, "difference"), _verdict(row)] for row in found]
    return Table(["scenario", "against", "difference", "verdict"], rows, ("difference",)).trimmed()


def effects(found: list[EffectRecord]) -> Table:
    rows = [
        [e["name"], ", ".join(e["aliases"]), amount(e, "effect"), ("clear" if is_clear(e, "effect") else "")]
        for e in found
    ]
    return Table(
        ["factor", "confused with", "effect, low to high", "verdict"], rows, ("effect, low to high",)
    ).trimmed()


def in_period(by_period: Mapping[str, Any], index: int) -> Estimated:
    return {key: values[index] for key, values in by_period.items()}


def loads(found: Mapping[str, list[LoadRecord]]) -> Table:
    """`found` is by scenario."""
    blocks = dict.fromkeys(load["block"] for each in found.values() for load in each)
    shown = [
        {load["block"]: ("up to " if load["at_most"] else "") + percent(load["load"], 3) for load in each}
        for each in found.values()
    ]
    headings = list(found) if len(found) > 1 else ["load"]
    return Table(
        ["block", *headings], [[block, *(each.get(block, "") for each in shown)] for block in blocks], tuple(headings)
    )


def by_period(document: Document, most: int | None = None) -> Table:
    periods = document["scenarios"][0]["periods"]
    assert periods
    labels = [label for label in labels_in_order(document) if label in periods["measures"]][:most]
    days = periods["starts"][-1] * (clock_unit(document) or 0) >= DAY

    def cell(label: str, index: int) -> str:
        found = in_period(periods["measures"][label], index)
        return amount(found) + (" *" if found.get("few_seen") and exists(found["mean"]) else "")

    rows = [
        [moment(document, start, with_day=days), *(cell(label, index) for label in labels)]
        for index, start in enumerate(periods["starts"])
    ]
    headings = [with_unit(label, document["scenarios"][0]["measures"][label]["unit"]) for label in labels]
    return Table(["period from", *headings], rows, tuple(headings))


def edges(graph: GraphRecord) -> Table:
    rows = [[e["source"], e["kind"], e["target"], e.get("after") or "", e.get("if") or ""] for e in graph["edges"]]
    return Table(["from", "", "to", "after", "if"], rows)


def distribution(found: SpreadRecord) -> Table:
    def row(name: str, interval: RangeRecord) -> list[str]:
        estimate, ends = interval["estimate"], (interval["low"], interval["high"])
        reach = max((abs(end - estimate) for end in ends if exists(end) and exists(estimate)), default=None)
        low, high = (beside(end, reach) if exists(end) else "?" for end in ends)
        return [name, beside(estimate, reach), f"{low} to {high}"]

    rows = [row(f"{percent(float(share))} of runs are below", each) for share, each in found["quantiles"].items()]
    rows += [row("variance", found["variance"]), row("skewness", found["skewness"])]
    return Table(["", "estimate", "interval"], rows, ("estimate", "interval"))

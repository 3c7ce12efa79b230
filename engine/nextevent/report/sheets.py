"""Results as CSV and xlsx. Text stays text: no cell can become a formula."""

import csv
import io
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from nextevent.document.optimum import StaffingRecord
from nextevent.document.study import Document
from nextevent.report.text import decision
from nextevent.report.text.sentences import all_effects, moment

Table = Iterable[Sequence[Any]]

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")
_ESTIMATE = (
    "mean",
    "half_width",
    "relative_error",
    "n",
    "missing",
    "replications_to_halve",
    "unit",
    "expect",
    "low",
    "high",
    "pooled",
    "few_seen",
)
_COMPARISON = ("measure", "a", "b", "difference", "half_width", "confidence", "method", "variance_saved")


def _changed(results: Document) -> list[str]:
    return list(dict.fromkeys(name for scenario in results["scenarios"] for name in scenario["changed"]))


def estimates(results: Document) -> Iterator[list[Any]]:
    changed = _changed(results)
    mark = ["partial"] if results["partial"] else []
    yield ["scenario", *changed, "measure", *_ESTIMATE, *mark]
    for scenario in results["scenarios"]:
        values = [scenario["parameters"].get(name) for name in changed]
        for label, measure in scenario["measures"].items():
            yield [scenario["name"], *values, label, *map(measure.get, _ESTIMATE), *mark]


def comparisons(results: Document) -> Iterator[list[Any]]:
    yield list(_COMPARISON)
    yield from (list(map(row.get, _COMPARISON)) for row in results["comparisons"])


def values(results: Document) -> Iterator[list[Any]]:
    labels = list(dict.fromkeys(label for scenario in results["scenarios"] for label in scenario["measures"]))
    yield ["scenario", "replication" if results["method"]["name"] == "replications" else "batch", *labels]
    for scenario in results["scenarios"]:
        measures = scenario["measures"]
        columns = (measures[label]["values"] if label in measures else () for label in labels)
        yield from ([scenario["name"], number, *row] for number, row in enumerate(zip_longest(*columns), start=1))


def periods(results: Document) -> Iterator[list[Any]]:
    has_clock = results["model"]["clock"]
    yield ["scenario", "measure", "period starts", "mean", "half_width", *(["clock"] if has_clock else [])]
    for scenario in results["scenarios"]:
        if not scenario["periods"]:
            continue
        for label, found in scenario["periods"]["measures"].items():
            rows = zip(scenario["periods"]["starts"], found["mean"], found["half_width"], strict=True)
            for row in rows:
                clock = [moment(results, row[0])] if has_clock else []
                yield [scenario["name"], label, *row, *clock]


def effects(results: Document) -> Iterator[list[Any]]:
    yield ["measure", "effect of", "confused with", "effect", "half_width"]
    for label, found in all_effects(results).items():
        yield from ([label, e["name"], ", ".join(e["aliases"]), e["effect"], e["half_width"]] for e in found)


def about(results: Document) -> Iterator[list[Any]]:
    yield ["about", results["model"]["title"]]
    yield from ([key, str(results[key])] for key in ("version", "seed", "generator", "confidence"))
    yield from (["setting", setting] for setting in results["model"]["settings"])
    yield from (["warning", f"{each['message']}. {each['hint']}"] for each in results["failures"] + results["warnings"])


def calendar(found: StaffingRecord, results: Document) -> Iterator[list[Any]]:
    """As a calendar's `file` reads it."""
    changes = [
        part.rpartition(": ") for part in found["calendar"].strip("{}").split(", ") if not part.startswith("every")
    ]
    is_plain = ":" not in changes[0][0]
    yield [f"time ({results['model']['time_unit'] or 'since the start'})" if is_plain else "time", found["block"]]
    yield from ([float(time) if is_plain else time, int(count)] for time, _, count in changes)


def decided(results: Document) -> dict[str, Table]:
    optimum = results.get("optimum")
    if not optimum:
        return {}
    if "staffing" not in optimum:
        return {"Chosen": [["parameter", "value"], *optimum["values"].items()]}
    found, roster = optimum["staffing"], decision.roster(optimum["staffing"], results)
    needs = (
        [decision.time_of(results, each["start"]), each["busy"], each["needs"], each["on_duty"]]
        for each in found["periods"]
    )
    shifts = ([*row[:-2], int(row[-2]), float(row[-1].replace(",", ""))] for row in roster.rows)
    tables: dict[str, Table] = {"Calendar": calendar(found, results)}
    tables |= {"Roster": [roster.headings, *shifts]} if found["roster"] else {}
    return tables | {"Needs": [["period from", "work", "needs", "on duty"], *needs]}


def all_tables(results: Document) -> dict[str, Table]:
    tables: dict[str, Table] = {"Estimates": estimates(results), **decided(results)}
    tables |= {"Comparisons": comparisons(results)} if results["comparisons"] else {}
    tables |= {"Effects": effects(results)} if all_effects(results) else {}
    tables |= {"Periods": periods(results)} if results["scenarios"][0]["periods"] else {}
    return tables | {"Values": values(results), "About": about(results)}


def _plain(cell: Any) -> Any:
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < 1e15 else cell if math.isfinite(cell) else str(cell)
    return cell if cell is None or isinstance(cell, int | str) else str(cell)


def csv_text(table: Table) -> str:
    """An apostrophe goes before text that a spreadsheet would work out. A mark at the start tells it of UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(
        [
            f"'{cell}" if isinstance(cell, str) and cell.lstrip(" ").startswith(_STARTS_A_FORMULA) else _plain(cell)
            for cell in row
        ]
        for row in table
    )
    return text.getvalue() if text.getvalue().isascii() else "\ufeff" + text.getvalue()


def workbook(tables: Mapping[str, Table]) -> bytes:
    from nextevent.report.workbook import workbook_bytes

    return workbook_bytes({name: ([*map(_plain, row)] for row in table) for name, table in tables.items()})

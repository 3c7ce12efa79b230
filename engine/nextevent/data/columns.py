"""Observations as the lists that a model uses: in step with each other, and in its unit of time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from pathlib import Path

import numpy as np

from nextevent.analysis.arrays import Numbers
from nextevent.data import times
from nextevent.data.cells import NUMBERS, TIMESTAMPS
from nextevent.data.gaps import Gaps, gaps_of
from nextevent.data.observations import Observations, observe
from nextevent.data.vocabulary import unit_named_in
from nextevent.language.model import Reading
from nextevent.language.problems import Problem, refusal
from nextevent.language.source import Span
from nextevent.units import DAY, seconds_in


@dataclass(frozen=True)
class DataColumn:
    """`unit` is the unit of time that the values were converted to, if they were.

    `weekday` is that of the first timestamp, from 0 for Monday, if they were moved to the start of the clock.
    """

    name: str
    values: Numbers
    unit: str
    digest: str
    warnings: tuple[Problem, ...]
    gaps: Gaps | None = None
    weekday: int | None = None


@dataclass(frozen=True)
class Request:
    found: Observations
    reading: Reading
    span: Span
    in_step: bool = False


def read_column(path: Path, reading: Reading, span: Span) -> DataColumn:
    return columns_of({"": Request(observe(path, reading, span), reading, span)})[""]


def columns_of(requests: dict[str, Request]) -> dict[str, DataColumn]:
    tables: dict[object, dict[str, Request]] = defaultdict(dict)
    for name, each in requests.items():
        is_joined = each.in_step and each.found.column is not None
        tables[(each.found.digest, each.found.grid.sheet, each.reading.where) if is_joined else name][name] = each
    columns = {}
    for table in tables.values():
        found = _in_step(list(table.values()))
        first = min((each.values.min() for each in found if each.kind == TIMESTAMPS), default=0.0)
        for (name, request), own in zip(table.items(), found, strict=True):
            columns[name] = _column(own, request.reading, request.span, first)
    return {name: columns[name] for name in requests}


def _in_step(requests: list[Request]) -> list[Observations]:
    """A row that one column lacks is left out of all. A column may end before another."""
    found = [each.found for each in requests]
    if len(found) > 1:
        everywhere = reduce(np.union1d, (each.rows for each in found))
        holes = np.concatenate([np.setdiff1d(everywhere[everywhere < each.rows[-1]], each.rows) for each in found])
        found = list(_without(holes, requests))
    timed = (
        own
        for own, each in zip(found, requests, strict=True)
        if own.kind == TIMESTAMPS and each.reading.take != "values"
    )
    if (leader := next(timed, None)) is None or not (backwards := np.diff(leader.values) < 0).any():
        return found
    is_newest_first = (np.diff(leader.values) <= 0).all()
    warning = Problem("sorted-times", leader.span(1 + int(backwards.argmax())), {"where": leader.where})
    moments = np.full(max(each.rows[-1] for each in found) + 1, np.inf)
    moments[leader.rows] = leader.values
    return [
        each.only(
            np.argsort(moments[each.rows], kind="stable"),
            *([warning] if each is leader and not is_newest_first else []),
        )
        for each in found
    ]


def _without(holes: "np.typing.NDArray[np.int_]", requests: Iterable[Request]) -> Iterator[Observations]:
    for request in requests:
        found = request.found
        is_hole = np.isin(found.rows, holes)
        if np.count_nonzero(~is_hole) < 1 + (request.reading.take == "gaps"):
            raise refusal("no-values", request.span, where=f"{found.where}, kept in step with the others,")
        warnings = found.left_out(np.flatnonzero(is_hole), "to keep it in step with another column")
        yield found.only(np.flatnonzero(~is_hole), *warnings)


def _column(found: Observations, reading: Reading, span: Span, first: float) -> DataColumn:
    values, warnings, gaps, weekday = found.values, list(found.warnings), None, None
    if reading.take == "gaps":
        gaps = gaps_of(found)
        values = gaps.values
        warnings += gaps.warnings
    elif reading.take == "times" and found.kind == TIMESTAMPS:
        values = values - (times.midnight_of(reading.first_day) if reading.first_day else first // DAY * DAY)
        weekday = None if reading.first_day else times.day_of(first).weekday()
    wanted = seconds_in(reading.time_unit) or 1.0
    if found.are_times:
        values = values / wanted if found.kind != NUMBERS else values
    elif reading.convert == "true":
        values = values * _own_unit(found, reading, span) / wanted
    elif not reading.convert:
        warnings += _other_unit(found, reading, span)
    unit = reading.time_unit if found.are_times or reading.convert == "true" else ""
    return DataColumn(found.name, values, unit, found.digest, tuple(warnings), gaps, weekday)


def _own_unit(found: Observations, reading: Reading, span: Span) -> float:
    if not (own := seconds_in(reading.unit or unit_named_in(found.name))):
        raise refusal("no-unit-to-convert", span, column=found.name)
    if not seconds_in(reading.time_unit):
        raise refusal("needs-time-unit", found.span(0))
    return own


def _other_unit(found: Observations, reading: Reading, span: Span) -> Iterator[Problem]:
    unit = reading.unit or unit_named_in(found.name)
    own, wanted = seconds_in(unit), seconds_in(reading.time_unit)
    if own and wanted and own != wanted:
        yield Problem("other-time-unit", span, {"column": found.name, "unit": unit, "model_unit": reading.time_unit})

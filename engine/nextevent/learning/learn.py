"""The whole of `nextevent learn`: read, fit to the earlier days, check against the later, and fit to all."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from nextevent.document.learning import CheckRecord, LearningRecord
from nextevent.document.study import FORMAT, problem_record
from nextevent.experiment.planning.study import study_of
from nextevent.experiment.running.execution import Execution
from nextevent.language.model import Reading
from nextevent.language.problems import Problem, RunError, refusal
from nextevent.language.source import Source, Span
from nextevent.language.yaml.text import clean_source, named_file
from nextevent.learning.checking import check
from nextevent.learning.counts import model_of_counts, read_counts
from nextevent.learning.draft import Draft
from nextevent.learning.ends import ends_of
from nextevent.learning.model import Learnt, model_of
from nextevent.learning.reading.roles import MOMENTS, guess
from nextevent.learning.reading.rows import FEWEST_CASES, Rows
from nextevent.learning.reading.table import Column, read_log
from nextevent.learning.visits import Visits
from nextevent.units import DAY
from nextevent.wording import counted, quoted

SHARE_HELD_OUT = 0.2


@dataclass(frozen=True)
class Options:
    """`columns` overrule the guesses. `unit` is that of plain numbers, and `lost` the outcomes of those not served."""

    reading: Reading = field(default_factory=Reading)
    columns: Mapping[str, str] = field(default_factory=dict)
    unit: str = ""
    lost: tuple[str, ...] = ()


def learn(path: Path, options: Options, execution: Execution) -> tuple[LearningRecord, list[Problem]]:
    span = Source(str(path), "").span()
    columns = read_log(named_file(str(path), span), options.reading)
    roles = _roles(columns, options, span)
    reader = Rows(roles, options.unit, options.lost)
    counts = read_counts(reader) if "count" in roles else None
    visits = counts.spread() if counts else reader.visits()

    def fitted(before: float) -> Learnt:
        """To what came before that moment."""
        draft = Draft(path.name.partition(".")[0].replace("_", " ").capitalize(), assumptions=list(reader.assumptions))
        draft.description = f"Learnt from {counted(reader.count, 'row')} of {path.name}."
        if not reader.is_dated:
            draft.assume("The log has no dates. Its first day is taken for a Monday.")
        if counts:
            return model_of_counts(counts.only(counts.start < before), draft, span)
        return model_of(visits.of_cases(visits.arrivals < before), draft, span)

    with np.errstate(all="ignore"):
        learnt, warnings = fitted(np.inf), [*reader.warnings, *(() if counts else _cut_off(visits, span))]
        text = learnt.draft.text()
        study_of(clean_source("model.yaml", text))
        checked = _checked(visits, learnt, fitted, execution, warnings, has_cases=not counts)
    record: LearningRecord = {
        "format": FORMAT,
        "file": path.name,
        "rows": reader.count,
        "cases": len(visits.firsts),
        "columns": {role: each.heading for role, each in sorted(roles.items(), key=lambda pair: pair[1].place)},
        "unused": [each.heading for each in columns if each.sample and each not in roles.values()],
        "time_unit": learnt.draft.time_unit,
        "is_daily": learnt.rhythm.is_daily,
        "assumptions": learnt.draft.assumptions,
        "model": text,
        "check": checked,
        "warnings": [problem_record(each) for each in warnings],
    }
    return record, warnings


def _roles(columns: list[Column], options: Options, span: Span) -> dict[str, Column]:
    roles = guess(columns, options.columns)
    has_a_length = (
        len(roles.keys() & {*MOMENTS, "duration", "lifecycle", "count"}) > 1 or {"activity", "end"} <= roles.keys()
    )
    if roles.keys().isdisjoint(MOMENTS) or not has_a_length:
        found = ", ".join(f"`{each.heading}` as the {role}" for role, each in roles.items()) or "none"
        raise refusal("not-a-log", span, found=found, known=quoted(each.heading for each in columns))
    return roles


def _cut_off(visits: Visits, span: Span) -> Iterator[Problem]:
    ends = ends_of(visits)
    for cases, how in (
        (ends.began_before, "began before the log did"),
        (ends.unfinished, "had not finished when the log ended"),
    ):
        if cases.any():
            yield Problem(
                "cases-cut-off",
                span,
                {"count": counted(int(cases.sum()), "case"), "how": how, "aside": f"{(~ends.whole).sum():,}"},
            )


def _checked(
    visits: Visits,
    whole: Learnt,
    fitted: Callable[[float], Learnt],
    execution: Execution,
    warnings: list[Problem],
    *,
    has_cases: bool,
) -> CheckRecord | None:
    """Whole days are held out, and whole weeks of a long log."""
    opens = whole.rhythm.opens * whole.rhythm.is_daily
    days = np.unique((visits.arrivals - opens) // DAY)
    if len(days) < 3:
        return None
    length = (days[-1] - days[0] + 1) * SHARE_HELD_OUT
    first = days[-1] + 1 - (round(length / 7) * 7 if length > 4 else max(1, round(length)))
    held_out = visits.arrivals >= first * DAY + opens
    if min(held_out.sum(), (~held_out).sum()) < FEWEST_CASES:
        return None
    try:
        return check(fitted(first * DAY + opens), visits, held_out, execution, has_cases=has_cases)
    except RunError as error:
        warnings.append(Problem("check-failed", error.problems[0].span, {"reason": error.problems[0].message}))
        return None

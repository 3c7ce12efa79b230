"""The main estimates as sentences, for a reader who looks at no table."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from nextevent.document.measures import MeasureRecord
from nextevent.document.optimum import MET, TOO_CLOSE
from nextevent.document.study import Document, ScenarioRecord
from nextevent.report.text import input_error
from nextevent.report.text.figures import Estimated, Shown, beside, exists, figure, percent
from nextevent.report.text.readable import subject_of
from nextevent.report.text.sentences import (
    MOST_HEADLINES,
    amount,
    is_clear,
    is_of_all_runs,
    is_unmoved,
    main_labels,
    pooled_instead,
)
from nextevent.wording import some_of

MOST_TILES = 4


class Finding(NamedTuple):
    """Reads as one sentence: the subject, a colon, the answer and the rest."""

    label: str
    subject: str
    answer: str
    rest: str = ""
    verdict: str = ""
    target: str = ""


def headlines(document: Document, most: int | None = MOST_HEADLINES) -> Iterator[Finding]:
    scenarios = document["scenarios"]
    for label in main_labels(document, most):
        found = [
            (each["measures"][label], each["name"])
            for each in scenarios
            if label in each["measures"] and exists(each["measures"][label]["mean"])
        ]
        rows = [row for row in document["comparisons"] if row["measure"] == label and exists(row["difference"])]
        if not found:
            continue
        if len(found) == 1 or is_unmoved(document, label):
            place = "every scenario" if len(found) > 1 else f"`{found[0][1]}`"
            where = f" in {place}" if len(found) > 1 or len(scenarios) > 1 else ""
            answer, rest = _single(found[0][0], where, document)
        elif len(scenarios) == 2 and rows:
            answer, rest = _difference(rows[0], found[0][0], found[1][0], _basis(found[0][0], document))
        else:
            (low, lowest), (high, highest) = (pick(found, key=lambda pair: pair[0]["mean"] or 0) for pick in (min, max))
            answer = f"from {Shown.of(low).mean} to {_with_unit(high)}"
            rest = f"{_basis(high, document)}. It is lowest in `{lowest}` ({_margin(low)})"
            rest += f" and highest in `{highest}` ({_margin(high)})."
        yield Finding(
            label,
            label if "label" in found[0][0] else subject_of(label, found[0][0]),
            answer,
            rest,
            *_against_target(found, len(scenarios)),
        )


def leading(document: Document) -> list[Finding]:
    """The few for the first screen: targets and goals, the model's own measures, the whole stay, and the worst."""
    measures, goals = (
        document["scenarios"][0]["measures"],
        document["selection"]["goals"] if document["selection"] else (),
    )
    types = {each["name"]: each["type"] for each in document["model"]["blocks"]} | {"exit": "exit", "total": "total"}

    def place(found: Finding) -> tuple[bool, bool, int, float]:
        measure: Estimated = measures[found.label]
        block = max((each for each in types if measure["label"].startswith(f"{each}_")), key=len, default="")
        part = measure["label"].removeprefix(f"{block}_")
        kind = (
            0
            if not block
            else 1
            if types[block] == "exit" or "cost" in part
            else 3
            if part in ("overrun", "utilisation")
            else 2
        )
        is_slight = bool(block) and (not measure["mean"] or ("share" in part and measure["mean"] < 1))
        size = (measure["mean"] or 0) / measure["factor"] if block and part == "mean_wait" else math.inf
        return (
            not (found.verdict or found.label in goals),
            is_unmoved(document, found.label),
            kind + 2 * is_slight,
            -size,
        )

    return [_as_tile(each, document) for each in sorted(headlines(document, most=None), key=place)[:MOST_TILES]]


def featured(document: Document) -> ScenarioRecord | None:
    """The choice, the best, the second of two, or the only one."""
    scenarios, selection = document["scenarios"], document["selection"]
    best = selection["best"] if selection and len(selection["goals"]) == 1 and not selection.get("few_seen") else []
    if document.get("optimum") or best:
        return next(each for each in scenarios if each["name"] in best[:1] or not best)
    return scenarios[-1] if len(scenarios) <= 2 else None


def _as_tile(found: Finding, document: Document) -> Finding:
    """The featured scenario's figure to three digits at most, and below it the interval or the change."""
    scenario, first = featured(document), document["scenarios"][0]
    measure = scenario["measures"].get(found.label) if scenario else None
    if not (scenario and measure and exists(measure["mean"])):
        return found._replace(rest=_as_sentence(found.rest))
    other = document["scenarios"][-1] if scenario is first and document.get("optimum") else first
    rows = (row for row in document["comparisons"] if row["measure"] == found.label and exists(row["difference"]))
    row = next((row for row in rows if {row["a"], row["b"]} == {scenario["name"], other["name"]}), None)
    rest = _as_sentence(_single(measure, "", document)[1])
    if row and not is_unmoved(document, found.label):
        size = amount(
            {**row, "difference": abs(row["difference"] or 0)}, "difference", measure["unit"].replace("%", "points")
        )
        is_higher = ((row["difference"] or 0) > 0) == (row["b"] == scenario["name"])
        change = f"{size} {'higher' if is_higher else 'lower'} than in" if is_clear(row) else "no clear change from"
        rest = f"In `{scenario['name']}` ({_margin(measure)}): {change} `{other['name']}`."
    room = min(abs(measure["mean"]), 10 * (100 - measure["mean"]) if measure["unit"] == "%" else 100, 100)
    coarse = measure["half_width"] and max(measure["half_width"], room / 10)
    answer = f"{beside(measure['mean'], coarse)} {measure['unit']}".rstrip().replace(" %", "%")
    verdict, target = _against_target([(measure, "")], 1)
    return found._replace(answer=answer, rest=rest, verdict=verdict, target=target)


def _as_sentence(rest: str) -> str:
    rest = rest.lstrip("., ")
    return rest[:1].upper() + rest[1:]


def _against_target(found: list[tuple[MeasureRecord, str]], scenarios: int) -> tuple[str, str]:
    aims = [(each["target"], name) for each, name in found if "target" in each]
    if not aims:
        return "", ""
    aim, unit, met = aims[0][0], found[0][0]["unit"], [name for each, name in aims if each["verdict"] == MET]
    bound = f"{figure(aim['bound'], 4)} {unit}".replace(" %", "%").strip()
    wanted = f"Target of {bound} or {'more' if aim['at_least'] else 'less'}"
    if scenarios > 1 and len({each["verdict"] for each, _ in aims}) > 1:
        return TOO_CLOSE, f"{wanted}: " + (f"met in {some_of(met)}" if met else "not shown to be met in any scenario")
    return aim["verdict"], f"{wanted}: {aim['verdict']}"


def _basis(measure: Estimated, document: Document) -> str:
    """What the figure is an average of."""
    if measure["n"] < 2 or measure.get("certain") or document["method"]["name"] != "replications":
        return ""
    return ", over all runs together" if is_of_all_runs(measure) else ", in an average run"


def _with_unit(measure: Estimated) -> str:
    return f"{Shown.of(measure).mean} {measure['unit']}".rstrip().replace(" %", "%")


def _margin(measure: Estimated) -> str:
    shown = Shown.of(measure)
    return f"± {shown.half_width}" if shown.half_width else shown.interval


def _certainty(measure: Estimated, level: str) -> str:
    shown, runs = Shown.of(measure), measure["n"]
    if shown.ends:
        sign = "%" if shown.unit == "%" else ""
        doubt = ", though this rests on few occurrences or none" if measure.get("few_seen") else ""
        doubt = " (rough)" if measure["rough"] else doubt
        return f"With {level} confidence, the true figure is {shown.ends}{sign}{doubt}."
    if measure["half_width"] != 0:
        return "One run gives no interval."
    if measure.get("certain"):
        return "Nothing random affects it."
    if measure.get("high") is not None:
        return f"With {level} confidence, that is the true figure."
    return f"It was the same in all {runs:,} runs, which does not show that it always is."


def _single(measure: Estimated, where: str, document: Document) -> tuple[str, str]:
    shown = Shown.of(measure)
    rest = f"{where}{_basis(measure, document)}. {_certainty(measure, percent(document['confidence']))}"
    if both := measure.get("with_inputs"):
        rest += f" With the inputs' own error, {input_error.ends(both)}{'%' if shown.unit == '%' else ''}."
    if (pooled := pooled_instead(measure)) is not None:
        rest += f" Over all runs together it is {_with_unit({**measure, 'mean': pooled})}."
    if exact := measure.get("exact"):
        value = f"{figure(exact['value'], 4)}{'%' if shown.unit == '%' else ''}"
        rest += f" In the long run, theory gives {value} ({exact['formula']})."
    if shown.agrees is not None:
        outside = "lies OUTSIDE that: by chance, or from a mistake. More runs will tell."
        rest += f" The expected {shown.expected} {'agrees with that.' if shown.agrees else outside}"
    return _with_unit(measure), rest


def _difference(row: Estimated, first: Estimated, second: Estimated, basis: str) -> tuple[str, str]:
    both, unit = f"{Shown.of(second).mean} against {_with_unit(first)}{basis}", first["unit"].replace("%", "points")
    if not is_clear(row):
        gap = amount(row, "difference", unit)
        return "no clear difference", f" between `{row['b']}` and `{row['a']}`: {both}, a gap of {gap}."
    size = amount({**row, "difference": abs(row["difference"])}, "difference", unit)
    return f"{size} {'higher' if row['difference'] > 0 else 'lower'}", f" in `{row['b']}` than in `{row['a']}`: {both}."

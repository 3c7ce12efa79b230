"""The main estimates as sentences, for a reader who looks at no table."""

from collections.abc import Iterator
from typing import NamedTuple

from nextevent.document.study import Document
from nextevent.report.figures import Estimated, Shown, exists, figure, percent
from nextevent.report.sentences import amount, is_clear, is_of_all_runs, is_unmoved, main_labels, pooled_instead

_SCALED = ("mean", "difference", "half_width", "low", "high", "expect", "mean_of_runs", "pooled_mean")


class Finding(NamedTuple):
    """Reads as one sentence: the subject, a colon, the answer and the rest."""

    label: str
    subject: str
    answer: str
    rest: str = ""


def subject_of(label: str, measure: Estimated) -> str:
    member = label.partition("[")[2].removesuffix("]")
    name = label.partition("[")[0].replace("_", " ")
    plain = name[0].upper() + name[1:] if len(name) > 3 and name.islower() else name
    return str(measure["description"].rstrip(".") or plain) + f" ({member})" * bool(member)


def headlines(document: Document) -> Iterator[Finding]:
    scenarios = document["scenarios"]
    for label in main_labels(document):
        found = [
            (_readable(each["measures"][label], each["measures"][label]), each["name"])
            for each in scenarios
            if label in each["measures"] and exists(each["measures"][label]["mean"])
        ]
        rows = [row for row in document["comparisons"] if row["measure"] == label and exists(row["difference"])]
        if not found:
            continue
        if len(found) == 1 or is_unmoved(document, label):
            where = " in every scenario" if len(found) > 1 else f" in `{found[0][1]}`" * (len(scenarios) > 1)
            answer, rest = _single(found[0][0], where, document)
        elif len(scenarios) == 2 and rows:
            row = _readable(rows[0], scenarios[0]["measures"][label])
            answer, rest = _difference(row, found[0][0], found[1][0], _basis(found[0][0], document))
        else:
            (low, lowest), (high, highest) = (pick(found, key=lambda pair: pair[0]["mean"]) for pick in (min, max))
            answer = f"from {Shown.of(low).mean} to {_with_unit(high)}"
            rest = f"{_basis(high, document)}. It is lowest in `{lowest}` ({_margin(low)})"
            rest += f" and highest in `{highest}` ({_margin(high)})."
        yield Finding(label, subject_of(label, found[0][0]), answer, rest)


def _readable(entry: Estimated, measure: Estimated) -> Estimated:
    """What is described as a share is given in per cent."""
    if measure["unit"] or not measure["description"].casefold().startswith(("share ", "the share ")):
        return entry
    scaled = {key: 100 * entry[key] for key in _SCALED if exists(entry.get(key))}
    if "exact" in entry:
        scaled["exact"] = {**entry["exact"], "value": 100 * entry["exact"]["value"]}
    return {**entry, **scaled, "unit": "%"}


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

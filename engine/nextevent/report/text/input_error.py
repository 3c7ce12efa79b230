"""What the limited data behind the inputs do to the intervals, in words."""

import math
from collections.abc import Iterator

from nextevent.document.measures import WithInputsRecord
from nextevent.document.study import Document
from nextevent.report.text.figures import beside, exists, percent
from nextevent.wording import counted, some_of

MOST_TOLD = 3
LEADING_SHARE = 0.4


def ends(found: WithInputsRecord) -> str:
    arm = (found["high"] - found["low"]) / 2
    return f"{beside(found['low'], arm)} to {beside(found['high'], arm)}"


def sentences(document: Document, labels: list[str]) -> Iterator[str]:
    """Of the measures whose intervals it widens the most."""
    if not (how := document["method"].get("input_error")):
        return
    measures = document["scenarios"][0]["measures"]
    found = {label: measures[label]["with_inputs"] for label in labels if "with_inputs" in measures[label]}
    widest = sorted(found, key=lambda k: -(found[k]["high"] - found[k]["low"]) / (abs(measures[k]["mean"] or 0) or 1))
    for label in widest[:MOST_TOLD]:
        name, share = max(found[label]["shares"].items(), key=lambda pair: pair[1])
        source = f"`{name}`, which rests on {counted(how['observations'][name], 'observation')}"
        cause = (
            f"{percent(share, 2)} of that doubt is from {source}"
            if len(how["observations"]) > 1
            else f"The doubt is in {source}"
        )
        advice = f" {cause}: more of those would help most." if share >= LEADING_SHARE else ""
        span = f"{ends(found[label])} {measures[label]['unit']}".strip().replace(" %", "%")
        yield f"Allowing for the limited data behind the inputs, `{label}` may be from {span}.{advice}"
    for row in document["comparisons"]:
        both = row.get("with_inputs")
        seemed_clear = exists(row["difference"]) and abs(row["difference"]) > (row["half_width"] or math.inf)
        if both and row["measure"] in labels and seemed_clear and both["low"] < 0 < both["high"]:
            yield f"With that doubt, it is not clear how `{row['b']}` changes `{row['measure']}` ({ends(both)})."


def method(document: Document) -> Iterator[str]:
    if how := document["method"].get("input_error"):
        left_out = f" It leaves out {some_of(how['left_out'])}, whose order counts." if how["left_out"] else ""
        yield (
            f"For the inputs' error, the study was run again on {how['worlds']} resamples of "
            f"{some_of(list(how['observations']))}, with {counted(how['replications'], 'replication')} each.{left_out}"
        )

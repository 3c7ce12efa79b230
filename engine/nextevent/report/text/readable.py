"""The results as a person would say them: names in words, shares in per cent, and times and rates in a handy unit."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple, cast

from markupsafe import Markup

from nextevent.document.study import Document
from nextevent.report.text.figures import Estimated, exists, figure
from nextevent.units import DAY, HOUR, MINUTE, WEEK, seconds_in

MOST_VALUES = 600
# Each unit of time, with the range in which it is handy.
_TIMES = {
    "ms": (0.001, 0.1, 2000),
    "seconds": (1, 0.1, 200),
    "minutes": (MINUTE, 1, 200),
    "hours": (HOUR, 1, 72),
    "days": (DAY, 1, 1e9),
}
_RATES = {"a second": 1.0, "a minute": MINUTE, "an hour": HOUR, "a day": DAY, "a week": WEEK}
_AMOUNTS = {"mean", "difference", "effect", "half_width", "low", "high", "expect", "mean_of_runs", "pooled_mean"}
_AMOUNTS |= {"values", "value", "bound", "estimate", "edges", "x"}
_SHARES = re.compile(r"utili[sz]ation|share|fraction")
_LEVELS = {"line": "Number waiting", "busy": "Number busy", "present": "Number inside", "servers": "Servers on duty"}
_LEVELS |= {
    "size": "Number on duty",
    "per_hour": "Arrivals an hour",
    "down": "Number broken",
    "time": "Time to get here",
}


class Scale(NamedTuple):
    factor: float
    unit: str


def scale_for(size: float, unit: str, *, is_share: bool = False) -> Scale:
    if is_share and not unit:
        return Scale(100, "%")
    if unit.startswith("per ") and (seconds := seconds_in(unit.removeprefix("per "))):
        spans = [(name, span) for name, span in _RATES.items() if span >= seconds and (span <= DAY or span == seconds)]
        name, span = next((each for each in spans if size * each[1] / seconds >= 2), spans[-1] if size else spans[0])
        return Scale(span / seconds, name)
    if unit in _TIMES and size and not _TIMES[unit][1] <= size < _TIMES[unit][2]:
        seconds = size * _TIMES[unit][0]
        name = next((name for name, (own, _, most) in _TIMES.items() if own >= 1 and seconds / own < most), "days")
        return Scale(_TIMES[unit][0] / _TIMES[name][0], name)
    return Scale(1, unit)


def spaced(name: str) -> str:
    return name.replace("_", " ")


def sentence_case(name: str) -> str:
    words = spaced(name)
    return words[0].upper() + words[1:] if len(words) > 2 and words.islower() else words


def subject_of(label: str, measure: Estimated, blocks: Collection[str] = ()) -> str:
    name, _, member = label.removesuffix("]").partition("[")
    about = re.sub(r"\w+", lambda word: spaced(word[0]) if word[0] in blocks else word[0], measure["description"])
    return str(about.rstrip(".") or sentence_case(name)) + (f" ({spaced(member)})" if member else "")


def level_in_words(label: str, blocks: Collection[str]) -> str:
    """Of a queue, a variable or a tally."""
    inner = re.fullmatch(r"size\((.*)\)", label)
    name, _, member = (inner[1] if inner else label).removesuffix("]").partition("[")
    block = max((each for each in blocks if name.startswith(f"{each}_")), key=len, default="")
    if block:
        part = name.removeprefix(f"{block}_")
        words = f"{_LEVELS.get(part, sentence_case(part))}, {spaced(block)}"
    else:
        words = f"Number in {spaced(name)}" if inner else sentence_case(name)
    return words + (f" ({spaced(member)})" if member else "")


def _scaled(value: Any, factor: float, key: str = "") -> Any:
    if isinstance(value, Mapping):
        return {
            own: _scaled(each, factor**2 if own == "variance" else 1 if own == "skewness" else factor, own)
            for own, each in value.items()
        }
    if isinstance(value, list):
        return [_scaled(each, factor, key) for each in value[: MOST_VALUES if key == "values" else None]]
    if type(value) not in (int, float) or factor == 1:
        return value
    return value * factor if key in _AMOUNTS else value / factor if key == "density" else value


def _is_share(label: str, measure: Estimated) -> bool:
    """By the analysis, or else by its name. Results of the first release have only that."""
    is_named = _SHARES.search(label) or measure["description"].casefold().startswith(("share ", "the share "))
    return bool(measure.get("share") or (is_named and 0 <= measure["mean"] <= 1))


def _scale_of(label: str, found: list[Estimated]) -> Scale:
    known = [each for each in found if exists(each["mean"])]
    sizes, is_share = sorted(abs(each["mean"]) for each in known), all(_is_share(label, each) for each in known)
    return scale_for(sizes[len(sizes) // 2] if sizes else 0.0, found[0]["unit"], is_share=is_share and bool(sizes))


def readable(document: Document, *, in_words: bool = True) -> Document:
    """Each measure keeps its identifier as `label`, and has the `factor` that its figures were multiplied by."""
    blocks, scenarios = {each["name"] for each in document["model"]["blocks"]}, document["scenarios"]
    found: dict[str, list[Estimated]] = {}
    for label, measure in (pair for scenario in scenarios for pair in scenario["measures"].items()):
        found.setdefault(label, []).append(measure)
    scales = {label: _scale_of(label, own) for label, own in found.items()}
    words = {label: subject_of(label, own[0], blocks) for label, own in found.items()}
    uses = Counter(words.values())
    names = {
        label: label if not in_words else own if uses[own] == 1 else f"{own} ({spaced(label)})"
        for label, own in words.items()
    }

    def by_label(entries: Mapping[str, Any]) -> dict[str, Any]:
        return {names[label]: _scaled(each, scales[label].factor) for label, each in entries.items() if label in names}

    def told(scenario: Any) -> dict[str, Any]:
        measures = by_label(scenario["measures"])
        for label, measure in zip(scenario["measures"], measures.values(), strict=True):
            measure |= {"label": label, "description": words[label], **scales[label]._asdict()}
        periods, over_time = scenario["periods"], scenario["state_over_time"]
        return dict(scenario) | {
            "measures": measures,
            "periods": periods and periods | {"measures": by_label(periods["measures"])},
            "state_over_time": over_time and over_time | {"levels": renamed(over_time["levels"])},
            "histograms": renamed(scenario["histograms"]),
        }

    def renamed(entries: list[dict[str, Any]]) -> list[dict[str, Any]]:
        return [each | {"label": level_in_words(each["label"], blocks)} for each in entries]

    changed: dict[str, Any] = {"scenarios": list(map(told, scenarios))}
    changed["comparisons"] = [
        _scaled(row, scales[row["measure"]].factor) | {"measure": names[row["measure"]]}
        for row in document["comparisons"]
    ]
    if selection := document["selection"]:
        changed["selection"] = selection | {"goals": {names[label]: way for label, way in selection["goals"].items()}}
    if (design := document["design"]) and "effects" in design:
        explained = {names[label]: share for label, share in design.get("explained", {}).items()}
        changed["design"] = design | {"effects": by_label(design["effects"]), "explained": explained}
    return cast(Document, dict(document) | changed)


def by_identifier(scenario: Estimated) -> dict[str, Estimated]:
    return {each["label"]: each for each in scenario["measures"].values()}


class Speaker:
    """Puts the names in a sentence into words. `document` is one that is `readable`."""

    def __init__(self, document: Document) -> None:
        self.measures = by_identifier(document["scenarios"][0])

    def __call__(self, sentence: str) -> Markup:
        pieces = sentence.split("`")
        return Markup().join(self.marked(each) if k % 2 else each for k, each in enumerate(pieces))

    def marked(self, text: str) -> Markup:
        words = self.plain(text)
        is_code = words == text and re.search(r"[:*/+]|\w\(", text)
        return Markup("<code>{}</code>" if is_code else "<em>{}</em>").format(words)

    def plain(self, text: str) -> str:
        """A name, or a measure against a number."""
        if found := re.fullmatch(r"([\w\[\]]+) *([<>])=? *([\d.]+)( ?[a-z]+)?(,.*)?", text):
            name, sign, number, unit, rest = found.groups(default="")
            if (measure := self.measures.get(name)) and number.count(".") < 2 and number != ".":
                bound = number + unit if unit else f"{figure(float(number) * measure['factor'])} {measure['unit']}"
                limit = f"{'at least' if sign == '>' else 'at most'} {bound.replace(' %', '%').strip()}"
                return f"{measure['description']}: {limit}{spaced(rest)}"
        name, comma, rest = text.partition(", ")
        if name in self.measures:
            return f"{self.measures[name]['description']}{comma}{spaced(rest)}"
        return spaced(text) if re.fullmatch(r"[\w ,=.]+", text) else text

"""The results in words, for the terminal and the page alike. `Backticks` mark names."""

from collections.abc import Iterator
from datetime import date

from nextevent.document.study import ComparisonRecord, Document, EffectRecord, ScenarioRecord
from nextevent.report.text import input_error
from nextevent.report.text.figures import Estimated, Shown, beside, exists, figure, p_value, percent
from nextevent.report.text.shells import command_lines, file_word
from nextevent.units import DAY, clock_text, seconds_in
from nextevent.wording import counted, listed, some_of

MOST_MEASURES, MOST_HEADLINES = 5, 8
SPARSE_NOTE = "* marks a figure that rests on only a handful of observations."


def main_labels(document: Document, most: int | None = MOST_HEADLINES) -> list[str]:
    """The measures that the results lead with."""
    measures = document["scenarios"][0]["measures"]
    chosen = sorted(
        (label for label, each in measures.items() if each["headline"]), key=lambda k: "target" not in measures[k]
    )
    return chosen[:most] or list(measures)[:MOST_MEASURES]


def labels_in_order(document: Document) -> list[str]:
    """Every measure: the goals, then the main ones, then the rest."""
    goals = document["selection"]["goals"] if document["selection"] else ()
    rest = (label for scenario in document["scenarios"] for label in scenario["measures"])
    return list(dict.fromkeys([*goals, *main_labels(document), *rest]))


def is_unmoved(document: Document, label: str) -> bool:
    """Whether several scenarios all gave just the same estimate."""
    found = [each["measures"].get(label) for each in document["scenarios"]]
    return len(found) > 1 and len({each and (each["mean"], each["half_width"]) for each in found}) == 1


def clock_unit(document: Document) -> float | None:
    """The seconds in the model's unit of time, if it writes times of day."""
    return seconds_in(document["model"]["time_unit"]) if document["model"]["clock"] else None


def moment(document: Document, time: float, *, with_day: bool = False, dated: bool = False) -> str:
    if not (unit := clock_unit(document)):
        return figure(time)
    first_day = document["model"].get("first_day") if dated else None
    return clock_text(time * unit, with_day=with_day, first_day=date.fromisoformat(first_day) if first_day else None)


def duration(document: Document, time: float) -> str:
    return f"{figure(time)} {document['model']['time_unit'] or 'time units'}"


def with_unit(label: str, unit: str) -> str:
    is_rate = unit.startswith(("per ", "a ", "an "))
    return f"{label}, {'' if is_rate else 'in '}{unit}" if unit else label


def amount(entry: Estimated, key: str = "mean", unit: str = "") -> str:
    shown = Shown.of(entry, key)
    return " ".join(filter(None, (shown.mean, shown.margin, unit or shown.unit))).replace(" %", "%")


def is_clear(entry: Estimated, key: str = "difference") -> bool:
    return exists(entry[key]) and exists(entry["half_width"]) and abs(entry[key]) > entry["half_width"]


def run_summary(document: Document) -> str:
    scenarios, stop_when = document["scenarios"], document["model"]["stop_when"]
    if closing := document["model"].get("closing"):
        stop_when = f"all is done after closing at {closing}"
    first, counts = scenarios[0], {each["replications"] for each in scenarios}
    uneven, mark = len(counts) > 1, ("PARTIAL: " if document["partial"] else "")
    words = counted(max(counts), "replication") if document["method"]["name"] == "replications" else "one run"
    if len({each["until"] for each in scenarios}) > 1:
        words += " of its own length"
    elif exists(first["until"]):
        words += _extent(document, first["start"], first["until"])
        if stop_when:
            words += f", or until {stop_when}"
    else:
        words += f" until {stop_when or 'nothing is left to happen'}"
    if len({each["warmup"] for each in scenarios}) == 1 and first["warmup"]:
        length = duration(document, first["warmup"]) if clock_unit(document) else figure(first["warmup"])
        words += f", of which the first {length} are a warm-up"
    words = (
        f"{len(scenarios):,} scenarios, each {'up to ' if uneven else ''}{words}"
        if len(scenarios) > 1
        else words[0].upper() + words[1:]
    )
    return f"{mark}{words}; {counted(sum(each['events'] for each in scenarios), 'event')}; seed {document['seed']}."


def _extent(document: Document, start: float, until: float) -> str:
    unit = clock_unit(document)
    if unit and until * unit <= DAY:
        end = moment(document, until) if until * unit < DAY else "24:00"
        return f" from {moment(document, start, dated=True)} to {end}"
    length = counted(int(days), "day") if unit and (days := (until - start) * unit / DAY).is_integer() else None
    since = f" from {moment(document, start, dated=True)}" if start else ""
    return f" of {length or duration(document, until - start)}{since}"


def is_of_all_runs(measure: Estimated) -> bool:
    """Whether it is pooled, and that is more than an average of the runs."""
    return bool(measure.get("pooled")) and _differs(measure["mean"], measure["mean_of_runs"], 0)


def pooled_instead(measure: Estimated) -> float | None:
    """The pooled figure of a per-run measure, if it lies outside the interval."""
    pooled, half = measure.get("pooled_mean"), measure["half_width"]
    return pooled if exists(half) and _differs(measure["mean"], pooled, half) else None


def _differs(one: float | None, other: float | None, by: float) -> bool:
    return exists(one) and exists(other) and abs(one - other) > max(by, 1e-9 * abs(one))


def averaging_sentences(document: Document) -> Iterator[str]:
    if document["method"]["name"] == "regenerative":
        return
    scenario, runs = document["scenarios"][0], "batches" if document["method"]["batches"] else "runs"
    measures = scenario["measures"]
    if any(map(is_of_all_runs, measures.values())):
        own = [label for label, each in measures.items() if _differs(each["mean"], each.get("pooled_mean"), 0)]
        rest = f" These are averages of the {runs}' own figures instead: {some_of(own)}." if own else ""
        yield f"Means, shares and percentiles are of all {runs} taken together.{rest}"
    where = f" in `{scenario['name']}`" if len(document["scenarios"]) > 1 else ""
    apart = [(label, pooled) for label, each in measures.items() if (pooled := pooled_instead(each)) is not None]
    for label, pooled in apart[:MOST_MEASURES]:
        yield (
            f"`{label}` is the average of the {runs}' own figures, in which busy ones count no more than quiet ones. "
            f"Over all {runs} together it is {beside(pooled, measures[label]['half_width'])}{where}, which is outside "
            "its interval; for that, give it `pooled: true`."
        )


def method_sentences(document: Document) -> Iterator[str]:
    """What each method that was used means. Plain replications need no word."""
    method, first = document["method"], document["scenarios"][0]
    yield from averaging_sentences(document)
    if (pilots := method["automatic_warmup"]) and "cycle" in pilots:
        yield (
            f"The warm-up of {duration(document, pilots['time'])} was found in {pilots['pilot_runs']} pilot runs (by "
            "MSER). It and the measured time are whole cycles of the calendars, "
            f"of {duration(document, pilots['cycle'])} each."
        )
    elif pilots:
        yield (
            f"The warm-up of {duration(document, pilots['time'])} is twice the time that the slowest measure took to "
            f"settle in {pilots['pilot_runs']} pilot runs (by MSER), and at most half the run."
        )
    if method["batches"]:
        gap = f", {duration(document, method['gap'])} apart" if method["gap"] else ""
        yield (
            f"The run was cut into {method['batches']} batches{gap}, which stand in for replications "
            "if they are long enough to be independent."
        )
    if method["regenerate_when"]:
        yield (
            f"The system starts afresh whenever `{method['regenerate_when']}` turns true, so the {first['cycles']:,} "
            "cycles between are independent; each estimate is a ratio of their totals, with a jackknife interval."
        )
    if precision := method["precision"]:
        wanted = listed(
            f"`{t['measure']}` within {percent(t['relative']) if 'relative' in t else figure(t['absolute'])}"
            for t in precision["targets"]
        )
        outcome = "that took" if precision["reached"] else "that was NOT reached within the limit of"
        yield f"Replications were added to get {wanted}; {outcome} {first['replications']:,}."
    yield from input_error.method(document)
    if method["antithetic"]:
        saved = [m["variance_saved"] for m in first["measures"].values() if exists(m["variance_saved"])]
        yield f"Replications ran in antithetic pairs, whose luck tends to cancel; {_saving(saved)}."
    if method["time_step"]:
        step = duration(document, method["time_step"])
        yield f"Each timed event was moved up to the next multiple of {step}, which lengthens delays."


def _saving(shares: list[float]) -> str:
    if not shares or max(shares) < 0.005:
        return "here that saved no variance"
    middle = sorted(shares)[len(shares) // 2]
    if middle < 0.005:
        return f"that saved up to {percent(max(shares), 2)} of the variance"
    saved = "typically saved" if len(shares) > 1 else "saved"
    return f"that {saved} {percent(middle, 2 if middle < 0.99 else 4)} of the variance"


def theory_sentence(document: Document) -> str:
    """Empty if no measure has a formula."""
    measures = (each for scenario in document["scenarios"] for each in scenario["measures"].values())
    formulas = dict.fromkeys(each["exact"]["formula"] for each in measures if "exact" in each)
    if not formulas:
        return ""
    settled = document["scenarios"][0]["warmup"] or document["method"]["name"] != "replications"
    start = "" if settled else " These runs start empty and have no warm-up, so they may well differ."
    return f"The figures in theory are exact for the long run ({listed(formulas)}).{start}"


def comparison_sentence(document: Document) -> str:
    rows = document["comparisons"]
    count = sum(row["measure"] == rows[0]["measure"] for row in rows)
    level = percent(document["confidence"])
    together = (
        f" The {count} intervals of a measure hold together with {level} confidence (Bonferroni)." if count > 1 else ""
    )
    if rows[0]["method"] == "welch":
        return f"The scenarios ran on independent random numbers, so differences have Welch's interval.{together}"
    saved = _saving([row["variance_saved"] for row in rows if exists(row["variance_saved"]) and row["half_width"]])
    return f"The scenarios met the same random numbers, so differences are paired; {saved}.{together}"


def selection_sentence(document: Document) -> str:
    selection, level = document["selection"], percent(document["confidence"])
    assert selection
    best, rivals = selection["best"], [name for name in selection["not_ruled_out"] if name not in selection["best"]]
    goals = listed(f"{'low' if way == 'minimise' else 'high'} `{label}`" for label, way in selection["goals"].items())
    if not best:
        return f"No scenario has a value for {goals}."
    if selection.get("few_seen"):
        return f"For {goals}, too few occurrences were seen to name a best. It may be {some_of(best, 'or')}."
    if len(selection["goals"]) > 1:
        doubt = f" {some_of(rivals)} cannot be ruled out." if rivals else ""
        return f"For {goals}, the best trade-offs (the Pareto front) are {some_of(best)}.{doubt}"
    if rivals := best[1:] + rivals:
        others = some_of(rivals, "or")
        return f"For {goals}, `{best[0]}` looks best, but cannot be told from {others} with {level} confidence."
    return f"For {goals}, `{best[0]}` is the best, with {level} confidence."


def all_effects(document: Document) -> dict[str, list[EffectRecord]]:
    """By measure, if the study has a design that gives them."""
    return document["design"].get("effects", {}) if document["design"] else {}


def effect_sentence(label: str, effects: list[EffectRecord], explained: float | None) -> str:
    clear = sorted((e for e in effects if is_clear(e, "effect")), key=lambda e: -abs(e["effect"] or 0))
    plane = f" Straight lines explain {percent(explained, 2)} of its variation." if exists(explained) else ""
    if not clear:
        return f"No factor clearly moves `{label}`."
    names = " or ".join(f"`{name}`" for name in (clear[0]["name"], *clear[0]["aliases"]))
    return f"`{label}` is moved most by {names}: by {amount(clear[0], 'effect')} from low to high.{plane}"


def swings(document: Document, label: str) -> list[tuple[str, ComparisonRecord, ComparisonRecord]]:
    """Of a tornado: each factor with its differences from the base at its low and high values, widest first."""
    rows = {row["b"]: row for row in document["comparisons"] if row["measure"] == label and row["a"] == "base"}
    found = []
    for factor in document["design"]["factors"] if document["design"] else ():
        ends = [
            rows[each["name"]] for each in document["scenarios"] if each["changed"] == [factor] and each["name"] in rows
        ]
        if len(ends) == 2 and all(exists(end["difference"]) for end in ends):
            found.append((factor, ends[0], ends[1]))
    return sorted(found, key=lambda swing: -abs((swing[2]["difference"] or 0) - (swing[1]["difference"] or 0)))


def checks(scenario: ScenarioRecord) -> Iterator[str]:
    """Of the measures that were set against observations or a distribution."""
    for label, measure in scenario["measures"].items():
        if real := measure.get("validation"):
            verdict = "so the model is off" if is_clear(real) else "so no gap shows, though one that large may exist"
            yield (
                f"`{label}` differs from {real['observed']['n']:,} observations of the real system by "
                f"{amount(real, 'difference', measure['unit'])}, {verdict}."
            )
        if fit := measure.get("goodness_of_fit"):
            p = fit["tests"]["kolmogorov_smirnov"]["p_value"]
            verdict = "do NOT follow" if p < 0.01 else "agree with"
            test = f"Kolmogorov–Smirnov, p {p_value(p, '= ')}"
            yield f"The values of `{label}` {verdict} `{fit['distribution']}` ({test})."


def conclusions(document: Document) -> Iterator[str]:
    """What the study found beyond its tables of estimates."""
    scenarios, design = document["scenarios"], document["design"]
    if document["selection"]:
        yield selection_sentence(document)
    for label in main_labels(document):
        if design and label in design.get("effects", {}):
            yield effect_sentence(label, design["effects"][label], design.get("explained", {}).get(label))
        elif design and design["type"] == "tornado" and (found := swings(document, label)):
            factor, low, high = found[0][0], amount(found[0][1], "difference"), amount(found[0][2], "difference")
            yield f"`{label}` is most sensitive to `{factor}`: {low} at its low value, and {high} at its high one."
    yield from checks(scenarios[0])
    yield from input_error.sentences(document, main_labels(document))


def repeat_commands(document: Document) -> dict[str, str]:
    settings = [word for setting in document["model"]["settings"] for word in ("--set", setting)]
    return command_lines("nextevent", ["run", file_word(document["model"]["file"]), *settings])

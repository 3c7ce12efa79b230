"""What `optimise` found, in sentences and tables."""

from collections.abc import Iterator, Mapping

from nextevent.document.optimum import (
    MET,
    NOT_MET,
    CalibrationRecord,
    CandidateRecord,
    ConditionRecord,
    FigureRecord,
    OptimumRecord,
    StaffingRecord,
)
from nextevent.document.study import Document
from nextevent.report.text.figures import Shown, beside, exists, figure, p_value, percent
from nextevent.report.text.sentences import amount, is_clear, moment
from nextevent.report.text.tables import Table
from nextevent.units import DAY, HOUR, clock_text, seconds_in
from nextevent.wording import counted, listed

MOST_NAMED = 3


def setting(values: Mapping[str, float], like: Mapping[str, float] | None = None) -> str:
    """Only what differs from `like`."""
    return listed(f"`{name}` = {figure(value, 8)}" for name, value in values.items() if not like or like[name] != value)


def shown(entry: FigureRecord) -> str:
    """A share is in per cent."""
    if entry["share"]:
        ends = {key: 100 * value for key, value in entry.items() if isinstance(value, float)}
        found = Shown.of({**entry, **ends})
        return f"{found.mean}% {found.margin}".strip()
    return amount(entry)


def headline(optimum: OptimumRecord, document: Document) -> str:
    if "staffing" in optimum:
        return _staffing_headline(optimum["staffing"], document)
    if "calibration" in optimum:
        return f"The observations are matched best by {setting(optimum['values'])}."
    if any(each["verdict"] == NOT_MET for each in optimum["conditions"]):
        return f"No choice that was tried meets the conditions. The nearest is {setting(optimum['values'])}."
    if not optimum["feasible"]:
        return f"The best found is {setting(optimum['values'])}, but it is not shown to meet the conditions."
    return f"Choose {setting(optimum['values'])}."


def sentences(optimum: OptimumRecord, document: Document) -> Iterator[str]:
    """What follows the headline."""
    level = percent(document["confidence"])
    if "staffing" in optimum:
        yield from _staffing_sentences(optimum, optimum["staffing"], level)
        return
    if "calibration" in optimum:
        yield from _calibration_sentences(optimum["calibration"], level)
    if optimum["goal"] and optimum["text"] not in optimum["values"]:
        yield f"`{optimum['text']}` is then {shown(optimum['goal'])}."
    yield from (_condition(each, level) for each in optimum["conditions"])
    if written := optimum["as_written"]:
        yield from _against_written(optimum, written)
    if others := optimum["alternatives"]:
        named = "; ".join(setting(each["values"], optimum["values"]) for each in others[:MOST_NAMED])
        yield f"As good, as far as can be told: {named}."
    for each in optimum["undecided"][:MOST_NAMED]:
        other = setting(each["values"], optimum["values"])
        yield f"With {other} it would be better, but whether the conditions then hold is too close to tell."


def _condition(found: ConditionRecord, level: str) -> str:
    if found["figure"]["certain"]:
        return f"`{found['text']}` is {found['verdict']}, at {shown(found['figure'])}."
    sure = (
        f"is {found['verdict']}, with {level} confidence"
        if found["verdict"] in (MET, NOT_MET)
        else "is too close to tell"
    )
    return f"`{found['text']}` {sure}: it is {shown(found['figure'])}."


def _against_written(optimum: OptimumRecord, written: CandidateRecord) -> Iterator[str]:
    before = f"the model as written ({setting(written['values'], optimum['values'])})"
    if written["trouble"]:
        yield f"There is no comparing with {before}: {written['trouble']}."
    elif (gap := written["difference"]) and optimum["goal"] and exists(gap["mean"]):
        broken = [f"`{each['text']}`" for each in written["conditions"] if each["verdict"] == NOT_MET]
        size = amount({**gap, "mean": abs(gap["mean"])}, unit=optimum["goal"]["unit"])
        way = "lower" if gap["mean"] > 0 else "higher"
        change = f"{size} {way} than" if is_clear(gap, "mean") else "about the same as"
        fails = f", which does not meet {listed(broken)}" if broken else ""
        yield f"`{optimum['text']}` is {change} in {before}{fails}."


def method_sentence(optimum: OptimumRecord) -> str:
    runs = counted(optimum["search_replications"], "replication")
    again = f"The figures are from {optimum['replications']:,} more, on random numbers that the search did not use."
    if "staffing" in optimum:
        return f"The search tried {counted(optimum['tried'], 'plan')} in {runs}, so a leaner one may exist. {again}"
    if optimum["choices"] and optimum["tried"] >= optimum["choices"]:
        return f"All {optimum['choices']:,} choices were tried, in {runs}. {again}"
    of_all = f" of the {optimum['choices']:,}" if optimum["choices"] and optimum["choices"] < 10**12 else ""
    return f"The search tried {optimum['tried']:,}{of_all} choices, in {runs}, so a better one may exist. {again}"


def candidates(optimum: OptimumRecord) -> Table:
    """The choice beside its rivals. Empty if it has none."""
    named = [("as good", optimum["alternatives"]), ("undecided", optimum["undecided"])]
    named.append(("as written", [optimum["as_written"]] if optimum["as_written"] else []))
    rows = [(name, each) for name, group in named for each in group if each["goal"]]
    return _table(optimum, [("chosen", optimum), *rows] if rows else [], list(optimum["values"]))


def neighbours(optimum: OptimumRecord, parameter: str) -> Table:
    points = next(each["points"] for each in optimum["curves"] if each["parameter"] == parameter)
    return _table(
        optimum, [("chosen" if each["values"] == optimum["values"] else "", each) for each in points], [parameter]
    )


def _table(optimum: OptimumRecord, rows: list[tuple[str, CandidateRecord]], parameters: list[str]) -> Table:
    goal = [] if optimum["text"] in parameters else [optimum["text"], "against the choice"]
    headings = ["", *parameters, *goal, *(each["text"] for each in optimum["conditions"])]

    def cells(name: str, found: CandidateRecord) -> list[str]:
        gap = amount(found["difference"]) if found["difference"] and name != "chosen" else ""
        own = [shown(found["goal"]), gap] if found["goal"] and goal else []
        own += [f"{shown(each['figure'])}, {each['verdict']}" for each in found["conditions"]]
        own += [found["trouble"]] if found["trouble"] else []
        return ([name, *(figure(found["values"][each], 8) for each in parameters), *own] + [""] * len(headings))[
            : len(headings)
        ]

    return Table(headings, [cells(*row) for row in rows], (*parameters, *goal))


def _calibration_sentences(found: CalibrationRecord, level: str) -> Iterator[str]:
    for each in found["parameters"]:
        arm = (each["high"] - each["low"]) / 2 if exists(each["low"]) and exists(each["high"]) else None
        doubt = (
            f", as {listed(f'`{name}`' for name in each['entangled'])} can make up for it" if each["entangled"] else ""
        )
        ends = f"{beside(each['low'], arm)} to {beside(each['high'], arm)}"
        yield f"With {level} confidence, `{each['name']}` lies from {ends}{doubt}."
    if exists(p := found["p_value"]):
        size = "no larger than" if p > 0.005 else "too large for"
        yield f"The gaps that remain are {size} chance (p {p_value(p, '= ')})."
    else:
        yield "No measure is left over to test the model with, so a good match proves little."


def matches(found: CalibrationRecord) -> Table:
    rows = [
        [each["measure"], amount(each["observed"]), amount(each["model"]), each["unit"]] for each in found["measures"]
    ]
    return Table(["measure", "observed", "model", "unit"], rows, ("observed", "model")).trimmed()


def _staffing_headline(found: StaffingRecord, document: Document) -> str:
    unit, needs = seconds_in(document["model"]["time_unit"]), [each["needs"] for each in found["periods"]]
    work = (
        f"{figure(found['staff_time'] * unit / HOUR, 5)} hours on duty"
        if unit
        else f"{figure(found['staff_time'], 5)} in all"
    )
    if found["roster"]:
        people = counted(sum(each["people"] for each in found["roster"]), "shift")
        return f"Roster {people} for `{found['block']}`, at a cost of {figure(found['cost'], 8)}: {work}."
    return f"`{found['block']}` needs from {min(needs)} to {max(needs)} in a period: {work}."


def _staffing_sentences(optimum: OptimumRecord, found: StaffingRecord, level: str) -> Iterator[str]:
    for k, text in enumerate(next((each["conditions"] for each in found["periods"] if each["conditions"]), [])):
        own = [
            each["conditions"][k]
            for each in found["periods"]
            if each["conditions"] and exists(each["conditions"][k]["figure"]["mean"])
        ]
        met = sum(each["verdict"] == MET for each in own)
        sign = 1 if ">" in text["text"] else -1
        worst = min(own, key=lambda each: sign * ((each["figure"]["mean"] or 0) - (each["bound"] or 0)), default=text)
        where = f"all {len(own)}" if met == len(own) else f"only {met} of the {len(own)}"
        yield f"`{text['text']}` is met in {where} periods, with {level} confidence."
        yield f"The worst has {shown(worst['figure'])}."


def time_of(document: Document, time: float, *, with_day: bool = False) -> str:
    unit = seconds_in(document["model"]["time_unit"])
    return clock_text(time * unit, with_day=with_day) if unit and unit < DAY else moment(document, time)


def periods(found: StaffingRecord, document: Document) -> Table:
    texts = [each["text"] for each in next((each["conditions"] for each in found["periods"] if each["conditions"]), [])]
    with_day = found["periods"][-1]["start"] * (seconds_in(document["model"]["time_unit"]) or 0) >= DAY
    rows = [
        [
            time_of(document, each["start"], with_day=with_day),
            figure(each["busy"], 3),
            str(each["needs"]),
            figure(each["on_duty"], 4) if found["roster"] else "",
            *([_verdict(own) for own in each["conditions"]] or [""] * len(texts)),
        ]
        for each in found["periods"]
    ]
    return Table(["period from", "work", "needs", "on duty", *texts], rows, ("work", "needs", "on duty")).trimmed()


def _verdict(found: ConditionRecord) -> str:
    if not exists(found["figure"]["mean"]):
        return ""
    return shown(found["figure"]) + ("" if found["verdict"] == MET else f", {found['verdict']}")


def roster(found: StaffingRecord, document: Document) -> Table:
    unit = seconds_in(document["model"]["time_unit"])

    def stretch(start: float, end: float) -> str:
        return "–".join(clock_text(time * unit % DAY) if unit else figure(time) for time in (start, end))

    rows = [
        [
            each["name"],
            each["days"],
            stretch(each["start"], each["end"]),
            ", ".join(stretch(*own) for own in each["breaks"]),
            str(each["people"]),
            figure(each["cost"], 8),
        ]
        for each in sorted(found["roster"], key=lambda each: each["start"])
    ]
    return Table(["shift", "days", "hours", "breaks", "people", "cost"], rows, ("people", "cost")).trimmed()

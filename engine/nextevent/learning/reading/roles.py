"""Guessing what each column of a log is, from its heading and its values."""

import re
from collections.abc import Mapping

from nextevent.data.cells import DURATIONS, NUMBERS, TIMESTAMPS
from nextevent.data.grid import text_of
from nextevent.data.vocabulary import words, words_in
from nextevent.language.problems import refusal
from nextevent.language.source import Source
from nextevent.learning.reading.table import DATE, Column
from nextevent.wording import closest, plain_form, quoted

NONE = "none"
MOST_KINDS, MOST_STEPS = 30, 200
MOMENTS = ("arrival", "start", "end")
LOST = words(
    "abandoned abandon abandono abandonada abandonado abandonat aband hang hangup hung left lwbs dna reneged renege "
    "balked balk lost missed dropped unanswered gave walked blocked busy rejected perdida perdido perduda aufgelegt "
    "abgebrochen verloren"
)
SERVED = words("answered served completed handled seen atendida atendido atesa")
# For each, in the order in which they are given out: the words of its heading, and the kinds of value it may have.
_LENGTHS, _TIMES, _ANY = (NUMBERS, DURATIONS), (TIMESTAMPS, DURATIONS, NUMBERS), ("", NUMBERS)
_ROLES = {
    "lifecycle": (words("lifecycle transition"), ("",)),
    "wait": (
        words("wait waiting waited queue queued queuing delay asa ring espera cua attente wartezeit q speed"),
        _LENGTHS,
    ),
    "duration": (
        words(
            "duration service ser talk handle handling aht length processing took duracion durada duree dauer tmo "
            "consult consultation"
        ),
        _LENGTHS,
    ),
    "end": (
        words(
            "end ended finish finished complete completed completion departure departed depart exit out left "
            "leave done "
            "discharge discharged stop closed fin final salida sortida ende"
        ),
        _TIMES,
    ),
    "arrival": (
        words(
            "arrival arrivals arrived arrive entry entered joined created received enabled ready checkin "
            "registered in queued "
            "llegada arribada entrada arrivee ankunft"
        ),
        _TIMES,
    ),
    "start": (
        words("start started begin began answered answer seen roomed called inicio inici debut beginn atencion"),
        _TIMES,
    ),
    "date": (DATE, (TIMESTAMPS,)),
    "case": (
        words(
            "case caso cas orden pedido expediente fall trace order patient ticket claim application job visit "
            "customer entity id"
        ),
        _ANY,
    ),
    "activity": (
        words("activity task step stage station operation event actividad activitat paso tarea tasca etape aktivitat"),
        ("",),
    ),
    "server": (
        words(
            "resource server agent operator staff employee worker doctor nurse clerk teller cashier provider user "
            "machine by cajero operario empleado medico tecnico pool role team counter desk till recurso agente "
            "operador mitarbeiter"
        ),
        _ANY,
    ),
    "outcome": (words("outcome result status disposition resultado resultat estado ergebnis") | LOST | SERVED, _ANY),
    "type": (
        words(
            "type class category kind priority skill queue acuity triage esi product tipo tipus clase categoria "
            "prioridad art typ"
        ),
        _ANY,
    ),
    "count": (
        words(
            "offered calls count arrivals volume contacts received incoming llamadas trucades anrufe appels customers"
        ),
        (NUMBERS,),
    ),
    "abandoned": (LOST, (NUMBERS,)),
    "agents": (words("agents staff staffed fte agentes servers"), (NUMBERS,)),
}
ROLES = tuple(_ROLES)
_CONTACTS = words("call contact session interaction llamada trucada anruf appel")
_PLANNED = words("appt appointment scheduled booked planned due cita prevista")
_FOR_COUNTS = ("count", "abandoned", "agents")
# Such a word shows that a heading is of a length of time, or of a moment.
_OF_A_MOMENT = _ROLES["end"][0] | _ROLES["start"][0] | words("entry at")


def guess(columns: list[Column], given: Mapping[str, str]) -> dict[str, Column]:
    """By role. `given` has headings that overrule the guess, or `none`."""
    found = {role: _named(heading, columns) for role, heading in given.items() if heading != NONE}
    left = [each for each in columns if each not in found.values() and each.sample]
    is_counts = "count" in found or ("count" not in given and _holds_counts(columns))
    for role in ROLES:
        if (
            role not in given
            and (is_counts or role not in _FOR_COUNTS)
            and not (is_counts and role in ("outcome", "server", "case", "activity", "type", "end"))
        ):
            scores = {each: _score(role, each, is_counts) for each in left}
            if scores and scores[best := max(scores, key=scores.__getitem__)] > 0:
                found[role] = best
                left.remove(best)
    _by_values(found, left, given)
    if "activity" in found and "case" not in found and "case" not in given:
        naming = [each for each in left if each not in found.values() and _names_cases(each, found["activity"])]
        if naming:
            found["case"] = naming[0]
    if {"start", "wait"} <= found.keys() and "arrival" not in found and "start" not in given and _is_arrival(found):
        found["arrival"] = found.pop("start")
    if "case" in found and "activity" not in found and "case" not in given:
        del found["case"]  # A customer who comes again is another arrival.
    if "activity" in found and "case" not in found and "activity" not in given:
        found.setdefault("type", found.pop("activity"))
    return found


def _names_cases(column: Column, activity: Column) -> bool:
    """Many values, each on a few rows with different steps."""
    values, steps = column.cells[:5000], activity.cells[:5000]
    count = len(set(values))
    return (
        column.kind in _ANY
        and len(values) / 50 < count < 0.8 * len(values)
        and len(set(zip(values, steps, strict=True))) > 0.7 * len(values)
    )


def _is_arrival(found: dict[str, Column]) -> bool:
    """A call starts when it comes. So it must be, if even those who were never served have a start."""
    named, lengths = set(_words(found["start"])), found["duration"].cells if "duration" in found else ()
    unserved = [
        cell for cell, length in zip(found["start"].cells, lengths, strict=False) if not text_of(length).strip("0:.")
    ]
    return all(unserved) if len(unserved) > 5 else not named.isdisjoint(_CONTACTS) and "service" not in named


def _named(heading: str, columns: list[Column]) -> Column:
    for each in columns:
        if plain_form(heading) in (plain_form(each.heading), str(each.place + 1)):
            return each
    known = [each.heading for each in columns]
    nowhere = Source(columns[0].grid.file, "").span()
    raise refusal("no-such-column", nowhere, column=heading, known=quoted(known), suggestion=closest(heading, known))


def _words(column: Column) -> list[str]:
    return words_in(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column.heading))


def _is_day(column: Column) -> bool:
    return column.kind == TIMESTAMPS and not any(
        re.search(r"\d[:h]\d|^\d{5}[.,]0*[1-9]", re.sub(r"0?0:00(:00)?", "", text)) for text in column.sample
    )


def _holds_counts(columns: list[Column]) -> bool:
    """A column of whole numbers under such a heading, beside times that are all on the five minutes."""
    counts = [
        each
        for each in columns
        if _score("count", each, True) > 0
        and all(text.replace(",", "").replace(".", "").isdigit() for text in each.sample)
    ]
    clocks = [
        each
        for each in columns
        if each.kind in (TIMESTAMPS, DURATIONS, "") and not _score("duration", each, True) + _score("wait", each, True)
    ]
    return bool(counts) and all(
        re.search(r":\d[05](:00)?(?![:\d])", text) or ":" not in text for each in clocks for text in each.sample
    )


def _score(role: str, column: Column, is_counts: bool) -> float:
    known, kinds = _ROLES[role]
    named, different = _words(column), len(set(column.sample))
    hits = [k for k, word in enumerate(named) if word in known]
    if not hits or column.kind not in kinds or (role == "date") != _is_day(column):
        return 0
    if role in ("wait", "duration") and not _OF_A_MOMENT.isdisjoint(named) and "speed" not in named:
        return 0
    if role in MOMENTS and column.kind == NUMBERS and (is_counts or different < 3):
        return 0
    if different > {"type": MOST_KINDS, "outcome": MOST_KINDS, "activity": MOST_STEPS}.get(role, different):
        return 0
    if (role in MOMENTS and not _PLANNED.isdisjoint(named)) or (role == "outcome" and "by" in named):
        return 0
    if role == "case" and not _ROLES["server"][0].isdisjoint(named):
        return 0
    if role == "count" and not (LOST | SERVED).isdisjoint(named):
        return 0.1 * LOST.isdisjoint(named)  # Those answered will do, if there is nothing better.
    is_vague = set(named) & known <= {
        "id",
        "in",
        "out",
        "queue",
        "event",
        "user",
        "status",
        "service",
        "q",
        "pool",
        "role",
        "team",
    }
    return len(hits) / len(named) + (not is_vague) + (column.kind == TIMESTAMPS)


def _by_values(found: dict[str, Column], left: list[Column], given: Mapping[str, str]) -> None:
    """Times under unknown headings are in the order in which they happen. Words of giving up are an outcome."""
    if "date" not in found and "date" not in given and (day := next(filter(_is_day, left), None)):
        found["date"] = day
    timed = [
        each for each in left if each.kind in (TIMESTAMPS, DURATIONS, "") and not _is_day(each) and _are_moments(each)
    ]
    timed = [each for each in timed if _PLANNED.isdisjoint(_words(each))]
    if any(found[role].kind == TIMESTAMPS for role in MOMENTS if role in found):
        timed = [each for each in timed if each.kind == TIMESTAMPS]
    is_steps, is_single = "activity" in found and "case" in found, len(timed) == 1
    wanted: tuple[str, ...] = ("end", "start", "arrival") if is_steps else ("arrival", "end", "start")
    if not is_steps and ("wait" in found or "duration" in found or "count" in found):
        wanted = ("arrival",) if found.keys().isdisjoint(MOMENTS[:2]) else ()
    wanted = ("start", "end") if is_steps and is_single and "duration" in found else wanted
    missing = [role for role in wanted if role not in found and role not in given][: len(timed)]
    found |= dict(zip(sorted(missing, key=MOMENTS.index), _earliest_first(timed[: len(missing)]), strict=True))
    if "outcome" not in found and "outcome" not in given and "count" not in found:
        telling = (each for each in left if not each.kind and each not in found.values() and len(set(each.sample)) <= 8)
        if outcome := next(
            (each for each in telling if any(not LOST.isdisjoint(words_in(text)) for text in set(each.sample))), None
        ):
            found["outcome"] = outcome


def _earliest_first(columns: list[Column]) -> list[Column]:
    """Row by row, since a blank or a stray date would move a column's mean by more than any wait."""
    if len(columns) < 2:
        return columns
    times = {each: each.read(take="times")[0] for each in columns}
    return sorted(columns, key=lambda each: sum(int((times[each] > other).sum()) for other in times.values()))


def _are_moments(column: Column) -> bool:
    return column.kind != "" or all(re.fullmatch(r"\d\d?:\d\d ?- ?\d\d?:\d\d", text) for text in column.sample)

"""Days of the week in words. All the texts of a calendar are read together, as they share a language."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import groupby, islice, product

from nextevent.data.vocabulary import LANGUAGES, day_names, words
from nextevent.wording import plain_form

Days = tuple[int, ...]  # From 0 for Monday.
HOLIDAY = 7
LONGEST_TEXT = 120
MOST_READINGS = 64

# `Werktage`, `ouvrables` and `feriali` are left out, as they may or may not include Saturday.
_GROUPS = {
    (0, 1, 2, 3, 4): words(
        "weekday weekdays week_days workday workdays work_days working_days business_days laborable laborables "
        "entre_semana feiner feiners laborals entre_setmana en_semaine ouvres wochentags werkdagen doordeweeks uteis"
    ),
    (5, 6): words(
        "weekend weekends week_end fin_de_semana fines_de_semana finde cap_de_setmana caps_de_setmana wochenende "
        "fine_settimana fim_de_semana"
    ),
    (0, 1, 2, 3, 4, 5, 6): words(
        "daily everyday every_day all_days all_week diario todos_los_dias cada_dia tots_els_dies tous_les_jours "
        "taglich tutti_i_giorni dagelijks"
    ),
    (HOLIDAY,): words(
        "holiday holidays festivo festivos festiu festius ferie feries feiertag feiertage festivi feriado feriados"
    ),
}
_PHRASE = re.compile(
    "|".join(rf"\b{each.replace(' ', '[ -]')}\b" for group in _GROUPS.values() for each in group if " " in each)
)
_TOKEN = re.compile(r"[^\W\d_]+|[^\s.:()]")
_THROUGH = words("- to thru through till until a al hasta fins au bis tot til do")
_AND = words("/ , ; & + and y i e et und en och og")
_FILLERS = words("from on de del des du von van da dal dias dies jours bank public feira")


@cache
def _meanings(language: str) -> dict[str, set[Days]]:
    found: dict[str, set[Days]] = defaultdict(set)
    for name, day in day_names(language):
        found[name].add((day,))
    return dict(found) | {word.replace(" ", ""): {days} for days, group in _GROUPS.items() for word in group}


def _tokens(text: str) -> list[str]:
    text = re.sub(r"-feira|(?<=fins) a\b", "", plain_form(text))
    text = re.sub(r"[–—−]|\.\.+|\bt/m\b", "-", text)
    return _TOKEN.findall(_PHRASE.sub(lambda found: re.sub("[ -]", "", found[0]), text))


@cache
def _readings(text: str, language: str) -> set[Days]:
    """Empty if the text is not days in that language."""
    meanings, items, is_range = _meanings(language), list[set[Days]](), False
    tokens = _tokens(text) if len(text) <= LONGEST_TEXT else []
    is_chain = len(tokens) > 3 and set(tokens[1::2]) == {"-"}  # `Mon-Wed-Fri` is three days.
    for token in tokens:
        if token in meanings and is_range:
            items[-1], is_range = {_from_to(a, b) for a in items[-1] for b in meanings[token]} - {()}, False
        elif token in meanings:
            items.append(meanings[token])
        elif token in _THROUGH and items and not is_range:
            is_range = not is_chain
        elif not (token in _FILLERS or (token in _AND and items)):
            return set()
    if is_range or not items:
        return set()
    if len(tokens) == 2 == len(items):  # `Mon Fri` may have lost a dash.
        return {days for a, b in product(*items) for days in (a + b, _from_to(a, b)) if days and a != b}
    found = {sum(each, ()) for each in islice(product(*items), MOST_READINGS)}
    return {days for days in found if len(set(days)) == len(days)}


def _from_to(first: Days, last: Days) -> Days:
    if len(first + last) > 2 or HOLIDAY in first + last or first == last:
        return ()
    return tuple((first[0] + k) % 7 for k in range((last[0] - first[0]) % 7 + 1))


def names_days(text: str) -> bool:
    return any(_readings(text, language) for language in ("en", *LANGUAGES))


def surely_names_days(text: str) -> bool:
    """A letter or two may be any code."""
    return sum(map(str.isalpha, text)) > 2 - bool(re.search("[-–/]", text)) and names_days(text)


def read_days(texts: Sequence[str]) -> list[Days | None]:
    """None for a text that is not days, or that could be several. English comes first."""
    if not texts or None not in (english := _in_language(texts, "en")):
        return english if texts else []
    fitting = [each for each in ("en", *LANGUAGES) if all(_readings(text, each) for text in texts)]
    if not fitting:
        return [read_days([text])[0] for text in texts] if len(texts) > 1 else [None]
    if "en" in fitting:
        return english
    candidates = zip(*(_in_language(texts, each) for each in fitting), strict=True)
    return [found[0] if len(set(found)) == 1 else None for found in candidates]


def _in_language(texts: Sequence[str], language: str) -> list[Days | None]:
    """The order of the week tells `T` from `T` in `M T W T F`."""
    options = [_readings(text, language) for text in texts]
    if any(len(each) > 1 for each in options):
        for runs in ([1] * len(texts), [len(list(same)) for _, same in groupby(texts)]):
            choices = [options[sum(runs[:k])] for k in range(len(runs))] if len(runs) <= 8 else [set()]
            if found := list(_in_order(choices, 0)) or list(_in_order(choices, 6)):
                agreed = [each[0] if len(set(each)) == 1 else None for each in zip(*found, strict=True)]
                return [days for days, count in zip(agreed, runs, strict=True) for _ in range(count)]
    return [next(iter(each)) if len(each) == 1 else None for each in options]


def _in_order(choices: list[set[Days]], first_day: int, after: int = -1) -> Iterator[list[Days]]:
    if not choices:
        yield []
        return
    for days in choices[0]:
        places = [after, *(day if day == HOLIDAY else (day - first_day) % 7 for day in days)]
        if places == sorted(set(places)):
            yield from ([days, *rest] for rest in _in_order(choices[1:], first_day, places[-1]))

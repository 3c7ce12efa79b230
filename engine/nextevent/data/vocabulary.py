"""The words of sheets in the main European languages. All are without accents, and in lower case."""

import re
from functools import cache

from nextevent import units
from nextevent.wording import plain_form

# Days and months come from the Unicode CLDR, through Babel.
LANGUAGES = ("es", "ca", "fr", "de", "it", "pt", "nl", "gl", "eu", "sv", "da", "nb", "fi", "pl", "cs", "ro")


def words(text: str) -> frozenset[str]:
    """An underscore stands for a space."""
    return frozenset(word.replace("_", " ") for word in text.split())


DAY = words("day days weekday dia dias dies jour jours tag tage wochentag giorno giorni dag dagen dzien")
DATE = words("date fecha data datum dato")
TIME = words("time times hora horario horari heure horaire zeit uhrzeit ora orario tijd tid franja tramo godzina")
HOUR = words("hour stunde uur")
START = words(
    "from start starts begin begins open opens desde des de inicio inici entrada debut von beginn dalle da van"
)
END = words(
    "to end ends ending until till finish close closes hasta fins fin fi final salida sortida a bis ende alle fine tot"
)
LENGTH = words("length duration duracion durada duree dauer durata duur")
NOTE = words(
    "note notes comment comments description remarks nota notas comentario comentarios comentaris descripcion "
    "descripcio observaciones observacions remarque remarques commentaire bemerkung kommentar opmerking"
)
NAME = words("scenario name escenario escenari nombre nom szenario nome naam")
SHIFT = words("shift period slot team role turno torn equipo equip poste schicht dienst ploeg")
CLOSED = words(
    "closed off none - -- – — cerrado libre tancat lliure ferme repos geschlossen frei chiuso fechado gesloten"
)
ALL_DAY = words("24h 24_h 24_hours 24_horas 24_hores all_day todo_el_dia tot_el_dia ganztags")
TOTAL = words(
    "total totals subtotal subtotals totales subtotales totale totali subtotale totaal subtotaal eindtotaal "
    "totaux totalt sum suma sumas soma somma som somme summa summe zwischensumme gesamt gesamtsumme gesamtergebnis "
    "ergebnis insgesamt razem celkem yhteensa guztira"
)
AVERAGE = words("mean average avg media promedio mitjana moyenne mittelwert durchschnitt gemiddelde")
STATISTIC = words(
    "median mediana min max minimum maximum minimo maximo minim maxim count cuenta recuento recompte anzahl sd stdev "
    "std_dev standard_deviation"
)
_UNITS = {
    "seconds": words("seg segs segundos segons secondes sek sekunden secondi seconden"),
    "minutes": words("minuto minutos minut minuts minuten minuti mn"),
    "hours": words("hora horas hores heure heures std stunde stunden ore uur uren"),
    "days": words("dia dias dies jour jours tag tage tagen giorni dagen"),
}
_ENGLISH_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+", plain_form(text))


def mentions(text: str, kind: frozenset[str]) -> bool:
    return not kind.isdisjoint(words_in(text))


def seconds_in(word: str) -> float | None:
    english = next((unit for unit, names in _UNITS.items() if plain_form(word) in names), word)
    return units.seconds_in(english)


def unit_named_in(heading: str) -> str:
    """As in `Service time (s)`, `wait_hours` or `Minutes at desk`. `hour` alone tells when, and not how long."""
    found = words_in(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading))
    if not found or "/" in heading or not {"per", "por", "pro", "par"}.isdisjoint(found):
        return ""
    first, last = found[0], found[-1]
    is_plural = len(first) > 3 and first not in DAY | TIME | HOUR | {"minute", "second", "week"}
    is_suffix = len(found) > 1 and (last not in DAY | TIME | HOUR | {"week"} or last.endswith("s"))
    seconds = (is_suffix and seconds_in(last)) or ((is_plural or first == "days") and seconds_in(first))
    return next((unit for unit in ("ms", *_UNITS, "weeks") if units.seconds_in(unit) == seconds), "")


def month_number(name: str) -> int | None:
    name = plain_form(name)
    if name[:3] in _ENGLISH_MONTHS and not name.startswith("marras"):  # That is November in Finnish.
        return _ENGLISH_MONTHS.index(name[:3]) + 1
    found = {number for each, number in _months() if each == name or (len(name) > 2 and each.startswith(name))}
    return found.pop() if len(found) == 1 else None


@cache
def _months() -> set[tuple[str, int]]:
    from babel import Locale

    tables = (
        Locale(language).months[context][width]
        for language in LANGUAGES
        for context in ("format", "stand-alone")
        for width in ("wide", "abbreviated")
    )
    return {(words_in(name)[-1], number) for table in tables for number, name in table.items()}


@cache
def day_names(language: str) -> list[tuple[str, int]]:
    """Each spelling with its day, from 0 for Monday. A single letter may stand for several."""
    if language == "en":
        wide, short = dict(enumerate(units.DAYS)), [("r", 3), ("weds", 2)]
        short += [(name[:k].lower(), day) for day, name in wide.items() for k in (1, 2)]
    else:
        from babel import Locale

        tables = Locale(language).days["format"]
        wide, widths = tables["wide"], ["abbreviated", "short"]
        if language in ("es", "fr", "de", "it"):
            widths.append("narrow")
        short = [(words_in(name)[0], day) for width in widths for day, name in tables[width].items()]
        short += {"es": [("m", 2)], "ca": [("dm", 1), ("dx", 2)]}.get(language, [])
    full = [(words_in(name)[0] + "s", day) for day, name in wide.items()]
    return short + [(name[:k], day) for name, day in full for k in range(3, len(name) + 1)]

"""Numbers as people write them: either decimal sign, thousands separators, currencies and units."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from nextevent.data.grid import Cell
from nextevent.data.vocabulary import seconds_in

_WRITTEN = re.compile(
    r"(?P<sign>[-+(]?) ?(?:[A-Z]{0,2}[$€£¥₹] ?)?(?P<second_sign>-?)(?P<digits>[.,]?\d(?:[\d.,' ]*\d)?\.?)"
    r"(?P<exponent>[eE][-+]?\d+)?(?: ?[$€£¥₹])? ?(?P<unit>%|[^\W\d_]{1,12}\.?)?(?P<end>[)-]?)"
)
_WITH_POINT = re.compile(r"(\d*|[1-9]\d{0,2}([,' ]\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?")
_WITH_COMMA = re.compile(r"(\d*|[1-9]\d{0,2}([.' ]\d{3})+)(,\d+)?")
_TYPOGRAPHIC = str.maketrans("−–’", "--'")
_TRUTH = {"true": "1", "false": "0"}


class Numeral(NamedTuple):
    """The value under each decimal sign, or None where it cannot be read so."""

    point: float | None
    comma: float | None
    unit: str = ""


def tidied(text: str) -> str:
    """Without the spaces and marks that spreadsheets add to keep a cell as text."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHIC)
        text = "".join(c for c in text if unicodedata.category(c) != "Cf")
    return " ".join(text.split()).removeprefix("=").strip("\"'")


def numeral(cell: Cell) -> Numeral | None:
    if isinstance(cell, float):
        return Numeral(cell, cell) if math.isfinite(cell) else None
    written = _WRITTEN.fullmatch(_TRUTH.get(cell.lower(), cell))
    if written is None or (written["sign"] == "(") != (written["end"] == ")"):
        return None
    digits, unit = written["digits"], (written["unit"] or "").rstrip(".").casefold()
    sign = -1 if written["sign"] in ("-", "(") or written["second_sign"] or written["end"] else 1

    def read(form: re.Pattern[str], decimal: str, thousands: str) -> float | None:
        if not form.fullmatch(digits):
            return None
        plain = digits.replace(thousands, "").replace(" ", "").replace("'", "").replace(decimal, ".")
        value = sign * float(plain + (written["exponent"] or ""))
        return value if math.isfinite(value) else None

    point, comma = read(_WITH_POINT, ".", ","), read(_WITH_COMMA, ",", ".")
    return None if point is None and comma is None else Numeral(point, comma, unit)


def signs_shown(numerals: Iterable[Numeral | None]) -> set[str]:
    """The decimal signs that some number needs."""
    return {"comma" if n.point is None else "point" for n in numerals if n and None in (n.point, n.comma)}


def reads_with_point(texts: Sequence[str], separator: str | None) -> bool:
    """Whether `1.250` is safely a fraction, though no cell proves it. `texts` are all the cells of its column."""
    if separator == ";" or any("," in text for text in texts):
        return False
    # A program that wrote 980 would have written 1.25, unless the point separates thousands.
    return not (any(text.isdigit() for text in texts) and any("." in text and text.endswith("0") for text in texts))


def scale_of(unit: str, seconds: float | None) -> float | None:
    """What a number with this unit is divided by; None for a time where there is no unit to convert it to."""
    own = seconds_in(unit)
    if own is None:
        return 100 if unit == "%" else 1
    return None if seconds is None else seconds / own

"""Small helpers for the sentences that users read."""

import difflib
import math
import unicodedata
from collections.abc import Iterable

# So alike that one word can only be a slip for the other, and no wish for something else.
SLIP = 0.84


def number_text(value: float, digits: int = 10) -> str:
    """A number as a model would write it."""
    if math.isinf(value):
        return "never" if value > 0 else "-never"
    if float(value).is_integer() and abs(value) < 1e15:
        return str(int(value))
    return f"{value:.{digits}g}"


def rounded_text(number: float) -> str:
    """A figure in a warning."""
    return f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"


def counted(count: int, singular: str, plural: str = "") -> str:
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    *rest, last = list(words) or ["none"]
    return f"{', '.join(rest)} {conjunction} {last}" if rest else last


def quoted(names: Iterable[str], conjunction: str = "and") -> str:
    return listed((f"`{name}`" for name in names), conjunction)


def some_of(names: list[str], conjunction: str = "and", most: int = 6) -> str:
    """A phrase that has a name in it stays as it is."""
    rest = [f"{len(names) - most:,} more"] if len(names) > most else []
    return listed([name if "`" in name else f"`{name}`" for name in names[:most]] + rest, conjunction)


def closest(word: str, candidates: Iterable[str], likeness: float = 0.65) -> str | None:
    """The candidate that `word` is most likely a slip for, if any is near."""
    by_plain_form = {plain_form(candidate): candidate for candidate in candidates}
    matches = difflib.get_close_matches(plain_form(word[:100]), by_plain_form, n=1, cutoff=likeness)
    return by_plain_form[matches[0]] if matches else None


def plain_form(word: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", word.casefold()) if not unicodedata.combining(c))


def identifier(text: str) -> str:
    """The nearest good name."""
    name = "_".join("".join(c if ("a" + c).isidentifier() else " " for c in text).split())
    return name if name.isidentifier() else f"value_{name}".rstrip("_")


def shortened(label: str, most: int = 26) -> str:
    return label if len(label) <= most else label[: most - 1] + "…"

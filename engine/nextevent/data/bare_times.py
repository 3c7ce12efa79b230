"""Numbers that may be times of day: `0800`, `800`, `8.30`, `8.5` or `8`."""

import re
from collections.abc import Sequence

from nextevent.units import DAY, HOUR, MINUTE

NUMBER = re.compile(r"[0-9]{1,15}(?:[.,][0-9]+)?")
CLOCK, PLAIN = "clock", "plain"
_PADDED = re.compile(r"0[0-9]{3}|0[1-9][.,][0-9]{2}")


def are_padded(texts: Sequence[str]) -> bool:
    """Only a time is written with a zero in front."""
    return any(_PADDED.fullmatch(text) for text in texts)


def have_minutes(texts: Sequence[str]) -> bool:
    """Whether they are written as `830` or `8.30`, and not as a number of hours."""
    fractions = [_parts(text)[1] for text in texts]
    if any(fractions):
        are_halves = set(fractions) <= {"", "0", "5"}
        return max(map(len, fractions)) <= 2 and max(_hundredths(texts)) < 60 and not are_halves
    return any(len(text) > 2 for text in texts)


def first_in_doubt(texts: Sequence[str]) -> str | None:
    """`8.50` is ten to nine or half past eight, unless another of them shows which."""
    if have_minutes(texts) and set(_hundredths(texts)) <= {0, 25, 50}:
        return next((text for text, part in zip(texts, _hundredths(texts), strict=True) if part), None)
    return None


def as_times(texts: Sequence[str]) -> list[float] | None:
    """In seconds. None unless each can be a time of day."""
    parts = [_parts(text) for text in texts]
    numbers = [float(f"{whole}.{fraction}") for whole, fraction in parts]
    if not have_minutes(texts):
        is_share_of_day = max(numbers, default=0) <= 1 and any(len(fraction) > 2 for _, fraction in parts)
        step = 1 if any(len(fraction) > 4 for _, fraction in parts) else MINUTE
        seconds = [float(round(number * (DAY if is_share_of_day else HOUR) / step) * step) for number in numbers]
    else:
        scale = 100 if any(fraction for _, fraction in parts) else 1
        pairs = [divmod(round(number * scale), 100) for number in numbers]
        seconds = [float(hours * HOUR + minutes * MINUTE) if minutes < 60 else DAY + 1 for hours, minutes in pairs]
    return seconds if max(seconds, default=0) <= DAY else None


def _parts(text: str) -> tuple[str, str]:
    whole, _, fraction = text.replace(",", ".").partition(".")
    return whole, fraction


def _hundredths(texts: Sequence[str]) -> list[int]:
    return [int(_parts(text)[1].ljust(2, "0")[:2]) for text in texts]

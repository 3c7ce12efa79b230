"""Finding out whether a run used the same stretch of a short-period generator twice."""

from collections.abc import Iterable
from typing import NamedTuple


class Stretch(NamedTuple):
    start: int
    draws: int
    stream: str
    replication: int


def first_overlap(stretches: Iterable[Stretch], period: int) -> tuple[Stretch, Stretch] | None:
    """A stretch and the one it runs into; the same one twice if it goes right round the cycle."""
    used = sorted(stretch for stretch in stretches if stretch.draws)
    for stretch in used:
        if stretch.draws > period:
            return stretch, stretch
    for index, stretch in enumerate(used):
        laps, following = divmod(index + 1, len(used))
        if stretch.start + stretch.draws > used[following].start + laps * period:
            return stretch, used[following]
    return None

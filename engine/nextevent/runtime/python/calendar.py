"""The pending events."""

from collections import defaultdict
from typing import NamedTuple

from sortedcontainers import SortedList

from nextevent.compiler.routines.table import Match
from nextevent.portable import INFINITY

IMMEDIATE = -INFINITY


class Pending(NamedTuple):
    """Sorts in the order of happening. An immediate event's time is `IMMEDIATE`."""

    time: float
    minus_priority: float
    order: int
    event: int
    arguments: tuple[float, ...]


class Calendar:
    def __init__(self, matches: tuple[Match, ...]) -> None:
        self.pending: SortedList[Pending] = SortedList()
        self.scheduled = 0
        # For each way of cancelling: the pending events by their matched values, and then in order.
        self.indexes: list[SortedList[tuple[tuple[float, ...], Pending]]] = [SortedList() for _ in matches]
        self.matches_of: dict[int, list[tuple[int, Match]]] = defaultdict(list)
        for number, match in enumerate(matches):
            self.matches_of[match.event].append((number, match))

    def next_time(self) -> float:
        return self.pending[0].time if self.pending else INFINITY

    def is_due_above(self, time: float, priority: float) -> bool:
        """Whether the next event is at that time, and has a higher priority."""
        return self.next_time() == time and -self.pending[0].minus_priority > priority

    def schedule(self, event: int, time: float, priority: float, arguments: tuple[float, ...]) -> None:
        entry = Pending(time, 0.0 if time == IMMEDIATE else -priority, self.scheduled, event, arguments)
        self.scheduled += 1
        self.pending.add(entry)
        for number, match in self.matches_of[event]:
            self.indexes[number].add((_key(entry, match), entry))

    def pop(self) -> Pending:
        return self._unindexed(self.pending.pop(0))

    def cancel(self, match: int, values: tuple[float, ...]) -> bool:
        """Remove the earliest pending event with these values. Says whether there was one."""
        index = self.indexes[match]
        position = index.bisect_left((values, Pending(IMMEDIATE, -INFINITY, -1, -1, ())))
        if position == len(index) or index[position][0] != values:
            return False
        self.pending.remove(self._unindexed(index[position][1]))
        return True

    def _unindexed(self, entry: Pending) -> Pending:
        for number, match in self.matches_of[entry.event]:
            self.indexes[number].remove((_key(entry, match), entry))
        return entry


def _key(entry: Pending, match: Match) -> tuple[float, ...]:
    return tuple(entry.arguments[position] for position in match.positions)

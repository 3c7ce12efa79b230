"""A queue, of any order."""

from itertools import count

from sortedcontainers import SortedList

Item = tuple[float, ...]


class Queue:
    def __init__(self, searched: bool) -> None:
        self.items: SortedList[tuple[float, int, Item]] = SortedList()  # By rank, then by arrival.
        self.by_identity: SortedList[tuple[float, int, float]] | None = SortedList() if searched else None
        self.arrivals = count()

    def insert(self, rank: float, item: Item) -> None:
        arrival = next(self.arrivals)
        self.items.add((rank, arrival, item))
        if self.by_identity is not None:
            self.by_identity.add((item[0], arrival, rank))

    def delete(self, position: int) -> None:
        rank, arrival, item = self.items.pop(position)
        if self.by_identity is not None:
            self.by_identity.remove((item[0], arrival, rank))

    def find(self, identity: float) -> int:
        assert self.by_identity is not None
        found, arrival, rank = next(self.by_identity.irange((identity, -1, 0.0)), (None, 0, 0.0))
        return self.items.bisect_left((rank, arrival, ())) if found == identity else -1

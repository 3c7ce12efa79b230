"""Telling conditions and time averages of a change at the place where it is made, so that nothing is polled."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from nextevent.compiler.checking.dependencies import Access
from nextevent.compiler.routines.builder import Builder
from nextevent.compiler.routines.values import Value, known
from nextevent.language import terms


@dataclass(frozen=True)
class _Watch:
    indices: list[terms.Term | None]
    members: int
    notify: Callable[[Value], None]


class Watchers:
    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self.watches: dict[str, list[_Watch]] = defaultdict(list)

    def add(self, reads: Iterable[Access], members: int, notify: Callable[[Value], None]) -> None:
        """`notify` writes what must happen, for one of the watcher's members, just before a change."""
        by_name = defaultdict(list)
        for access in reads:
            by_name[access.name].append(access.index)
        for name, indices in by_name.items():
            self.watches[name].append(_Watch(indices, members, notify))

    def changing(self, name: str, index: Value | None, copies: int) -> None:
        for watch in self.watches[name]:
            if index and watch.members == copies and all(isinstance(each, terms.Member) for each in watch.indices):
                watch.notify(index)
                continue
            numbers = [each.value for each in watch.indices if isinstance(each, terms.Number)]
            if index and len(numbers) == len(watch.indices):
                concerned = index.equals(numbers[0])
                for number in numbers[1:]:
                    concerned |= index.equals(number)
                if known(concerned) != 0:
                    with self.builder.when(concerned):
                        self.notify_all(watch)
            else:
                self.notify_all(watch)

    def notify_all(self, watch: _Watch) -> None:
        with self.builder.counting(watch.members) as member:
            watch.notify(member)

"""What a uniform generator offers to the runtimes."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

from nextevent.portable import Array

DEFAULT_SEED = 1


@dataclass(frozen=True)
class Stream:
    """All that a stream's numbers depend on, but for the replication."""

    seed: int
    name: str

    @property
    def number(self) -> int | None:
        """n for `stream: n`, which in the classical generators is the published n-th stream."""
        return int(self.name) if self.name.isascii() and self.name.isdigit() and len(self.name) < 19 else None

    def digest(self) -> int:
        """192 bits that stand for the seed and the name."""
        return int.from_bytes(hashlib.blake2b(f"{self.seed}/{self.name}".encode(), digest_size=24).digest(), "little")


def as_seeded(state: Array[int], replication: int) -> None:
    """The `begin` of a generator whose `states` are ready to draw from."""


class Generator(ABC):
    """A stream's state is `words` integers. `begin` and `uniform` are portable code; replications count from 0."""

    name: str
    words: int
    uniform: Callable[[Array[int]], float]
    begin: Callable[[Array[int], int], None] = staticmethod(as_seeded)
    # The length of the one cycle on which every stream lies, where it is short enough for them to meet.
    period: int | None = None

    @abstractmethod
    def states(self, stream: Stream, replications: range) -> list[list[int]]:
        """The state for each replication, or a single one from which `begin` makes them all."""

    def position(self, stream: Stream, replication: int) -> int:
        """How far along the cycle a stream starts, for a generator with a `period`."""
        raise NotImplementedError

"""What a uniform generator offers to the runtimes."""

import hashlib
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from nextevent.portable import Array
from nextevent.randomness.special import LEAST_UNIFORM

DEFAULT_SEED = 1
# What streams are spread over when a period is too long to find.
UNKNOWN_PERIOD = 2**60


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


class Use(NamedTuple):
    """How many numbers a replication took from a stream."""

    stream: Stream
    replication: int
    draws: int


class Period(NamedTuple):
    """`length` is None if it could not be found. `reason` says how it is known."""

    length: int | None
    reason: str


class UnusableGenerator(Exception):
    """Says what is wrong with a generator's constants or its seed."""


class Generator(ABC):
    """A stream's state is `words` integers. `begin` and `uniform` are portable code; replications count from 0."""

    name: str
    words: int
    uniform: Callable[[Array[int]], float]
    begin: Callable[[Array[int], int], None] = staticmethod(as_seeded)
    # Whether streams can run into each other, so that a run must count its draws.
    can_overlap = False

    @abstractmethod
    def states(self, stream: Stream, replications: range) -> list[list[int]]:
        """The state for each replication, or a single one from which `begin` makes them all."""

    @abstractmethod
    def period(self, seed: int) -> Period: ...

    def integer(self, state: list[int]) -> int | None:
        """The whole number behind the latest uniform, where textbooks list one."""
        return None

    def overlap(self, uses: list[Use]) -> tuple[Use, Use] | None:
        """A use and one that it runs into; the same one twice if it repeats itself."""
        return None


class OneCycle(Generator):
    """All streams are stretches of the one sequence that starts from the seed, reached by jumping ahead."""

    can_overlap = True

    @abstractmethod
    def state_after(self, seed: int, steps: int) -> list[int]: ...

    def states(self, stream: Stream, replications: range) -> list[list[int]]:
        return [self.state_after(stream.seed, self.position(stream, replication)) for replication in replications]

    def cycle(self, seed: int) -> int:
        return self.period(seed).length or UNKNOWN_PERIOD

    def position(self, stream: Stream, replication: int) -> int:
        """Stream 1 of the first replication starts at the seed. Irrational strides keep the others well apart."""
        cycle = self.cycle(stream.seed)
        start = stream.digest() if stream.number is None else (stream.number - 1) * (math.isqrt(2 * cycle**2) | 1)
        return start % cycle + replication * ((math.isqrt(5 * cycle**2) - cycle) // 2 | 1)

    def overlap(self, uses: list[Use]) -> tuple[Use, Use] | None:
        cycle = self.cycle(uses[0].stream.seed) if uses else 0
        placed = sorted(
            ((self.position(use.stream, use.replication) % cycle, use) for use in uses), key=lambda pair: pair[0]
        )
        if repeating := next((use for use in uses if use.draws > cycle), None):
            return repeating, repeating
        for index, (start, use) in enumerate(placed):
            laps, following = divmod(index + 1, len(placed))
            if start + use.draws > placed[following][0] + laps * cycle:
                return use, placed[following][1]
        return None


def fraction(z: int, modulus: int) -> float:
    """z / m as in the textbooks, but never 0 or 1."""
    return min(max(max(float(z), 0.5) / float(modulus), LEAST_UNIFORM), 1 - LEAST_UNIFORM)

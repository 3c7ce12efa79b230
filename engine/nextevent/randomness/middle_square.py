"""Von Neumann's middle-square method, kept to show why it is not used."""

from nextevent.portable import Array
from nextevent.randomness.generator import Generator, Period, Stream, UnusableGenerator, Use, fraction
from nextevent.randomness.periods import searched
from nextevent.wording import counted

Z, ROOT = range(2)


def squared(z: int, root: int) -> int:
    return z * z // root % (root * root)


def next_uniform(state: Array[int]) -> float:
    state[Z] = squared(state[Z], state[ROOT])
    return fraction(state[Z], state[ROOT] * state[ROOT])


class MiddleSquare(Generator):
    name = "middle_square"
    words = 2
    uniform = staticmethod(next_uniform)
    can_overlap = True

    def __init__(self, digits: int) -> None:
        if digits not in (2, 4, 6, 8):
            raise UnusableGenerator("digits must be 2, 4, 6 or 8")
        self.root: int = 10 ** (digits // 2)

    def start(self, stream: Stream, replication: int) -> int:
        """It cannot jump ahead, so all but the first stream start from a hash."""
        first = stream.number == 1 and replication == 0
        return (stream.seed if first else Stream(stream.digest(), str(replication)).digest()) % self.root**2

    def states(self, stream: Stream, replications: range) -> list[list[int]]:
        return [[self.start(stream, replication), self.root] for replication in replications]

    def integer(self, state: list[int]) -> int:
        return state[Z]

    def period(self, seed: int) -> Period:
        found = searched(seed % self.root**2, lambda z: squared(z, self.root))
        return (
            Period(found[1], f"by search, after {counted(found[0], 'value')}")
            if found
            else Period(None, "too long to search")
        )

    def overlap(self, uses: list[Use]) -> tuple[Use, Use] | None:
        seen: dict[int, Use] = {}
        for use in uses:
            z = self.start(use.stream, use.replication)
            for _ in range(use.draws):
                if (z := squared(z, self.root)) in seen:
                    return use, seen[z]
                seen[z] = use
        return None

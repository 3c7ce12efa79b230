"""The default generator: Chris Doty-Humphrey's SFC64, which is `numpy.random.SFC64`.

Its step is invertible and its fourth word is a counter, so two streams that start from different words with the same
counter cannot meet within 2**64 draws.
"""

from nextevent.portable import Array, wrap
from nextevent.randomness.generator import Generator, Period, Stream

WARM_UP_ROUNDS = 12
GOLDEN_STEP = 0x9E3779B97F4A7C15
SPACING = 2.0**-52


def next_word(state: Array[int]) -> int:
    b = state[1]
    c = state[2]
    word = wrap(state[0] + b + state[3])
    state[0] = b ^ (b >> 11)
    state[1] = wrap(c + (c << 3))
    state[2] = wrap((wrap(c << 24) | (c >> 40)) + word)
    state[3] = wrap(state[3] + 1)
    return word


def next_uniform(state: Array[int]) -> float:
    """The middle of one of 2**52 equal cells: never 0 or 1, and 1 - u is exact."""
    return (float(next_word(state) >> 12) + 0.5) * SPACING


def scramble(word: int) -> int:
    """The one-to-one finaliser of SplitMix64 (Steele, Lea and Flood, 2014; Stafford's constants)."""
    word = wrap((word ^ (word >> 30)) * 0xBF58476D1CE4E5B9)
    word = wrap((word ^ (word >> 27)) * 0x94D049BB133111EB)
    return word ^ (word >> 31)


def begin_replication(state: Array[int], replication: int) -> None:
    mixed = wrap(replication * GOLDEN_STEP)
    for index in range(3):
        mixed = scramble(state[index] ^ mixed)
        state[index] = mixed
    for _ in range(WARM_UP_ROUNDS):
        next_word(state)


class Sfc64(Generator):
    name = "sfc64"
    words = 4
    uniform = staticmethod(next_uniform)
    begin = staticmethod(begin_replication)

    def states(self, stream: Stream, replications: range) -> list[list[int]]:
        digest = stream.digest()
        return [[wrap(digest), wrap(digest >> 64), digest >> 128, 1]]

    def period(self, seed: int) -> Period:
        return Period(2**64, "at the least, by its counter; about 2^255 is expected")

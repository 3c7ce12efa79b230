"""The prime-modulus multiplicative generator of Law and Kelton's programs (Marse and Roberts, 1983)."""

from nextevent.portable import Array
from nextevent.randomness.generator import DEFAULT_SEED, OneCycle, Period, Stream

MODULUS = 2**31 - 1
MULTIPLIER = 630360016
FIRST_SEED = 1973272912
STREAM_SPACING = 100_000
# Each replication starts beyond the 100 published streams of the one before.
REPLICATION_SPACING = 100 * STREAM_SPACING


def next_uniform(state: Array[int]) -> float:
    z = state[0] * MULTIPLIER % MODULUS
    state[0] = z
    return float((z >> 7) | 1) / 16777216.0


class Lcgrand(OneCycle):
    name = "lcgrand"
    words = 1
    uniform = staticmethod(next_uniform)

    def state_after(self, seed: int, steps: int) -> list[int]:
        return [FIRST_SEED * pow(MULTIPLIER, steps, MODULUS) % MODULUS]

    def period(self, seed: int) -> Period:
        return Period(MODULUS - 1, "m is prime, and a is a primitive root of it")

    def integer(self, state: list[int]) -> int:
        return state[0]

    def position(self, stream: Stream, replication: int) -> int:
        if stream.number is None:
            start = stream.digest()
        else:
            origin = 0 if stream.seed == DEFAULT_SEED else Stream(stream.seed, "").digest()
            start = origin + (stream.number - 1) * STREAM_SPACING
        return (start + replication * REPLICATION_SPACING) % (MODULUS - 1)

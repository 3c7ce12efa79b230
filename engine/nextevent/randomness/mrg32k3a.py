"""L'Ecuyer's combined generator (1999), with the streams of RngStreams (L'Ecuyer, Simard, Chen and Kelton, 2002)."""

from nextevent.portable import Array
from nextevent.randomness.generator import DEFAULT_SEED, Generator, Period, Stream
from nextevent.randomness.recurrence import Recurrence

FIRST_MODULUS = 4294967087
SECOND_MODULUS = 4294944443
NORM = 2.328306549295727688e-10
STREAM_SPACING = 2**127
REPLICATION_SPACING = 2**76

COMPONENTS = (Recurrence((0, 1403580, -810728), FIRST_MODULUS), Recurrence((527612, 0, -1370589), SECOND_MODULUS))


def next_uniform(state: Array[int]) -> float:
    first = (1403580 * state[1] + 810728 * (FIRST_MODULUS - state[0])) % FIRST_MODULUS
    state[0] = state[1]
    state[1] = state[2]
    state[2] = first
    second = (527612 * state[5] + 1370589 * (SECOND_MODULUS - state[3])) % SECOND_MODULUS
    state[3] = state[4]
    state[4] = state[5]
    state[5] = second
    return float(first - second if first > second else first - second + FIRST_MODULUS) * NORM


class Mrg32k3a(Generator):
    name = "mrg32k3a"
    words = 6
    uniform = staticmethod(next_uniform)

    def states(self, stream: Stream, replications: range) -> list[list[int]]:
        published = stream.number if stream.seed == DEFAULT_SEED else None
        index = published - 1 if published else stream.digest() % 2**63
        start = index * STREAM_SPACING + replications.start * REPLICATION_SPACING
        first, second = (part.spaced([12345] * 3, start, REPLICATION_SPACING, len(replications)) for part in COMPONENTS)
        return [one + other for one, other in zip(first, second, strict=True)]

    def period(self, seed: int) -> Period:
        return Period((FIRST_MODULUS**3 - 1) * (SECOND_MODULUS**3 - 1) // 2, "as published by L'Ecuyer")

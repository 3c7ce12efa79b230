"""The Mersenne Twister MT19937 (Matsumoto and Nishimura, 1998), with two outputs to a uniform as in NumPy."""

from nextevent.portable import Array, wrap
from nextevent.randomness.generator import Generator, Period, Stream, fraction
from nextevent.randomness.sfc64 import GOLDEN_STEP, scramble

SIZE, MIDDLE = 624, 397
LOW_32 = 0xFFFF_FFFF
# After the words of the twister: the next to use, a key for the stream, and whether that key is the user's own seed.
NEXT, KEY, IS_SEED = range(SIZE, SIZE + 3)


def next_word(state: Array[int]) -> int:
    index = state[NEXT]
    following = (index + 1) % SIZE
    joined = (state[index] & 0x8000_0000) | (state[following] & 0x7FFF_FFFF)
    y = state[(index + MIDDLE) % SIZE] ^ (joined >> 1) ^ (joined & 1) * 0x9908_B0DF
    state[index] = y
    state[NEXT] = following
    y ^= y >> 11
    y ^= (y << 7) & 0x9D2C_5680
    y ^= (y << 15) & 0xEFC6_0000
    return y ^ (y >> 18)


def next_uniform(state: Array[int]) -> float:
    high = next_word(state) >> 5
    return fraction((high << 26) | (next_word(state) >> 6), 1 << 53)


def begin_replication(state: Array[int], replication: int) -> None:
    if state[IS_SEED] and replication == 0:
        state[0] = state[KEY]
        for index in range(1, SIZE):
            state[index] = (1812433253 * (state[index - 1] ^ (state[index - 1] >> 30)) + index) & LOW_32
        return
    origin = scramble(scramble(state[KEY]) ^ wrap(replication * GOLDEN_STEP))
    for index in range(SIZE):
        state[index] = scramble(wrap(origin + index * GOLDEN_STEP)) >> 32


class MersenneTwister(Generator):
    name = "mt19937"
    words = IS_SEED + 1
    uniform = staticmethod(next_uniform)
    begin = staticmethod(begin_replication)

    def states(self, stream: Stream, replications: range) -> list[list[int]]:
        published = stream.number == 1 and stream.seed <= LOW_32
        return [[*[0] * KEY, stream.seed if published else wrap(stream.digest()), int(published)]]

    def period(self, seed: int) -> Period:
        return Period(2**19937 - 1, "as published by Matsumoto and Nishimura")

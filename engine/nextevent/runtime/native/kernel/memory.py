"""Memory, all of which comes from the host: NumPy, or a page. Address 0 means there is none left."""

from nextevent.portable import Array, outlined, seldom
from nextevent.runtime.native.pointers import NativeOnly, Struct, generated, pointer

WORD = 8
# A block of this many words or more has an array to itself, which can be given back.
LARGE = 4096
CHUNK = 16 * LARGE


class Memory(Struct):
    host: int  # The address of a function for `exchange`, where that is called by its address.
    unused: int
    end: int


class Pool(Struct):
    """Records of one size that are free, each holding the address of the next."""

    first: int


@generated
def exchange(host: int, address: int, words: int) -> int:
    """Frees the array at that address, if not 0, and makes one of so many words, if not 0."""
    raise NativeOnly


@outlined
def allocate(memory: Memory, words: int) -> int:
    if words >= LARGE:
        return exchange(memory.host, 0, words)
    if memory.unused + words * WORD > memory.end:
        chunk = exchange(memory.host, 0, CHUNK)
        if not chunk:
            return 0
        memory.unused = chunk
        memory.end = chunk + CHUNK * WORD
    memory.unused += words * WORD
    return memory.unused - words * WORD


@seldom
def doubled(memory: Memory, address: int, words: int, first: int) -> int:
    """A block of twice the size, that starts with the old one's words from `first` on and then those before it."""
    larger = allocate(memory, 2 * words)
    if larger and address:
        old = pointer(Array[int], address)
        new = pointer(Array[int], larger)
        for index in range(words):
            new[index] = old[first + index if first + index < words else first + index - words]
        release(memory, address, words)
    return larger


def release(memory: Memory, address: int, words: int) -> None:
    if words >= LARGE:
        exchange(memory.host, address, 0)


def take(memory: Memory, pool: Pool, words: int) -> int:
    address = pool.first
    if not address:
        return allocate(memory, words)
    pool.first = pointer(Pool, address).first
    return address


def give_back(pool: Pool, address: int) -> None:
    pointer(Pool, address).first = pool.first
    pool.first = address


def copy(source: Array[float], target: Array[float], count: int) -> None:
    for index in range(count):
        target[index] = source[index]


def fill(target: Array[float], count: int, value: float) -> None:
    for index in range(count):
        target[index] = value

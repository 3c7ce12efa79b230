"""A stream's next draws, made several at a time: side by side, and before any event waits for them."""

from collections.abc import Callable

from nextevent.portable import Array, Compiled, outlined
from nextevent.runtime.native.kernel.layout import LAYOUT
from nextevent.runtime.native.pointers import Exclusive, Inline, Struct, beyond, unlikely, words_in

LANES, MOST_DRAWS = 4, 64


class Stock(Struct):
    """The generator's state follows the draws."""

    used: int
    made: int  # Doubles each time, so that a short replication wastes few.
    draws: Inline[Array[float]]


def state_of(stock: Stock) -> Array[int]:
    return beyond(Array[int], stock, words_in(Stock) + MOST_DRAWS)


@outlined
def make_uniforms(stock: Stock) -> None:
    stock.used = 0
    stock.made = min(max(2 * stock.made, LANES), MOST_DRAWS)
    draw_into(stock.draws, state_of(stock), stock.made)


def draw_into(draws: Array[float], state: Exclusive[Array[int]], count: int) -> None:
    for k in range(count):
        draws[k] = LAYOUT.generator.uniform(state)


@outlined
def restock(stock: Stock, standard: Compiled[Callable[[float], float]]) -> None:
    make_uniforms(stock)
    for group in range(stock.made // LANES):
        draws = beyond(Array[float], stock.draws, group * LANES)
        for k in range(LANES):
            draws[k] = standard(draws[k])


def next_draw(stock: Stock, standard: Compiled[Callable[[float], float]]) -> float:
    if unlikely(stock.used == stock.made):
        restock(stock, standard)
    stock.used += 1
    return stock.draws[stock.used - 1]

"""A slow quantile function with fixed shapes, from a table of polynomials. This is portable code.

Each halving of the distance to 0 or 1 is cut into 16 stretches. A stretch gets its polynomial when a uniform first
falls in it, and keeps it only if it agrees with the exact quantile. So a draw depends on its uniform alone.
"""

from collections.abc import Callable

from nextevent.portable import Array, Compiled, bits_float, cos, fabs, float_bits, seldom

# Of a uniform and two shapes. It is never negative.
Exact = Compiled[Callable[[float, float, float], float]]

RELATIVE_ERROR = 1e-9
HALVINGS, STRETCH_BITS = 12, 4
SHIFT = 52 - STRETCH_BITS
STRETCHES = HALVINGS << STRETCH_BITS
LEAST_TABLED = 2.0 ** -(HALVINGS + 1)
FIRST_STRETCH = float_bits(LEAST_TABLED) >> SHIFT
PI = 3.141592653589793

# A row holds its state, and then the coefficients of the powers of the distance from the start of the stretch.
UNFITTED, FITTED, UNFIT = 0.0, 1.0, 2.0
TERMS = 7
ROW = 1 + TERMS
SIZE = 2 * STRETCHES * ROW


def interpolated(cells: Array[float], row: int, x: float) -> float:
    square = x * x
    high = cells[row + 5] + cells[row + 6] * x + cells[row + 7] * square
    middle = cells[row + 3] + cells[row + 4] * x + high * square
    return cells[row + 1] + cells[row + 2] * x + middle * square


def node(k: int, width: float) -> float:
    """Chebyshev's points, on a grid coarse enough for 1 - u to be exact."""
    return float(int((1 - cos(PI * (k + 0.5) / TERMS)) * 512)) * width / 1024


@seldom
def fit(cells: Array[float], row: int, stretch: int, upper: bool, exact: Exact, a: float, b: float) -> None:
    start = bits_float(stretch << SHIFT)
    width = bits_float((stretch + 1) << SHIFT) - start
    first = row + 1
    for k in range(TERMS):  # Newton's divided differences.
        tail = start + node(k, width)
        cells[first + k] = exact(1 - tail if upper else tail, a, b)
        for j in range(k):
            cells[first + k] = (cells[first + k] - cells[first + j]) / (node(k, width) - node(j, width))
    for back in range(2, TERMS + 1):  # Multiplied out.
        for j in range(TERMS - back, TERMS - 1):
            cells[first + j] -= node(TERMS - back, width) * cells[first + j + 1]
    cells[row] = FITTED
    for end in range(2):  # The error is largest at the ends.
        tail = start + end * width
        truth = exact(1 - tail if upper else tail, a, b)
        if not fabs(interpolated(cells, row, end * width) - truth) < RELATIVE_ERROR / 4 * truth:
            cells[row] = UNFIT


@seldom
def untabled(u: float, exact: Exact, a: float, b: float) -> float:
    return exact(u, a, b)


def tabled_quantile(u: float, cells: Array[float], table: int, exact: Exact, a: float, b: float) -> float:
    tail = min(u, 1 - u)
    if tail < LEAST_TABLED or tail == 0.5:
        return untabled(u, exact, a, b)
    stretch = float_bits(tail) >> SHIFT
    row = table + (stretch - FIRST_STRETCH + int(u > 0.5) * STRETCHES) * ROW
    if cells[row] == UNFITTED:
        fit(cells, row, stretch, u > 0.5, exact, a, b)
    if cells[row] == UNFIT:
        return untabled(u, exact, a, b)
    return interpolated(cells, row, tail - bits_float(stretch << SHIFT))

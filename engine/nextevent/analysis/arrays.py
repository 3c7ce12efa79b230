"""Arrays of numbers, apart from the modules that need SciPy."""

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]
PART = 8192


def present(values: Numbers) -> Numbers:
    finite = np.isfinite(values)
    return values if finite.all() else values[finite]


def in_order(values: Numbers) -> Numbers:
    return values if (values[:-1] <= values[1:]).all() else np.sort(values)


def in_parts(values: Numbers) -> list[Numbers]:
    """Speed: arithmetic on a part stays in the processor's cache."""
    return [values[start : start + PART] for start in range(0, len(values), PART)]

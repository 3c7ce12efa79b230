"""The type of an array of numbers, apart from the modules that need SciPy."""

import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.float64]


def present(values: Numbers) -> Numbers:
    return values[np.isfinite(values)]

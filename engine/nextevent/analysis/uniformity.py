"""The classical empirical tests of a uniform generator."""

import math

import numpy as np
from scipy import special

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.goodness import LEAST_EXPECTED, against_known
from nextevent.analysis.independence import Verdict, autocorrelations, ljung_box, two_sided
from nextevent.analysis.laws import through

MOST_CELLS = 4096
LAGS = 10


def serial(uniforms: Numbers, n: int, dimensions: int) -> Verdict:
    """χ² of n points that share no value, in equal cubes. In one dimension it is the plain χ² test."""
    side = int(min(MOST_CELLS, n / LEAST_EXPECTED) ** (1 / dimensions) + 1e-9)
    cubes = (uniforms[: n * dimensions].reshape(n, dimensions) * side).astype(int) @ side ** np.arange(dimensions)
    expected = n / side**dimensions
    statistic = float(((np.bincount(cubes, minlength=side**dimensions) - expected) ** 2).sum() / expected)
    return Verdict(statistic, float(special.chdtrc(side**dimensions - 1, statistic)))


def runs_up_and_down(uniforms: Numbers) -> Verdict:
    n, rising = len(uniforms), np.diff(uniforms) > 0
    runs = 1 + int((rising[1:] != rising[:-1]).sum())
    return two_sided((runs - (2 * n - 1) / 3) / math.sqrt((16 * n - 29) / 90))


def battery(uniforms: Numbers) -> dict[str, Verdict]:
    """Each test uses a third as many points as there are values, so that the triples have their own."""
    n = len(uniforms) // 3
    first = uniforms[:n]
    return {
        "chi_squared": serial(uniforms, n, 1),
        "kolmogorov_smirnov": against_known(first, through([0, 1], [0, 1])),
        "serial_2d": serial(uniforms, n, 2),
        "serial_3d": serial(uniforms, n, 3),
        "runs": runs_up_and_down(first),
        "autocorrelation": ljung_box(autocorrelations(first, LAGS), n),
    }

"""The named distributions of the language as laws, with the same arguments. Counts may be fractional, for fitting."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from nextevent.analysis.arrays import Numbers
from nextevent.analysis.laws import Law, Tail, mixed, of_points, through


def _positive(x: Numbers) -> Numbers:
    return np.maximum(x, 0.0)


def _by_hazard(cumulative_hazard: Tail) -> Law:
    return Law(
        lambda x: -np.expm1(-cumulative_hazard(_positive(x))), lambda x: np.exp(-cumulative_hazard(_positive(x)))
    )


def _symmetric(share: Tail, score: Tail) -> Law:
    return Law(lambda x: share(score(x)), lambda x: share(-score(x)))


def _counting(lower: Tail, upper: Tail, least: float = 0, most: float = math.inf) -> Law:
    """The tails are given for whole numbers from `least` to below `most`."""

    def tail(inner: Tail, before: float) -> Tail:
        return lambda x: np.where(
            x < least,
            before,
            np.where(np.floor(x) >= min(most, 1e15), 1 - before, inner(np.floor(np.clip(x, least, 1e15)))),
        )

    return Law(tail(lower, 0.0), tail(upper, 1.0), whole=True)


def uniform(min: float = 0.0, max: float = 1.0) -> Law:
    return through([min, max], [0, 1])


def exponential(mean: float = 0.0, rate: float = 0.0) -> Law:
    return _by_hazard(lambda x: x * rate if rate else x / mean)


def gamma(shape: float, scale: float) -> Law:
    return Law(
        lambda x: special.gammainc(shape, _positive(x) / scale),
        lambda x: special.gammaincc(shape, _positive(x) / scale),
    )


def erlang(k: float, mean: float = 0.0, rate: float = 0.0) -> Law:
    return gamma(k, 1 / rate if rate else mean / k)


def chi_squared(df: float) -> Law:
    return gamma(df / 2, 2)


def normal(mean: float, sd: float) -> Law:
    return _symmetric(special.ndtr, lambda x: (x - mean) / sd) if sd else of_points([mean], [1])


def lognormal(mu: float = 0.0, sigma: float = 0.0, mean: float = 0.0, sd: float = 0.0) -> Law:
    if mean:
        sigma = math.sqrt(math.log1p((sd / mean) * (sd / mean)))
        mu = math.log(mean) - sigma**2 / 2
    return _symmetric(special.ndtr, lambda x: (np.log(_positive(x)) - mu) / (sigma or 1e-300))


def loglogistic(shape: float, scale: float) -> Law:
    return _symmetric(special.expit, lambda x: shape * np.log(_positive(x) / scale))


def weibull(shape: float, scale: float) -> Law:
    return _by_hazard(lambda x: (x / scale) ** shape)


def triangular(min: float, mode: float, max: float) -> Law:
    if min == max:
        return of_points([min], [1])

    def lower(x: Numbers) -> Numbers:
        x, width = np.clip(x, min, max), max - min
        rising, falling = (x - min) ** 2 / (width * (mode - min)), 1 - (max - x) ** 2 / (width * (max - mode))
        return np.where(x >= max, 1.0, np.where(x < mode, rising, falling))

    return Law(lower)


def beta(alpha: float, beta: float, min: float = 0.0, max: float = 1.0) -> Law:
    if min == max:
        return of_points([min], [1])
    return Law(
        lambda x: special.betainc(alpha, beta, np.clip((x - min) / (max - min), 0, 1)),
        lambda x: special.betainc(beta, alpha, np.clip((max - x) / (max - min), 0, 1)),
    )


def pert(min: float, mode: float, max: float) -> Law:
    peak = (mode - min) / (max - min) if max > min else 0.0
    return beta(1 + 4 * peak, 5 - 4 * peak, min, max)


def hyperexponential(probabilities: Sequence[float], means: Sequence[float]) -> Law:
    return mixed([exponential(mean) for mean in means], probabilities)


def bernoulli(p: float) -> Law:
    return of_points([0, 1], [1 - p, p])


def discrete_uniform(min: float, max: float) -> Law:
    return _counting(lambda k: (k - min + 1) / (max - min + 1), lambda k: (max - k) / (max - min + 1), min, max)


def binomial(n: float, p: float) -> Law:
    return _counting(lambda k: special.betainc(n - k, k + 1, 1 - p), lambda k: special.betainc(k + 1, n - k, p), 0, n)


def poisson(mean: float) -> Law:
    return _counting(lambda k: special.gammaincc(k + 1, mean), lambda k: special.gammainc(k + 1, mean))


def failures_before(n: float, p: float) -> Law:
    """The negative binomial that counts from 0."""
    return _counting(lambda k: special.betainc(n, k + 1, p), lambda k: special.betainc(k + 1, n, 1 - p))


def negative_binomial(n: float, p: float) -> Law:
    return failures_before(n, p).scaled(1.0, float(n))


def geometric(p: float) -> Law:
    return negative_binomial(1, p)


_ALL: tuple[Callable[..., Law], ...] = (
    *(uniform, exponential, gamma, erlang, chi_squared, normal, lognormal, loglogistic, weibull, triangular, beta),
    *(pert, hyperexponential, bernoulli, discrete_uniform, binomial, poisson, negative_binomial, geometric),
)
LAWS: dict[str, Callable[..., Law]] = {"random": uniform} | {law.__name__: law for law in _ALL}

"""The inverse distribution functions, as portable code. `u` is a uniform, strictly between 0 and 1."""

from nextevent.portable import INFINITY, Array, ceil, divide, exp, expm1, floor, log, log1p, power, sqrt
from nextevent.randomness.special import (
    MOST_STEPS,
    beta_tail,
    gamma_tail,
    log_gamma,
    standard_gamma_quantile,
    standard_normal_quantile,
)

# Below this mean, counting up from 0 is quicker than working out a tail.
SHORT_SEARCH = 60.0


def unit(u: float) -> float:
    return u


def uniform(u: float, low: float, high: float) -> float:
    return low + u * (high - low)


def scaled(standard: float, scale: float) -> float:
    return scale * standard


def shifted(standard: float, location: float, scale: float) -> float:
    return location + scale * standard


def normal(u: float, mean: float, sd: float) -> float:
    return shifted(standard_normal_quantile(u), mean, sd)


def lognormal(standard: float, mu: float, sigma: float) -> float:
    return exp(shifted(standard, mu, sigma))


def triangular(u: float, low: float, mode: float, high: float) -> float:
    width = high - low
    if u * width < mode - low:
        return low + sqrt(u * width * (mode - low))
    return high - sqrt((1 - u) * width * (high - mode))


def unscaled_weibull(u: float, shape: float, _: float) -> float:
    return power(-log(1 - u), 1 / shape)


def unscaled_gamma(u: float, shape: float, _: float) -> float:
    return standard_gamma_quantile(u, shape)


def loglogistic(u: float, shape: float, scale: float) -> float:
    return scale * power(u / (1 - u), 1 / shape)


def discrete_uniform(u: float, low: float, high: float) -> float:
    return min(high, low + floor(u * (high - low + 1)))


def bernoulli(u: float, p: float) -> float:
    return 1.0 if u > 1 - p else 0.0


def geometric(u: float, p: float) -> float:
    return max(1.0, ceil(divide(log(1 - u), log1p(-p))))


def search(u: float, k: float, mass: float, cumulative: float, a: float, b: float, last: float) -> float:
    """Step from k to the first count whose cumulative probability reaches u.

    The Poisson, binomial and negative binomial all have mass(k) = (a + b / k) mass(k - 1) (Panjer, 1981).
    """
    while k > 0 and mass > 0 and cumulative - mass >= u:
        cumulative -= mass
        mass = divide(mass, a + b / k)
        k -= 1
    while cumulative < u and k < last:
        k += 1
        mass *= a + b / k
        if not cumulative + mass > cumulative:
            break
        cumulative += mass
    return k


def poisson(u: float, mean: float) -> float:
    if mean < SHORT_SEARCH:
        mass = exp(-mean)
        return search(u, 0.0, mass, mass, 0.0, mean, INFINITY)
    k = max(0.0, floor(normal(u, mean, sqrt(mean))))
    mass = exp(k * log(mean) - mean - log_gamma(k + 1))
    return search(u, k, mass, gamma_tail(mean, k + 1, True), 0.0, mean, INFINITY)


def binomial(u: float, n: float, p: float) -> float:
    failures = p > 0.5  # Count the rarer outcome, whose mass at 0 cannot underflow.
    if failures:
        u = 1 - u
        p = 1 - p
    k = 0.0
    mass = exp(n * log1p(-p))
    cumulative = mass
    if n * p >= SHORT_SEARCH:
        k = min(n - 1, max(0.0, floor(normal(u, n * p, sqrt(n * p * (1 - p))))))
        mass = exp(log_gamma(n + 1) - log_gamma(k + 1) - log_gamma(n - k + 1) + k * log(p) + (n - k) * log1p(-p))
        cumulative = beta_tail(1 - p, p, n - k, k + 1)
    odds = p / (1 - p)
    k = search(u, k, mass, cumulative, -odds, (n + 1) * odds, n)
    return n - k if failures else k


def negative_binomial(u: float, n: float, p: float) -> float:
    q = 1 - p
    k = 0.0
    mass = exp(n * log(p))
    cumulative = mass
    if n * q >= SHORT_SEARCH * p:
        k = floor(standard_gamma_quantile(u, n * q) / p)  # The gamma with the same mean and variance lands close.
        mass = exp(log_gamma(n + k) - log_gamma(k + 1) - log_gamma(n) + n * log(p) + k * log1p(-p))
        cumulative = beta_tail(p, q, n, k + 1)
    return n + search(u, k, mass, cumulative, q, (n - 1) * q, INFINITY)


def first_above(u: float, cells: Array[float], start: int, length: int) -> float:
    """The offset of the first of a rising list that is above u, or of its last."""
    low = 0
    high = length - 1
    while low < high:
        middle = (low + high) >> 1
        if cells[start + middle] > u:
            high = middle
        else:
            low = middle + 1
    return float(low)


def first_sum_above(u: float, cells: Array[float], start: int, length: int) -> float:
    """As `first_above`, on the running sum of probabilities that are not known before the run."""
    cumulative = 0.0
    chosen = 0
    for offset in range(length):
        if cells[start + offset] > 0:
            chosen = offset
            cumulative += cells[start + offset]
            if cumulative > u:
                break
    return float(chosen)


def interpolated(u: float, cells: Array[float], start: int, length: int) -> float:
    """The piecewise-linear distribution through sorted observations."""
    position = u * (length - 1)
    below = int(position)
    if below >= length - 1:
        return cells[start + length - 1]
    return uniform(position - below, cells[start + below], cells[start + below + 1])


def within_groups(u: float, cells: Array[float], edges: int, shares: int, groups: int) -> float:
    """Even within each group. `shares` holds the cumulative share at each edge, from 0 to 1."""
    group = int(first_above(u, cells, shares + 1, groups))
    below = cells[shares + group]
    return uniform((u - below) / (cells[shares + group + 1] - below), cells[edges + group], cells[edges + group + 1])


def hyperexponential(u: float, cells: Array[float], chances: int, means: int, phases: int) -> float:
    """Newton's method on the log of the upper tail, which is convex, so the steps rise to the root from 0."""
    target = log1p(-u)
    x = 0.0
    for _ in range(MOST_STEPS):
        below = 0.0
        above = 0.0
        density = 0.0
        for phase in range(phases):
            mean = cells[means + phase]
            surviving = cells[chances + phase] * exp(-x / mean)
            below -= cells[chances + phase] * expm1(-x / mean)
            above += surviving
            density += surviving / mean
        total = below + above
        step = divide(((log1p(-below / total) if below < above else log(above / total)) - target) * above, density)
        x += step
        if not step > 1e-9 * x:
            break
    return x

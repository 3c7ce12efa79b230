"""The exponential, normal, gamma and beta functions that inversion needs, as portable code."""

from nextevent.portable import (
    INFINITY,
    bits_float,
    divide,
    erfc,
    exp,
    expm1,
    fabs,
    float_bits,
    log,
    log1p,
    polynomial,
    sqrt,
)

HALF_LOG_TWO_PI = 0.9189385332046728
ROOT_HALF = 0.7071067811865476
LEAST_UNIFORM = 2.0**-53
LOG_TWO = 0.6931471805599453
ONE_BITS, ROOT_HALF_BITS, MANTISSA = float_bits(1.0), float_bits(ROOT_HALF), (1 << 52) - 1
# A whole number put in the mantissa of 2**52 is added to it, and an exponent is kept with 1023 added.
WHOLE_BITS, WHOLE_BIAS = float_bits(2.0**52), 2.0**52 + 1023
TWICE_ARTANH = tuple(2 / k for k in range(19, 0, -2))
TINY = 1e-300
CONVERGED = 1e-15
# The expansions need a few times the square root of the shape, which the catalogue keeps under 1e9.
MOST_TERMS = 1_000_000
MOST_STEPS = 200

# Wichura (1988), Algorithm AS 241: ratios of polynomials for the centre, the tail and the far tail.
# fmt: off
CENTRE_TOP = (2.5090809287301226727e3, 3.3430575583588128105e4, 6.7265770927008700853e4, 4.5921953931549871457e4,
              1.3731693765509461125e4, 1.9715909503065514427e3, 1.3314166789178437745e2, 3.3871328727963666080)
CENTRE_BOTTOM = (5.2264952788528545610e3, 2.8729085735721942674e4, 3.9307895800092710610e4, 2.1213794301586595867e4,
                 5.3941960214247511077e3, 6.8718700749205790830e2, 4.2313330701600911252e1, 1.0)
TAIL_TOP = (7.7454501427834140764e-4, 2.2723844989269184583e-2, 2.4178072517745061177e-1, 1.2704582524523683826,
            3.6478483247632046050, 5.7694972214606914055, 4.6303378461565452959, 1.4234371107496835773)
TAIL_BOTTOM = (1.0507500716444168432e-9, 5.4759380849953449460e-4, 1.5198666563616457197e-2, 1.4810397642748007459e-1,
               6.8976733498510000455e-1, 1.6763848301838038494, 2.0531916266377588219, 1.0)
FAR_TOP = (2.0103343992922881327e-7, 2.7115555687434875782e-5, 1.2426609473880784386e-3, 2.6532189526576123093e-2,
           2.9656057182850489123e-1, 1.7848265399172913358, 5.4637849111641143699, 6.6579046435011037772)
FAR_BOTTOM = (2.0442631033899397856e-15, 1.4215117583164458887e-7, 1.8463183175100546818e-5, 7.8686913114561325910e-4,
              1.4875361290850614853e-2, 1.3692988092273580531e-1, 5.9983220655588793769e-1, 1.0)
# fmt: on
STIRLING = (1 / 156, -691 / 360360, 1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12)


def standard_exponential_quantile(u: float) -> float:
    """-ln(1 - u), to a few units in the last place. Unlike the C library's, this logarithm works on several at once."""
    bits = float_bits(1 - u) + (ONE_BITS - ROOT_HALF_BITS)
    halvings = WHOLE_BIAS - bits_float((bits >> 52) | WHOLE_BITS)
    rest = bits_float((bits & MANTISSA) + ROOT_HALF_BITS)  # Within a factor of root 2 from 1.
    ratio = (rest - 1) / (rest + 1)
    return halvings * LOG_TWO - ratio * polynomial(ratio * ratio, TWICE_ARTANH)


def standard_normal_quantile(u: float) -> float:
    q = u - 0.5
    if fabs(q) <= 0.425:
        r = 0.180625 - q * q
        return q * polynomial(r, CENTRE_TOP) / polynomial(r, CENTRE_BOTTOM)
    r = sqrt(-log(u if q < 0 else 1 - u))
    if r <= 5:
        z = polynomial(r - 1.6, TAIL_TOP) / polynomial(r - 1.6, TAIL_BOTTOM)
    else:
        z = polynomial(r - 5, FAR_TOP) / polynomial(r - 5, FAR_BOTTOM)
    return -z if q < 0 else z


def standard_normal_share(z: float) -> float:
    """The distribution function, kept strictly between 0 and 1 as a uniform is."""
    return min(max(0.5 * erfc(-z * ROOT_HALF), LEAST_UNIFORM), 1 - LEAST_UNIFORM)


def log_gamma(x: float) -> float:
    """Stirling's series. Python's `lgamma` is not the C library's, so neither can serve both runtimes."""
    product = 1.0
    while x < 10:
        product *= x
        x += 1
    return (x - 0.5) * log(x) - x + HALF_LOG_TWO_PI + polynomial(1 / (x * x), STIRLING) / x - log(product)


def log_beta(a: float, b: float) -> float:
    return log_gamma(a) + log_gamma(b) - log_gamma(a + b)


def log_complement(log_p: float) -> float:
    return log(-expm1(log_p)) if log_p < 0 else -INFINITY


def away_from_zero(x: float) -> float:
    return x if fabs(x) > TINY else TINY


def log_gamma_tail(x: float, shape: float, log_front: float, upper: bool) -> float:
    """The log of a tail of the gamma distribution, where `log_front` is the log of x times the density.

    A power series below the mean, and Legendre's continued fraction by Lentz's method above it.
    """
    if x < shape + 1:
        term = 1.0
        total = 1.0
        for n in range(1, MOST_TERMS):
            term *= x / (shape + n)
            total += term
            if term < total * CONVERGED:
                break
        log_lower = log_front + log(total / shape)
        return log_complement(log_lower) if upper else log_lower
    denominator = x + 1 - shape
    forward = 1 / TINY
    backward = 1 / away_from_zero(denominator)
    total = backward
    for n in range(1, MOST_TERMS):
        numerator = n * (shape - n)
        denominator += 2
        backward = 1 / away_from_zero(denominator + numerator * backward)
        forward = away_from_zero(denominator + numerator / forward)
        total *= forward * backward
        if not fabs(forward * backward - 1) >= CONVERGED:
            break
    log_upper = log_front + log(total)
    return log_upper if upper else log_complement(log_upper)


def gamma_tail(x: float, shape: float, upper: bool) -> float:
    return exp(log_gamma_tail(x, shape, shape * log(x) - x - log_gamma(shape), upper))


def beta_fraction(x: float, a: float, b: float) -> float:
    """The continued fraction of the incomplete beta function (DLMF 8.17.22), by Lentz's method."""
    forward = 1.0
    backward = 1 / away_from_zero(1 - (a + b) * x / (a + 1))
    total = backward
    for n in range(2, MOST_TERMS):
        m = float(n // 2)
        factors = m * (b - m) if n % 2 == 0 else -(a + m) * (a + b + m)
        numerator = factors * x / ((a + n - 1) * (a + n))
        backward = 1 / away_from_zero(1 + numerator * backward)
        forward = away_from_zero(1 + numerator / forward)
        total *= forward * backward
        if n % 2 == 1 and not fabs(forward * backward - 1) >= CONVERGED:
            break
    return total


def log_beta_tail(x: float, rest: float, a: float, b: float, log_front: float) -> float:
    """The log of the lower tail. `rest` is 1 - x, and `log_front` the log of x times `rest` times the density."""
    if x < (a + 1) / (a + b + 2):
        return log_front + log(beta_fraction(x, a, b) / a)
    return log_complement(log_front + log(beta_fraction(rest, b, a) / b))


def beta_tail(x: float, rest: float, a: float, b: float) -> float:
    return exp(log_beta_tail(x, rest, a, b, a * log(x) + b * log(rest) - log_beta(a, b)))


def halley_step(gap: float, slope: float, log_density_slope: float) -> float:
    """A step to the root of the log of a tail; Newton's step where Halley's correction is large."""
    step = divide(-gap, slope)
    correction = 0.5 * step * (log_density_slope - slope)
    return step / (1 + correction) if fabs(correction) < 0.5 else step


def standard_gamma_quantile(u: float, shape: float) -> float:
    """Solves for t = ln x. The log of either tail is concave in t, so the steps converge from any start."""
    log_scale = log_gamma(shape)
    t = (log(u) + log_scale + log(shape)) / shape  # The first term of the series gives a lower bound.
    if t < -40:
        return exp(t)
    root = 1 - 1 / (9 * shape) + standard_normal_quantile(u) / (3 * sqrt(shape))  # Wilson and Hilferty (1931)
    if root > 0:
        t = max(t, log(shape * root * root * root))
    upper = u > 0.5
    target = log(1 - u if upper else u)
    for _ in range(MOST_STEPS):
        x = exp(t)
        log_front = shape * t - x - log_scale
        log_tail = log_gamma_tail(x, shape, log_front, upper)
        slope = exp(log_front - log_tail)
        step = halley_step(log_tail - target, -slope if upper else slope, shape - x)
        if not fabs(step) < INFINITY:
            break
        t += min(step, 2.0)
        if fabs(log_tail - target) < 1e-5:  # Halley's step cubes the error.
            break
    return exp(t)


def lower_beta_logit(u: float, a: float, b: float) -> float:
    """Solves for t = ln(x / (1 - x)), in which the log of the tail is concave too. For u up to a half."""
    log_scale = log_beta(a, b)
    target = log(u)
    t = log(a / b) + standard_normal_quantile(u) * sqrt(1 / a + 1 / b)
    for _ in range(MOST_STEPS):
        log_sum = log1p(exp(-fabs(t)))
        log_x = min(t, 0.0) - log_sum
        log_rest = min(-t, 0.0) - log_sum
        log_front = a * log_x + b * log_rest - log_scale
        log_tail = log_beta_tail(exp(log_x), exp(log_rest), a, b, log_front)
        step = halley_step(log_tail - target, exp(log_front - log_tail), a * exp(log_rest) - b * exp(log_x))
        if not fabs(step) < INFINITY:
            break
        t += step
        if fabs(log_tail - target) < 1e-6:
            break
    return t


def standard_beta_quantile(u: float, a: float, b: float) -> float:
    t = -lower_beta_logit(1 - u, b, a) if u > 0.5 else lower_beta_logit(u, a, b)
    return 1 / (1 + exp(-t))

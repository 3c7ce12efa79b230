"""The distributions that take numbers: their arguments, what these must satisfy, and how each is drawn."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from nextevent.portable import divide, log, log1p, sqrt
from nextevent.randomness import quantiles
from nextevent.randomness.special import (
    standard_beta_quantile,
    standard_exponential_quantile,
    standard_normal_quantile,
)

Function = Callable[..., float]
Derived = tuple[Function, tuple[str, ...]]
Source = str | float | Derived

LARGEST_COUNT = 1e9
INVERSION = "inversion"


@dataclass(frozen=True)
class Rule:
    """`argument` must be `relation` (above, at least, at most, whole) `bound`, a number or another argument."""

    argument: str
    relation: str
    bound: float | str = 0.0


@dataclass(frozen=True)
class Form:
    """One way to give a distribution's arguments."""

    arguments: tuple[str, ...]
    quantile: Function
    rules: tuple[Rule, ...] = ()
    support: tuple[float | str, float | str] = (0.0, math.inf)
    # What `quantile` takes after the standard variate, where that is not the arguments as they stand.
    derived: tuple[Source, ...] = ()
    # Makes that variate from a uniform, and from two shapes if it has any.
    standard: Function = quantiles.unit
    shapes: tuple[Source, ...] = ()


@dataclass(frozen=True)
class Distribution:
    forms: tuple[Form, ...]
    example: str
    # Set where tools disagree on what the arguments mean or on their order.
    must_name: bool = False
    # The classical alternatives to inversion, which `compiler/expressions/methods.py` lowers.
    methods: tuple[str, ...] = ()


def reciprocal(x: float) -> float:
    return divide(1.0, x)


def lognormal_sigma(mean: float, sd: float) -> float:
    variation = divide(sd, mean)
    return sqrt(log1p(variation * variation))


def lognormal_mu(mean: float, sd: float) -> float:
    variation = divide(sd, mean)
    return log(mean) - 0.5 * log1p(variation * variation)


def half(x: float) -> float:
    return x / 2


def pert_alpha(low: float, mode: float, high: float) -> float:
    """Of the beta whose mean is (low + 4 mode + high) / 6."""
    return 1 + 4 * ((mode - low) / (high - low) if high > low else 0.0)


def pert_beta(low: float, mode: float, high: float) -> float:
    return 6 - pert_alpha(low, mode, high)


def _scaled(
    standard: Function, arguments: tuple[str, ...], rules: tuple[Rule, ...], shape: Source, scale: Source
) -> Form:
    return Form(arguments, quantiles.scaled, rules, derived=(scale,), standard=standard, shapes=(shape, 0.0))


def _beta(arguments: tuple[str, ...], rules: tuple[Rule, ...], *shapes: Source) -> Form:
    ends = ("min", "max") if "min" in arguments else (0.0, 1.0)
    return Form(arguments, quantiles.uniform, rules, ends, ends, standard_beta_quantile, shapes)


def _positive(*names: str) -> tuple[Rule, ...]:
    return tuple(Rule(name, "above") for name in names)


def _count(name: str, least: float) -> tuple[Rule, ...]:
    return Rule(name, "whole"), Rule(name, "at least", least), Rule(name, "at most", LARGEST_COUNT)


def _shape(name: str) -> tuple[Rule, ...]:
    return Rule(name, "above"), Rule(name, "at least", 1e-6), Rule(name, "at most", LARGEST_COUNT)


_PROBABILITY = (Rule("p", "at least"), Rule("p", "at most", 1.0))
_SUCCESS = (Rule("p", "above"), Rule("p", "at least", 1e-9), Rule("p", "at most", 1.0))
_ORDERED = (Rule("min", "at most", "max"), Rule("mode", "at least", "min"), Rule("mode", "at most", "max"))
_NORMAL_METHODS = ("box_muller", "sum_of_twelve")
_BETA = _shape("alpha") + _shape("beta")
_RATE: Derived = (reciprocal, ("rate",))
_gamma = partial(_scaled, quantiles.unscaled_gamma)
_weibull = partial(_scaled, quantiles.unscaled_weibull)
_THREE_POINTS = ("min", "mode", "max")
_from_exponential = partial(Form, standard=standard_exponential_quantile)
_from_normal = partial(Form, standard=standard_normal_quantile)

DISTRIBUTIONS: dict[str, Distribution] = {
    "random": Distribution((Form((), quantiles.unit, support=(0.0, 1.0)),), "random()"),
    "uniform": Distribution(
        (Form(("min", "max"), quantiles.uniform, _ORDERED[:1], ("min", "max")),), "uniform(min=15, max=25)"
    ),
    "exponential": Distribution(
        (
            _from_exponential(("mean",), quantiles.scaled, _positive("mean")),
            _from_exponential(("rate",), quantiles.scaled, _positive("rate"), derived=(_RATE,)),
        ),
        "exponential(mean=10)",
        must_name=True,
    ),
    "erlang": Distribution(
        (
            _gamma(("k", "mean"), _count("k", 1) + _positive("mean"), "k", (divide, ("mean", "k"))),
            _gamma(("k", "rate"), _count("k", 1) + _positive("rate"), "k", _RATE),
        ),
        "erlang(k=3, mean=10)",
        must_name=True,
        methods=("product",),
    ),
    "gamma": Distribution(
        (_gamma(("shape", "scale"), _shape("shape") + _positive("scale"), "shape", "scale"),),
        "gamma(shape=2, scale=5)",
        must_name=True,
    ),
    "normal": Distribution(
        (_from_normal(("mean", "sd"), quantiles.shifted, (Rule("sd", "at least"),), (-math.inf, math.inf)),),
        "normal(mean=10, sd=2)",
        methods=_NORMAL_METHODS,
    ),
    "lognormal": Distribution(
        (
            _from_normal(
                ("mean", "sd"),
                quantiles.lognormal,
                (Rule("mean", "above"), Rule("sd", "at least")),
                derived=((lognormal_mu, ("mean", "sd")), (lognormal_sigma, ("mean", "sd"))),
            ),
            _from_normal(("mu", "sigma"), quantiles.lognormal, (Rule("sigma", "at least"),)),
        ),
        "lognormal(mean=10, sd=4)",
        must_name=True,
        methods=_NORMAL_METHODS,
    ),
    "triangular": Distribution(
        (Form(_THREE_POINTS, quantiles.triangular, _ORDERED, ("min", "max")),),
        "triangular(min=2, mode=5, max=12)",
    ),
    "weibull": Distribution(
        (_weibull(("shape", "scale"), _positive("shape", "scale"), "shape", "scale"),),
        "weibull(shape=2, scale=10)",
        must_name=True,
    ),
    "beta": Distribution(
        (
            _beta(("alpha", "beta"), _BETA, "alpha", "beta"),
            _beta(("alpha", "beta", "min", "max"), _BETA + _ORDERED[:1], "alpha", "beta"),
        ),
        "beta(alpha=2, beta=5)",
    ),
    "pert": Distribution(
        (_beta(_THREE_POINTS, _ORDERED, (pert_alpha, _THREE_POINTS), (pert_beta, _THREE_POINTS)),),
        "pert(min=2, mode=5, max=12)",
    ),
    "chi_squared": Distribution((_gamma(("df",), _shape("df"), (half, ("df",)), 2.0),), "chi_squared(df=4)"),
    "loglogistic": Distribution(
        (Form(("shape", "scale"), quantiles.loglogistic, _positive("shape", "scale")),),
        "loglogistic(shape=3, scale=10)",
        must_name=True,
    ),
    "discrete_uniform": Distribution(
        (
            Form(
                ("min", "max"),
                quantiles.discrete_uniform,
                (Rule("min", "whole"), Rule("max", "whole"), _ORDERED[0]),
                ("min", "max"),
            ),
        ),
        "discrete_uniform(min=1, max=6)",
    ),
    "bernoulli": Distribution((Form(("p",), quantiles.bernoulli, _PROBABILITY, (0.0, 1.0)),), "bernoulli(p=0.3)"),
    "binomial": Distribution(
        (Form(("n", "p"), quantiles.binomial, _count("n", 0) + _PROBABILITY, (0.0, "n")),),
        "binomial(n=10, p=0.3)",
        methods=("trials",),
    ),
    "poisson": Distribution(
        (Form(("mean",), quantiles.poisson, (Rule("mean", "at least"), Rule("mean", "at most", LARGEST_COUNT))),),
        "poisson(mean=4)",
        methods=("product",),
    ),
    "geometric": Distribution(
        (Form(("p",), quantiles.geometric, _SUCCESS, (1.0, math.inf)),), "geometric(p=0.3)", methods=("trials",)
    ),
    "negative_binomial": Distribution(
        (Form(("n", "p"), quantiles.negative_binomial, _count("n", 1) + _SUCCESS, ("n", math.inf)),),
        "negative_binomial(n=3, p=0.3)",
        methods=("trials",),
    ),
}

"""The distributions that take numbers: their arguments, what these must satisfy, and how each is drawn."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from nextevent.portable import divide, log, log1p, sqrt
from nextevent.randomness import quantiles

Function = Callable[..., float]
Derived = tuple[Function, tuple[str, ...]]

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
    # What `quantile` takes after the uniform, where that is not the arguments as they stand.
    derived: tuple[str | float | Derived, ...] = ()


@dataclass(frozen=True)
class Distribution:
    forms: tuple[Form, ...]
    example: str
    # Set where tools disagree on what the arguments mean or on their order.
    must_name: bool = False
    # The classical alternatives to inversion, which `compiler/methods.py` lowers.
    methods: tuple[str, ...] = ()


def reciprocal(x: float) -> float:
    return divide(1.0, x)


def lognormal_sigma(mean: float, sd: float) -> float:
    variation = divide(sd, mean)
    return sqrt(log1p(variation * variation))


def lognormal_mu(mean: float, sd: float) -> float:
    variation = divide(sd, mean)
    return log(mean) - 0.5 * log1p(variation * variation)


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

DISTRIBUTIONS: dict[str, Distribution] = {
    "random": Distribution((Form((), quantiles.unit, support=(0.0, 1.0)),), "random()"),
    "uniform": Distribution(
        (Form(("min", "max"), quantiles.uniform, _ORDERED[:1], ("min", "max")),), "uniform(min=15, max=25)"
    ),
    "exponential": Distribution(
        (
            Form(("mean",), quantiles.exponential, _positive("mean")),
            Form(("rate",), quantiles.exponential, _positive("rate"), derived=(_RATE,)),
        ),
        "exponential(mean=10)",
        must_name=True,
    ),
    "erlang": Distribution(
        (
            Form(
                ("k", "mean"),
                quantiles.gamma,
                _count("k", 1) + _positive("mean"),
                derived=("k", (divide, ("mean", "k"))),
            ),
            Form(("k", "rate"), quantiles.gamma, _count("k", 1) + _positive("rate"), derived=("k", _RATE)),
        ),
        "erlang(k=3, mean=10)",
        must_name=True,
        methods=("product",),
    ),
    "gamma": Distribution(
        (Form(("shape", "scale"), quantiles.gamma, _shape("shape") + _positive("scale")),),
        "gamma(shape=2, scale=5)",
        must_name=True,
    ),
    "normal": Distribution(
        (Form(("mean", "sd"), quantiles.normal, (Rule("sd", "at least"),), (-math.inf, math.inf)),),
        "normal(mean=10, sd=2)",
        methods=_NORMAL_METHODS,
    ),
    "lognormal": Distribution(
        (
            Form(
                ("mean", "sd"),
                quantiles.lognormal,
                (Rule("mean", "above"), Rule("sd", "at least")),
                derived=((lognormal_mu, ("mean", "sd")), (lognormal_sigma, ("mean", "sd"))),
            ),
            Form(("mu", "sigma"), quantiles.lognormal, (Rule("sigma", "at least"),)),
        ),
        "lognormal(mean=10, sd=4)",
        must_name=True,
        methods=_NORMAL_METHODS,
    ),
    "triangular": Distribution(
        (Form(("min", "mode", "max"), quantiles.triangular, _ORDERED, ("min", "max")),),
        "triangular(min=2, mode=5, max=12)",
    ),
    "weibull": Distribution(
        (Form(("shape", "scale"), quantiles.weibull, _positive("shape", "scale")),),
        "weibull(shape=2, scale=10)",
        must_name=True,
    ),
    "beta": Distribution(
        (
            Form(("alpha", "beta"), quantiles.beta, _BETA, (0.0, 1.0), derived=("alpha", "beta", 0.0, 1.0)),
            Form(("alpha", "beta", "min", "max"), quantiles.beta, _BETA + _ORDERED[:1], ("min", "max")),
        ),
        "beta(alpha=2, beta=5)",
    ),
    "pert": Distribution(
        (Form(("min", "mode", "max"), quantiles.pert, _ORDERED, ("min", "max")),), "pert(min=2, mode=5, max=12)"
    ),
    "chi_squared": Distribution((Form(("df",), quantiles.chi_squared, _shape("df")),), "chi_squared(df=4)"),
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

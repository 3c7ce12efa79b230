"""The families that suit a sample: where the search for each starts, and how a fitted one is written in a model."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from nextevent.analysis import families, laws
from nextevent.analysis.laws import Law
from nextevent.data.likelihood import Candidate, Observations, Unknown, Values
from nextevent.wording import number_text

DIGITS = 4
LARGEST_SHAPE = 1e5
INFINITE = math.inf


def written(value: float, spread: float = INFINITE) -> str:
    """To four digits, or as many more as a small spread about it needs."""
    extra = math.ceil(math.log10(abs(value) / spread)) if abs(value) > spread else 0
    return number_text(float(f"{value:.{min(15, DIGITS + extra)}g}"), 15)


def _family(name: str, data: Observations, **unknowns: Unknown) -> Candidate:
    def text(values: Values) -> str:
        located = {key: data.sd if key in ("mean", "min", "mode", "max") else INFINITE for key in unknowns}
        located |= {"mu": values.get("sigma", INFINITE), "scale": values.get("scale", 0) / values.get("shape", 1)}
        located |= {"p": 1 - values.get("p", 0) or INFINITE, "n": 1.0, "k": 1.0}
        return f"{name}({', '.join(f'{key}={written(values[key], located[key])}' for key in unknowns)})"

    return Candidate(name, unknowns, lambda values: families.LAWS[name](**{key: values[key] for key in unknowns}), text)


def _shape(start: float) -> Unknown:
    return Unknown(min(max(start, 0.02), LARGEST_SHAPE / 2), 0.005, LARGEST_SHAPE)


def _from_zero(data: Observations, origin: float) -> Iterator[Candidate]:
    """The families that start at 0, for the values less `origin`."""
    x = data.ordered[:: 1 + data.n // 5000] - origin
    mean, logs = data.mean - origin, np.log(np.maximum(x, max(data.step / 4, x[x > 0].min(initial=data.sd) / 2)))
    centre, spread, shape = float(logs.mean()), float(logs.std()) or 1.0, (mean / data.sd) ** 2
    yield _family("exponential", data, mean=Unknown(mean))
    yield _family("gamma", data, shape=_shape(shape), scale=Unknown(mean / _shape(shape).start))
    yield _family("weibull", data, shape=_shape(1.28 / spread), scale=Unknown(math.exp(centre + 0.45 * spread)))
    yield _family("lognormal", data, mu=Unknown(centre, -INFINITE, unit=spread), sigma=Unknown(spread))
    yield _family("loglogistic", data, shape=_shape(1.81 / spread), scale=Unknown(math.exp(centre)))


def _shifted(data: Observations) -> Iterator[Candidate]:
    """The shift stays a typical spacing below the least value, where the likelihood could grow without bound."""
    lowest = data.ordered[: min(5, data.n)]
    highest = data.least + 0.49 * data.step - float(lowest[-1] - lowest[0]) / len(lowest) - 1e-9 * data.sd
    floor = 0.0 if data.least >= 0 else -INFINITE
    if highest <= floor or data.least == 0:
        return
    start = max(highest - 0.3 * data.sd, (highest + floor) / 2)
    for base in _from_zero(data, min(start, data.mean - 0.1 * data.sd)):

        def law(values: Values, base: Candidate = base) -> Law:
            return base.law(values).scaled(1.0, values["shift"])

        def text(values: Values, base: Candidate = base) -> str:
            return f"{written(values['shift'], data.sd)} + {base.written(values)}"

        yield Candidate(base.name, {**base.unknowns, "shift": Unknown(start, floor, highest)}, law, text)


def _with_zeros(data: Observations) -> Iterator[Candidate]:
    """Some values are exactly 0, as waits often are, and the rest follow a family."""
    rest = data.ordered[data.ordered > 0]
    if len(np.unique(rest)) < 5:
        return
    for base in _from_zero(Observations(rest, data.step), 0.0):

        def law(values: Values, base: Candidate = base) -> Law:
            return laws.mixed([laws.of_points([0], [1]), base.law(values)], [values["zeros"], 1 - values["zeros"]])

        def text(values: Values, base: Candidate = base) -> str:
            zeros = written(values["zeros"])
            return f"mixture([0, {base.written(values)}], [{zeros}, {number_text(1 - float(zeros), 12)}])"

        yield Candidate(base.name, {**base.unknowns, "zeros": Unknown(1 - len(rest) / data.n, 0, 1)}, law, text)


def _bounded(data: Observations) -> Iterator[Candidate]:
    margin, inset = (data.greatest - data.least) / math.sqrt(data.n), 0.49 * data.step
    low = Unknown(data.least - margin, -INFINITE, data.least + inset)
    if data.least >= 0:
        ceiling = max(data.least + inset, 1e-9 * data.sd)
        low = Unknown(max(low.start, ceiling / 2), 0.0, ceiling)
    high = Unknown(data.greatest + margin, data.greatest - inset)
    peak = min(max((3 * data.mean - low.start - high.start - data.least) / (data.greatest - data.least), 0.05), 0.95)
    mode = Unknown(data.least + inset + peak * (data.greatest - data.least - 2 * inset), low.high, high.low)
    yield _family("uniform", data, min=low, max=high)
    yield _family("triangular", data, min=low, mode=mode, max=high)
    yield _family("pert", data, min=low, mode=mode, max=high)

    def shapes(start: float, end: float) -> dict[str, Unknown]:
        share = (data.mean - start) / (end - start)
        total = max(0.1, share * (1 - share) * ((end - start) / data.sd) ** 2 - 1)
        return {"alpha": _shape(share * total), "beta": _shape((1 - share) * total)}

    # As with a shift, an end that touched a value could make the likelihood grow without bound.
    gap = margin / math.sqrt(data.n) / 4
    clear = low if low.start >= low.high - gap else replace(low, high=low.high - gap)
    yield _family("beta", data, **shapes(low.start, high.start), min=clear, max=replace(high, low=high.low + gap))
    if data.least >= 0 and data.greatest <= 1:
        yield _family("beta", data, **shapes(0, 1))


def _two_phases(data: Observations) -> Candidate:
    def text(values: Values) -> str:
        p, means = written(values["p"]), ", ".join(written(values[key]) for key in ("short", "long"))
        return f"hyperexponential(probabilities=[{p}, {number_text(1 - float(p), 12)}], means=[{means}])"

    def law(values: Values) -> Law:
        return families.hyperexponential([values["p"], 1 - values["p"]], [values["short"], values["long"]])

    unknowns = {"p": Unknown(0.8, 0.001, 0.999), "short": Unknown(data.mean / 2), "long": Unknown(3 * data.mean)}
    return Candidate("hyperexponential", unknowns, law, text)


def continuous(data: Observations) -> Iterator[Candidate]:
    yield _family("normal", data, mean=Unknown(data.mean, -INFINITE, unit=data.sd), sd=Unknown(data.sd))
    if data.least >= 0:
        yield from _from_zero(data, 0.0)
        if 1.5 < (shape := (data.mean / data.sd) ** 2) < 50:
            yield _family("erlang", data, k=Unknown(shape, 1.01, 200, whole=True), mean=Unknown(data.mean))
        if 1 < data.sd**2 / data.mean < 4:
            yield _family("chi_squared", data, df=_shape(data.mean))
        if data.sd > data.mean:
            yield _two_phases(data)
    if data.least == 0:
        yield from _with_zeros(data)
    yield from _shifted(data)
    if data.greatest - data.least > 1.5 * data.step:
        yield from _bounded(data)


def _counts_from(data: Observations, origin: float) -> Iterator[Candidate]:
    """The families of counts, moved to start at `origin`."""
    mean, variance, most = data.mean - origin, data.sd**2, data.greatest - origin

    def moved(
        name: str, law: Callable[[Values], Law], own_origin: Callable[[Values], float], **unknowns: Unknown
    ) -> Candidate:
        def text(values: Values) -> str:
            shift, plain = origin - own_origin(values), _family(name, data, **unknowns).written(values)
            return f"{plain} {'+' if shift > 0 else '-'} {number_text(abs(shift))}" if shift else plain

        paid_for = origin not in (0, 1) or (origin == 1 and name != "geometric")
        return Candidate(name, unknowns, lambda values: law(values).scaled(1.0, origin), text, read_off=int(paid_for))

    def by_mean(
        name: str, law: Callable[[float, float], Law], p: Callable[[float, float], float], n: Unknown
    ) -> Candidate:
        """n and p move together, so the search is over n and the mean."""

        def with_p(values: Values) -> Values:
            return values | {"p": min(1.0, p(values["n"], values["mean"]))}

        own_origin = (lambda values: values["n"]) if name == "negative_binomial" else (lambda values: 0.0)
        base = moved(name, lambda values: law(values["n"], values["p"]), own_origin, n=n, p=n)
        unknowns = {"n": n, "mean": Unknown(mean)}
        return replace(
            base, unknowns=unknowns, law=lambda v: base.law(with_p(v)), written=lambda v: base.written(with_p(v))
        )

    yield moved("poisson", lambda v: families.poisson(v["mean"]), lambda v: 0.0, mean=Unknown(mean))
    yield moved(
        "geometric", lambda v: families.failures_before(1, v["p"]), lambda v: 1.0, p=Unknown(1 / (1 + mean), 0, 1)
    )
    if variance > mean:
        n = Unknown(min(max(mean**2 / (variance - mean), 1.5), 5000), 0.99, 1e4, whole=True)
        yield by_mean("negative_binomial", families.failures_before, lambda n, mean: n / (n + mean), n)
    elif most > 1:
        n = Unknown(
            min(max(mean**2 / (mean - variance + 1e-9), most + 0.5), 50 * most), most - 0.01, 100 * most, whole=True
        )
        yield by_mean("binomial", families.binomial, lambda n, mean: mean / n, n)


def discrete(data: Observations) -> Iterator[Candidate]:
    if (data.least, data.greatest) == (0, 1):
        yield _family("bernoulli", data, p=Unknown(data.mean, 0, 1))
    text = f"discrete_uniform(min={number_text(data.least)}, max={number_text(data.greatest)})"
    ends = {"min": data.least, "max": data.greatest}
    yield Candidate("discrete_uniform", {}, lambda values: families.discrete_uniform(**values), lambda _: text, ends, 2)
    if max(-data.least, data.greatest) < 1e8:
        for origin in sorted({data.least, *(start for start in (0.0, 1.0) if start <= data.least)}):
            yield from _counts_from(data, origin)

import json
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from helpers import cli, once
from nextevent.analysis import goodness
from nextevent.data import candidates
from nextevent.data.fitting import study_sample
from nextevent.data.likelihood import Observations, fit
from nextevent.experiment.inputs import sample_expression
from nextevent.experiment.running.execution import Execution
from pages import Page

BREAKDOWNS = "21.6 85.1 105.1 84.5 46.1 12.0 58.8 108.6 74.0 2.3 3.2 47.5 7.9 3.5 15.3 9.8 71.7 7.9 33.4 14.0"


def drawn(expression, seed=1, count=1500):
    return sample_expression(expression, count, [f"run.seed={seed}"], Execution())[0]["values"]


ROUND_TRIPS = {
    "exponential(mean=9)": "exponential",
    "gamma(shape=0.4, scale=3)": "gamma",
    "erlang(k=3, mean=30)": "erlang",
    "chi_squared(df=5)": "chi_squared",
    "weibull(shape=3, scale=2000)": "weibull",
    "lognormal(mu=-3, sigma=1.2)": "lognormal",
    "loglogistic(shape=3, scale=10)": "loglogistic",
    "normal(mean=1000000, sd=0.5)": "normal",
    "normal(mean=-2, sd=3)": "normal",
    "uniform(15, 25)": "uniform",
    "triangular(2, 3, 12)": "triangular",
    "pert(2, 4, 12)": "pert",
    "beta(0.6, 2)": "beta",
    "hyperexponential(probabilities=[0.9, 0.1], means=[0.5, 5.5])": "hyperexponential",
    "20 + exponential(mean=3)": "exponential",
    "-5 + lognormal(mu=1, sigma=0.8)": "lognormal",
    "mixture([0, lognormal(mu=1, sigma=0.5)], [0.3, 0.7])": "lognormal",
    "bernoulli(0.3)": "bernoulli",
    "binomial(12, 0.6)": "binomial",
    "poisson(3)": "poisson",
    "geometric(0.2)": "geometric",
    "negative_binomial(3, 0.4)": "negative_binomial",
    "discrete_uniform(3, 9)": "discrete_uniform",
}


@pytest.mark.parametrize("expression", ROUND_TRIPS)
def test_draw_fit_paste_and_draw_again(expression):
    found = study_sample(drawn(expression))
    assert ROUND_TRIPS[expression] in [each["distribution"] for each in found["fits"] if each["bic_behind_best"] < 7]
    assert found["independence"]["failed"] == []
    again, original = drawn(found["recommended"]["expression"], seed=2), drawn(expression, seed=3)
    assert stats.ks_2samp(again, original, method="asymp").pvalue > 1e-4


def fitted(name, values, step=0.0):
    data = Observations(values, step)
    return fit(next(each for each in candidates.continuous(data) if each.name == name), data)


def test_the_estimates_are_scipys():
    x = stats.gamma(2.5, scale=3).rvs(400, random_state=1)
    for name, family in (("gamma", stats.gamma), ("weibull", stats.weibull_min), ("loglogistic", stats.fisk)):
        shape, _, scale = family.fit(x, floc=0)
        assert fitted(name, x).values == pytest.approx({"shape": shape, "scale": scale}, rel=1e-3)


def test_coarse_rounding_with_zeros_does_not_bias_a_fit():
    x = np.round(stats.expon(scale=0.5).rvs(20_000, random_state=1))
    assert x.mean() < 0.45
    assert fitted("exponential", x, 1.0).values["mean"] == pytest.approx(0.5, rel=0.04)


@pytest.mark.parametrize(("name", "truth"), [("exponential", stats.expon()), ("normal", stats.norm(5))])
def test_p_values_allow_for_the_estimated_parameters(name, truth):
    """The usual Kolmogorov–Smirnov table would put almost none of them under 0.2."""
    samples = [np.sort(truth.rvs(60, random_state=seed)) for seed in range(100)]
    fits = [fitted(name, x) for x in samples]
    tests = [goodness.distance_tests(x, each.law, 0.0, each.nudged()) for x, each in zip(samples, fits, strict=True)]
    for p_values in zip(*([test.p_value for test in pair] for pair in tests), strict=True):
        assert stats.kstest(p_values, "uniform").pvalue > 1e-3


def test_the_statistics_are_the_usual_ones():
    x = np.sort(stats.norm(5).rvs(200, random_state=4))
    normal = fitted("normal", x)
    smirnov, darling = goodness.distance_tests(x, normal.law, 0.0, normal.nudged())
    known = {"loc": x.mean(), "scale": x.std()}
    assert smirnov.statistic == pytest.approx(stats.kstest(x, stats.norm(**known).cdf).statistic, abs=0.001)
    reference = stats.goodness_of_fit(stats.norm, x, known_params=known, n_mc_samples=1).statistic
    assert darling.statistic == pytest.approx(reference, rel=0.05)
    squared = goodness.chi_squared(x, normal.law, 0.0, 2)
    assert squared.degrees_of_freedom == squared.cells - 3
    assert len(x) / squared.cells >= 5


def fit_text(values, *options):
    Path("times.csv").write_text("\n".join(["Time", *map(str, values)]))
    return " ".join(cli("fit", "times.csv", *options).stdout.split())


def test_the_times_between_breakdowns():
    Path("times.txt").write_text(BREAKDOWNS)
    found = json.loads(cli("fit", "times.txt", "--json", "-").stdout)
    assert (found["n"], found["mean"]) == (20, pytest.approx(40.615))
    assert found["recommended"]["expression"] == "exponential(mean=40.615)"


def test_a_trend_and_a_dependence_get_plain_warnings():
    noise = np.random.default_rng(1).normal(size=400)
    assert "they rise along the file" in fit_text(10 + noise + np.linspace(0, 2, 400), "--json", "a.json")
    assert "each depends on those before" in fit_text(10 + noise[1:] + noise[:-1], "--json", "a.json")


def test_when_nothing_fits_the_lines_to_paste_use_the_data():
    random = np.random.default_rng(1)
    two_humps = random.normal(5, 0.5, 600) + 10 * (random.random(600) < 0.5)
    assert "No standard distribution fits" in fit_text(two_humps)
    printed = cli("fit", "times.csv").stdout
    model = printed[printed.index("data:") :] + "state: {x: time}\nevents: {start: }\nmeasures: {got: x}"
    assert two_humps.min() <= once(model)["got"] <= two_humps.max()
    assert "Q–Q" in Page(Path("times-fit.html").read_text(encoding="utf-8")).text


@pytest.mark.parametrize(
    "values",
    [
        [0, 0, 0, 0, 1],
        [1, 2, 1, 2, 2, 1],
        [0] * 50 + [7.5],
        [-1e9, 0, 1, 2, 1e9],
        [5, 5, 5, 5, 5.001],
        [1e-30, 2e-30, 4e-30, 1e-9, 1],
    ],
)
def test_awkward_samples_give_a_report(values):
    assert "inputs:" in fit_text(values)


def test_too_little_to_fit_is_refused():
    for values, says in (([1, 2], "at least 5"), ([3] * 9, "every value")):
        fit_text(values)
        assert says in cli("fit", "times.csv").stderr

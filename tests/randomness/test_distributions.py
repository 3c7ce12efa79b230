import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from helpers import values
from nextevent.randomness import inversion_table, quantiles, special

SIGMA = math.sqrt(math.log(1.16))
REFERENCES = {
    "random()": stats.uniform(),
    "uniform(min=15, max=25)": stats.uniform(15, 10),
    "exponential(mean=4)": stats.expon(scale=4),
    "exponential(rate=4)": stats.expon(scale=0.25),
    "erlang(k=3, mean=6)": stats.gamma(3, scale=2),
    "erlang(k=3, rate=2)": stats.gamma(3, scale=0.5),
    "gamma(shape=0.05, scale=2)": stats.gamma(0.05, scale=2),
    "gamma(shape=2.5, scale=2)": stats.gamma(2.5, scale=2),
    "gamma(shape=5000, scale=1)": stats.gamma(5000),
    "normal(mean=10, sd=2)": stats.norm(10, 2),
    "lognormal(mean=10, sd=4)": stats.lognorm(SIGMA, scale=10 * math.exp(-(SIGMA**2) / 2)),
    "lognormal(mu=1, sigma=0.9)": stats.lognorm(0.9, scale=math.e),
    "triangular(min=2, mode=5, max=12)": stats.triang(0.3, 2, 10),
    "triangular(min=2, mode=2, max=12)": stats.triang(0, 2, 10),
    "weibull(shape=0.5, scale=3)": stats.weibull_min(0.5, scale=3),
    "beta(alpha=2, beta=5)": stats.beta(2, 5),
    "beta(alpha=0.3, beta=0.7, min=10, max=30)": stats.beta(0.3, 0.7, 10, 20),
    "pert(min=2, mode=5, max=12)": stats.beta(2.2, 3.8, 2, 10),
    "chi_squared(df=3)": stats.chi2(3),
    "loglogistic(shape=3, scale=10)": stats.fisk(3, scale=10),
    "discrete_uniform(min=-2, max=6)": stats.randint(-2, 7),
    "truncated(normal(1, 2), min=0, max=4)": stats.truncnorm(-0.5, 1.5, 1, 2),
    "truncated(normal(0, 1), min=4)": stats.truncnorm(4, np.inf),
    "truncated(1 + 2 * exponential(mean=1), max=7)": stats.truncexpon(3, 1, 2),
    "truncated(discrete_uniform(1, 10), min=3, max=5)": stats.randint(3, 6),
    "empirical(edges=[0, 5, 10, 20], counts=[12, 0, 4])": stats.rv_histogram(
        ([12, 0, 4], [0, 5, 10, 20]), density=False
    ),
    "bernoulli(p=0.3)": stats.bernoulli(0.3),
    "binomial(n=10, p=0.3)": stats.binom(10, 0.3),
    "binomial(n=100000, p=0.8)": stats.binom(100000, 0.8),
    "poisson(mean=4)": stats.poisson(4),
    "poisson(mean=25000)": stats.poisson(25000),
    "geometric(p=0.2)": stats.geom(0.2),
    "negative_binomial(n=3, p=0.3)": stats.nbinom(3, 0.3, loc=3),
    "negative_binomial(n=40, p=0.01)": stats.nbinom(40, 0.01, loc=40),
    "discrete([1, 5, 7, 9], [0.2, 0, 0.5, 0.3])": stats.rv_discrete(values=([1, 7, 9], [0.2, 0.5, 0.3])),
}


def drawn(expression, replications=2000):
    """The first draw of each replication."""
    model = f"inputs:\n  x: {expression}\nstate: {{kept: x}}\nevents: {{start: }}\nmeasures: {{value: kept}}"
    return np.array(values(model, f"run.replications={replications}")["value"])


@pytest.fixture(scope="module")
def uniforms():
    return drawn("random()")


@pytest.mark.parametrize("expression", REFERENCES)
def test_a_draw_is_scipys_quantile_of_one_uniform(expression, uniforms):
    assert drawn(expression) == pytest.approx(REFERENCES[expression].ppf(uniforms), rel=1e-9, abs=1e-300)


def test_an_empirical_draw_interpolates_between_the_sorted_values(uniforms):
    assert drawn("empirical([9, 1, 4, 2])") == pytest.approx(np.quantile([9, 1, 4, 2], uniforms))


def test_a_hyperexponential_draw_inverts_its_distribution_function(uniforms):
    x = drawn("hyperexponential(probabilities=[0.9, 0.1], means=[0.5, 5.5])")
    assert 1 - 0.9 * np.exp(-x / 0.5) - 0.1 * np.exp(-x / 5.5) == pytest.approx(uniforms, rel=1e-9)


TAILS = st.floats(2.0**-53, 0.5) | st.floats(0.5, 1 - 2.0**-53) | st.floats(1, 52).map(lambda bits: 1 - 2**-bits)


@given(TAILS)
def test_the_normal_quantile_holds_in_the_far_tails(u):
    assert quantiles.normal(u, 0.0, 1.0) == pytest.approx(stats.norm.ppf(u), rel=1e-13, abs=1e-15)


@given(TAILS, st.floats(-2, 5).map(lambda power: 10**power))
def test_the_gamma_quantile_holds_for_any_shape(u, shape):
    expected = stats.gamma.ppf(u, shape) if u < 0.5 else stats.gamma.isf(1 - u, shape)
    assert special.standard_gamma_quantile(u, shape) == pytest.approx(expected, rel=1e-8, abs=1e-290)


@pytest.mark.parametrize(
    ("expression", "only"),
    [("bernoulli(0)", 0), ("bernoulli(1)", 1), ("geometric(1)", 1), ("poisson(0)", 0), ("binomial(5, 1)", 5),
     ("binomial(0, 0.5)", 0), ("negative_binomial(4, 1)", 4), ("triangular(2, 2, 2)", 2), ("normal(3, 0)", 3)],
)  # fmt: skip
def test_a_distribution_at_the_edge_of_its_range(expression, only):
    assert set(drawn(expression, 50)) == {only}


@given(TAILS, *[st.floats(-1, 4).map(lambda power: 10**power)] * 2)
def test_the_beta_quantile_holds_for_any_shapes(u, a, b):
    expected = stats.beta.ppf(u, a, b) if u < 0.5 else stats.beta.isf(1 - u, a, b)
    assert special.standard_beta_quantile(u, a, b) == pytest.approx(expected, rel=1e-7, abs=1e-290)


@given(TAILS)
def test_the_exponential_quantile_is_the_c_librarys_to_a_few_places(u):
    assert special.standard_exponential_quantile(u) == pytest.approx(-math.log(1 - u), rel=1e-15, abs=0)


@pytest.mark.parametrize(
    "law",
    [
        *map(stats.gamma, (0.01, 0.2, 1, 2.5, 40, 1e4)),
        stats.weibull_min(0.5),
        stats.beta(0.1, 0.3),
        stats.beta(1, 5),
        stats.beta(300, 2),
    ],
    ids=lambda law: str(law.args),
)
def test_a_tabled_quantile_keeps_within_its_stated_error(law):
    cells, tails = [0.0] * inversion_table.SIZE, 2 ** -np.random.default_rng(1).uniform(1, 15, 400)
    uniforms = [*tails, *(1 - tails), 0.5, inversion_table.LEAST_TABLED]
    exact = (
        special.standard_beta_quantile
        if law.args[1:]
        else getattr(quantiles, f"unscaled_{law.dist.name.removesuffix('_min')}")
    )
    found = [inversion_table.tabled_quantile(float(u), cells, 0, exact, *[*law.args, 0][:2]) for u in uniforms]
    assert found == pytest.approx(law.ppf(uniforms), rel=inversion_table.RELATIVE_ERROR, abs=1e-290)
    assert inversion_table.FITTED in cells[:: inversion_table.ROW]

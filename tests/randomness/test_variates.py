import json
import math

import numpy as np
import pytest
from scipy import stats

from helpers import assert_mean, cli, study
from nextevent.compiler.counting.log import LOG_TALLY, LOG_VALUE
from nextevent.experiment.inputs import sample_expression
from nextevent.experiment.planning.study import study_of
from nextevent.experiment.running.execution import Execution
from nextevent.runtime.contract import Job
from nextevent.runtime.engines import prepare


def sampled(expression, count=20_000, engine="native"):
    return sample_expression(expression, count, [], Execution(engine))[0]


CLASSICAL = {
    "normal(3, 2, method=box_muller)": stats.norm(3, 2),
    "lognormal(mu=0, sigma=1, method=box_muller)": stats.lognorm(1),
    "normal(3, 2, method=sum_of_twelve)": stats.irwinhall(12, 3 - 12, 2),
    "erlang(k=4, mean=8, method=product)": stats.gamma(4, scale=2),
    "erlang(k=900, rate=1, method=product)": stats.gamma(900),
    "poisson(3.5, method=product)": stats.poisson(3.5),
    "binomial(12, 0.3, method=trials)": stats.binom(12, 0.3),
    "geometric(0.3, method=trials)": stats.geom(0.3),
    "negative_binomial(3, 0.4, method=trials)": stats.nbinom(3, 0.4, loc=3),
    "sum_of(3, uniform(0, 1))": stats.irwinhall(3),
    "poisson(2) + poisson(3)": stats.poisson(5),
    "from_density(x^2 * (1 - x)^3, min=0, max=1)": stats.beta(3, 4),
    "from_density(x, min=0, max=2, peak=2)": stats.triang(1, 0, 2),
    "mixture([uniform(0, 1), uniform(1, 4)], [0.25, 0.75])": stats.uniform(0, 4),
    "min(exponential(rate=1), exponential(rate=2))": stats.expon(scale=1 / 3),
    "ceil(exponential(rate=1))": stats.geom(1 - math.exp(-1)),
    "10 - 2 * normal(1, 1)": stats.norm(8, 2),
}


@pytest.mark.parametrize("expression", CLASSICAL)
def test_a_variate_has_its_distribution_and_sample_agrees(expression):
    found, reference = sampled(expression), CLASSICAL[expression]
    for x in reference.ppf([0.02, 0.25, 0.5, 0.75, 0.98]):
        assert_mean(found["values"] <= x, reference.cdf(x))
    assert min(test["p_value"] for test in found["tests"].values()) > 1e-4
    assert sampled(expression, 20, "python")["values"].tolist() == found["values"][:20].tolist()


def test_box_muller_gives_the_cosine_and_then_the_sine():
    u1, u2 = sampled("random()", 10)["values"][:2]
    radius = math.sqrt(-2 * math.log(u1))
    pair = [radius * math.cos(2 * math.pi * u2), radius * math.sin(2 * math.pi * u2)]
    assert sampled("normal(0, 1, method=box_muller)", 10)["values"][:2] == pytest.approx(pair)


def test_replay_gives_the_history_and_can_cycle():
    history = sampled("replay([21.6, 85.1, 105.1], cycle=true)", 10)["values"]
    assert np.cumsum(history)[:4] == pytest.approx([21.6, 106.7, 211.8, 233.4])


def test_sample_shows_a_poor_generator_up():
    poor = cli("sample", "exponential(mean=1)", "--generator", "{type: lcg, a: 5, c: 3, m: 16}", "-o", "s.html")
    assert "do NOT follow" in poor.stdout
    assert "period-used-up" in poor.stderr
    assert json.loads(cli("sample", "sin(random())", "--json", "-").stdout)["theory"] is None


def columns(inputs, order):
    """Many draws of each input, by name."""
    records = ", ".join(f'"record(all_{name}, {name})"' for name in order)
    tallies = ", ".join(f"all_{name}" for name in order)
    text = f"inputs:\n{inputs}\ntallies: [{tallies}]\nevents: {{start: {{do: [{{repeat: 40000, do: [{records}]}}]}}}}"
    program = study_of(study(text).model.source, ["run.replications=1"], logged=True).scenarios[0].program
    log = prepare("native", program.table)(Job(program.table, 1, range(1))).run().outputs[program.log_output]
    return {name: log[log[:, LOG_TALLY] == number, LOG_VALUE] for number, name in enumerate(order)}


CORRELATED = """
  a: exponential(mean=2)
  b: {draw: "truncated(normal(1, 1), min=0)", correlated_with: {a: 0.7}}
  c: {draw: "uniform(0, 1)", correlated_with: {a: -0.4, b: -0.2}}
"""


def test_correlated_inputs_keep_their_distributions_and_have_the_rank_correlations_asked_for():
    drawn = columns(CORRELATED, "abc")
    for one, other, asked in (("a", "b", 0.7), ("a", "c", -0.4), ("b", "c", -0.2)):
        assert stats.spearmanr(drawn[one], drawn[other]).statistic == pytest.approx(asked, abs=4 / 200)
    assert stats.kstest(drawn["a"], stats.expon(scale=2).cdf).pvalue > 1e-4
    assert stats.kstest(drawn["b"], stats.truncnorm(-1, np.inf, 1).cdf).pvalue > 1e-4
    assert columns(CORRELATED, "cba")["b"].tolist() == drawn["b"].tolist()


def test_an_autocorrelated_input():
    x = columns("  a: {draw: exponential(mean=2), autocorrelation: 0.6}", "a")["a"]
    assert stats.spearmanr(x[1:], x[:-1]).statistic == pytest.approx(0.6, abs=4 / 200)
    assert stats.kstest(x[::20], stats.expon(scale=2).cdf).pvalue > 1e-4

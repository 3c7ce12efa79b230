import numpy as np
import pytest
from scipy import stats

from helpers import assert_mean, bundled, measures, once, problem, results, values
from nextevent.analysis import steady

QUEUE = bundled("queue").replace("value: 0.9", "value: 0.7")
REGENERATIVE = ("run.method=regenerative", "run.regenerate_when=busy + size(line) == 0")
METHODS = {
    "batch means": ("run.method=batch_means", "run.warmup=200", "run.until=20000"),
    "spaced batches": ("run.method=spaced_batches", "run.gap=10", "run.warmup=100", "run.until=20000"),
    "regenerative": (*REGENERATIVE, "run.until=20000"),
    "automatic warm-up": ("run.warmup=auto", "run.until=1000"),
    "antithetic": ("run.antithetic=true", "run.warmup=100", "run.until=1000"),
    "precision": ("run.precision={measure: Wq, relative: 0.05}", "run.warmup=100", "run.until=1000"),
}


@pytest.mark.parametrize("method", METHODS)
def test_a_method_covers_the_truth_about_as_often_as_it_claims(method):
    """A small copy of benchmarks/interval_coverage.py. A true 95% falls below 33 of 40 once in 1,400 tries."""
    found = [measures(QUEUE, *METHODS[method], f"run.seed={seed}", workers=1)["Wq"] for seed in range(40)]
    assert sum(abs(each["mean"] - 7 / 3) <= each["half_width"] for each in found) >= 33
    claimed = np.mean([each["half_width"] for each in found]) / 2
    assert np.std([each["mean"] for each in found]) == pytest.approx(claimed, rel=0.45)


@pytest.mark.parametrize("method", METHODS)
def test_a_method_gives_the_same_on_both_runtimes_and_any_workers(method):
    settings = (*METHODS[method][:-1], "run.until=400", "run.max_replications=30")
    assert values(QUEUE, *settings, workers=1) == values(QUEUE, *settings, workers=3)
    assert values(QUEUE, *settings) == values(QUEUE, *settings, engine="python")


CLOCKWORK = """
state: {level: 0}
tallies: [seen]
events:
  start: {schedule: [tick]}
  tick:
    do: ["level = (level + 1) % 3", "record(seen, now)"]
    schedule: [{event: tick, after: 1}]
measures: {middle: mean(seen), rate: count(tick) / elapsed}
"""


def test_batches_cover_the_stretches_that_they_should():
    settings = ("run.until=100", "run.warmup=10", "run.batches=3")
    assert values(CLOCKWORK, "run.method=batch_means", *settings)["middle"] == [24.5, 54.5, 84.5]
    assert values(CLOCKWORK, "run.method=spaced_batches", "run.gap=15", *settings)["middle"] == [19.5, 54.5, 89.5]


CYCLES = """
inputs:
  length: replay([9, 1, 2, 7, 4, 3], then=never)
state: {idle: 0, worth: 0}
events:
  start: {schedule: [work]}
  work:
    do: [idle = 1, idle = 0, let span = length, worth = span]
    schedule: [{event: rest, after: span}]
  rest:
    do: [idle = 1, worth = 0]
    schedule: [{event: work, after: 1}]
measures: {average: time_average(worth)}
run: {until: 99, method: regenerative, regenerate_when: idle}
"""


def test_the_regenerative_estimate_is_the_jackknifed_ratio_of_complete_cycles():
    spans = np.array([1, 2, 7, 4, 3])
    areas, lengths, n = spans**2, spans + 1, len(spans)
    pseudo = n * areas.sum() / lengths.sum() - (n - 1) * (areas.sum() - areas) / (lengths.sum() - lengths)
    found = results(CYCLES)
    assert found["scenarios"][0]["cycles"] == n
    assert found["scenarios"][0]["measures"]["average"]["values"] == pytest.approx(pseudo)
    assert [each["code"] for each in found["warnings"]] == ["few-cycles"]


@pytest.mark.parametrize(
    ("measure", "methods"),
    [
        ("maximum(delay)", ["batch_means", "regenerative"]),
        ("count(arrive)", ["batch_means", "regenerative"]),
        ("count(arrive) / elapsed + total(delay)", ["batch_means"]),
        ("busy", ["batch_means"]),
        ("quantile(delay, 0.9)", ["regenerative"]),
    ],
)
def test_a_measure_that_a_method_cannot_estimate_is_refused_by_name(measure, methods):
    for method in methods:
        found = problem(
            QUEUE.replace("measures:", f"measures:\n  odd: {measure}"), *REGENERATIVE, f"run.method={method}"
        )
        assert (found.code, found.details["measure"]) == ("cannot-estimate", "odd")


def test_ratios_of_counts_can_be_estimated_from_one_run():
    lost = measures(bundled("impatient"), "run.method=regenerative", "run.regenerate_when=busy == 0", "run.until=50000")
    assert_mean(lost["lost"], 0.247182)


def test_mser_drops_a_transient_and_no_more():
    series = 5 * np.exp(-np.arange(200) / 8) + np.random.default_rng(1).normal(0, 0.1, 200)
    assert 20 <= steady.mser(series) <= 50
    assert steady.welch_average(np.arange(10.0), 2).tolist() == list(range(8))


def test_the_automatic_warm_up_outlasts_a_slow_start():
    crowded = QUEUE.replace("  start:\n", "  start:\n    do: [{repeat: 100, do: ['add(line, 0)']}]\n")
    found = results(crowded, "run.warmup=auto", "run.until=4000")
    assert 100 / 0.3 < found["scenarios"][0]["warmup"] < 2000
    assert_mean(found["scenarios"][0]["measures"]["Wq"], 7 / 3)


def test_precision_is_reached_on_every_measure_or_the_cap_is_reported():
    targets = "run.precision=[{measure: mean_wait, relative: 0.05}, {measure: utilisation, absolute: 0.002}]"
    found = measures(bundled("small_bank"), targets)
    assert found["mean_wait"]["relative_error"] <= 0.05
    assert 0.0015 < found["utilisation"]["half_width"] <= 0.002
    capped = results(bundled("small_bank"), targets, "run.max_replications=150")
    assert (capped["scenarios"][0]["replications"], capped["method"]["precision"]["reached"]) == (150, False)
    assert "precision-not-reached" in [each["code"] for each in capped["warnings"]]


def test_a_rare_event_is_not_taken_for_a_constant():
    model = "state: {hit: random() < 0.005}\nevents: {start: }\nmeasures: {chance: hit}"
    assert_mean(measures(model, "run.precision={measure: chance, relative: 0.3}")["chance"], 0.005)


def test_so_many_replications_do_halve_the_interval():
    first = measures(bundled("small_bank"), "run.replications=500")["mean_wait"]
    second = measures(bundled("small_bank"), f"run.replications={first['replications_to_halve']}")["mean_wait"]
    assert second["half_width"] == pytest.approx(first["half_width"] / 2, rel=0.15)


def test_antithetic_pairs_mirror_each_other_and_count_as_one():
    model = "state: {x: random()}\nevents: {start: }\nmeasures: {u: x, e: exp(x)}"
    found = measures(model, "run.antithetic=true", "run.replications=999")
    assert np.add(found["u"]["values"][::2], found["u"]["values"][1::2]).tolist() == [1] * 500
    pairs = np.reshape(found["e"]["values"], (-1, 2)).mean(axis=1)
    assert found["e"]["half_width"] == pytest.approx(stats.t.ppf(0.975, 499) * stats.sem(pairs))
    assert found["e"]["variance_saved"] == pytest.approx(0.968, abs=0.01)


def test_a_time_step_moves_events_up_to_its_multiples():
    model = """
        inputs: {gap: "replay([0.1, 0.2, 0.01, 0, 0.25], then=never)"}
        tallies: [at]
        events:
          start: {schedule: [{event: tick, after: gap}]}
          tick: {do: ["record(at, now)"], schedule: [{event: tick, after: gap}]}
        measures: {sum_of_times: total(at)}
    """
    assert once(model, "run.time_step=0.1")["sum_of_times"] == pytest.approx(0.1 + 0.3 + 0.4 + 0.4 + 0.7)


def test_periods_are_pooled_over_the_cycles():
    model = CLOCKWORK.replace("rate: count(tick) / elapsed", "ticks: count(tick), most: maximum(seen)")
    periods = results(model, "run.until=60", "run.warmup=5", "run.period=10", "run.cycle=20")["scenarios"][0]["periods"]
    assert periods["starts"] == [0, 10]
    assert periods["measures"].keys() == {"middle", "ticks"}
    assert periods["measures"]["ticks"]["mean"] == pytest.approx([10, 10])
    assert periods["measures"]["middle"]["mean"] == pytest.approx([(5 * 7 + 10 * 24.5 + 10 * 44.5) / 25, 34.5])

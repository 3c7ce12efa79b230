"""What an average is of: all customers together, or each replication's own."""

import math

import numpy as np
import pytest
from scipy import stats

from helpers import both_engines, measures, problem, results

# One spare, away for as long as the mean gap between demands. By Erlang's loss formula, half of all demands are met.
SPARE = """
    parameters: {spares: 1}
    blocks:
      demand: {type: arrivals, rate: 0.1, to: shelf}
      shelf: {type: stock, reorder_at: spares - 1, up_to: spares, lead_time: 10, when_short: lose}
    run: {warmup: 100, until: 130, replications: 4000}
"""
# A run has one value, of mean 1, or nine, of mean 3. Of all values, nine in ten are of the second kind.
UNEVEN = """
    state: {many: random() < 0.5}
    tallies: [x]
    events:
      start:
        do: [{repeat: 9 if many else 1, do: ["record(x, exponential(mean=3 if many else 1))"]}]
    measures:
      sum: total(x)
      n: count(x)
      each: mean(x)
      all: {value: mean(x), pooled: true}
      spread: {value: sd(x), pooled: true}
      tail: {value: "quantile(x, 0.9)", pooled: true}
      beyond: {value: "share_above(x, 2)", pooled: true}
    run: {replications: 4000}
"""


def assert_near(measure, truth):
    assert abs(measure["mean"] - truth) <= 2 * measure["half_width"] < 0.2 * abs(truth)


def test_a_blocks_share_is_of_all_demands():
    found = measures(SPARE)["shelf_fill_rate"]
    assert_near(found, 0.5)
    assert found["pooled"]
    assert found["mean_of_runs"] > found["high"]


def test_the_run_can_ask_for_the_textbooks_average():
    pooled, per_run = (measures(SPARE, f"run.averages={kind}")["shelf_fill_rate"] for kind in ("pooled", "per_run"))
    assert not per_run["pooled"]
    assert per_run["mean"] == pytest.approx(pooled["mean_of_runs"])
    assert per_run["pooled_mean"] == pytest.approx(pooled["mean"])


def test_a_measure_built_on_a_blocks_is_pooled_too():
    found = measures(SPARE + "    measures: {missed: 100 * (1 - shelf_fill_rate)}")["missed"]
    assert found["pooled"]
    assert_near(found, 50)


@both_engines
def test_every_statistic_of_a_tally_can_be_pooled(engine):
    found = measures(UNEVEN, engine=engine)

    def above(x):
        return 0.1 * math.exp(-x) + 0.9 * math.exp(-x / 3)

    assert_near(found["each"], 2)
    assert_near(found["all"], 2.8)
    assert_near(found["spread"], math.sqrt(0.1 * 2 + 0.9 * 18 - 2.8**2))
    assert_near(found["beyond"], above(2))
    assert above(2 * found["tail"]["high"] - found["tail"]["mean"]) < 0.1
    assert above(2 * found["tail"]["low"] - found["tail"]["mean"]) > 0.1


def test_a_pooled_interval_is_that_of_the_ratio_estimator():
    found = measures(UNEVEN)
    totals, counts = (np.array(found[name]["values"]) for name in ("sum", "n"))
    ratio = totals.sum() / counts.sum()
    error = np.std(totals - ratio * counts, ddof=1) / counts.mean() / math.sqrt(len(counts))
    assert found["all"]["mean"] == pytest.approx(ratio)
    assert found["all"]["half_width"] == pytest.approx(stats.t.ppf(0.975, 3999) * error, rel=0.01)


def test_a_pooled_quantile_does_not_depend_on_the_workers():
    assert measures(UNEVEN, workers=1)["tail"] == measures(UNEVEN, workers=3)["tail"]


@pytest.mark.parametrize("p", [0.1, 0.5, 0.9, 0.99])
def test_a_pooled_quantile_is_close_to_that_of_the_values_themselves(p):
    found = measures(f"""
        state: {{drawn: "lognormal(mu=0, sigma=2) - 0.3"}}
        tallies: [x]
        events: {{start: {{do: ["record(x, drawn)"]}}}}
        measures: {{value: drawn, q: {{value: "quantile(x, {p})", pooled: true}}}}
        run: {{replications: 3000}}
    """)
    assert found["q"]["mean"] == pytest.approx(np.quantile(found["value"]["values"], p), rel=0.011)


def test_a_station_gives_the_median_and_90th_percentile_of_theory():
    found = measures("""
        blocks:
          door: {type: arrivals, rate: 0.7, to: desk}
          desk: {type: station, service: exponential(mean=1)}
        run: {warmup: 200, until: 2200, replications: 100}
    """)
    for name, beyond in (("median", 0.5), ("p90", 0.1)):
        assert_near(found[f"desk_{name}_wait"], math.log(0.7 / beyond) / 0.3)
        assert_near(found[f"exit_{name}_time"], math.log(1 / beyond) / 0.3)


def test_differences_and_the_choice_of_the_best_are_pooled():
    # With two spares, four demands in five are met. Each costs 0.25, so two are better; per run, one would seem so.
    found = results(
        SPARE
        + "    measures: {gain: shelf_fill_rate - 0.28 * spares}\n    sweep: {spares: [1, 2]}\n    maximise: gain",
        "run.replications=20000",
    )
    (row,) = (row for row in found["comparisons"] if row["measure"] == "shelf_fill_rate")
    assert abs(row["difference"] - 0.3) <= 2 * row["half_width"] < 0.02
    assert found["selection"]["best"] == [found["scenarios"][1]["name"]]


def test_a_precision_is_of_the_pooled_figure():
    found = measures(SPARE, "run.replications=20", "run.precision={measure: shelf_fill_rate, absolute: 0.01}")
    assert 0.005 < found["shelf_fill_rate"]["half_width"] <= 0.01
    assert_near(found["shelf_fill_rate"], 0.5)


def test_what_has_no_pooled_form_is_refused():
    assert problem(UNEVEN.replace("sd(x)", "maximum(x)")).code == "cannot-pool"

import math

import numpy as np
import pytest
from scipy import stats

from helpers import bundled, measures, results, warning_codes
from nextevent.analysis import spread
from nextevent.resources import bundled_models
from nextevent.wording import some_of
from published import PUBLISHED
from results_schema import assert_fits_schema

QUEUE, BANK = bundled("queue"), bundled("small_bank")


@pytest.mark.parametrize(
    ("model", "settings", "code"),
    [
        (QUEUE, ["lambda=1.1", "run.until=2000"], "queue-growing"),
        (QUEUE, ["lambda=1.1", "run.until=20000", "run.method=batch_means"], "queue-growing"),
        (QUEUE, ["lambda=0.95", "run.until=300", "run.warmup=10", "run.replications=100"], "start-still-biases"),
        (QUEUE, ["lambda=1.05", "run.until=3000", "run.warmup=auto"], "never-settles"),
        (QUEUE, ["lambda=0.95", "run.until=3000", "run.method=batch_means", "run.batches=60"], "correlated-batches"),
        (bundled("three_components"), ["run.replications=5"], "too-skewed"),
        (bundled("three_components"), ["run.replications=40"], "too-skewed"),
        (BANK, ["tellers=1"], "still-waiting"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_result_that_should_be_doubted_is(model, settings, code):
    assert code in warning_codes(model, *settings)


@pytest.mark.parametrize("name", sorted(bundled_models().keys() - {"inventory_policies", *PUBLISHED}))
def test_a_healthy_model_gets_no_warning_and_fits_the_schema(name):
    text = bundled(name, optimised=True)
    brief = ["optimise.time=3 s"] if "\noptimise:" in text else []
    found = results(text, *brief, probed=True, illustrated=True)
    assert found["warnings"] == []
    assert_fits_schema(found)


def test_false_alarms_are_rare():
    settings = ("lambda=0.7", "run.until=2000", "run.warmup=200")
    assert sum(bool(warning_codes(QUEUE, *settings, f"run.seed={seed}")) for seed in range(40)) <= 3


def test_the_time_to_failure_is_exponential_with_rate_3_and_no_other():
    found = measures(bundled("computer_failure"))["time_to_failure"]
    assert found["goodness_of_fit"]["tests"]["kolmogorov_smirnov"]["p_value"] > 1e-4
    truths = {"variance": 1 / 9, "skewness": 2}
    for name, truth in truths.items():
        interval = found["distribution"][name]
        assert abs(interval["estimate"] - truth) <= interval["high"] - interval["low"] < 0.5 * truth
    assert found["distribution"]["quantiles"]["0.5"]["estimate"] == pytest.approx(math.log(2) / 3, rel=0.06)
    other = measures(bundled("computer_failure").replace("(rate=3)", "(rate=2.7)"))["time_to_failure"]
    assert other["goodness_of_fit"]["tests"]["kolmogorov_smirnov"]["p_value"] < 1e-4


def test_intervals_for_a_quantile_and_a_variance_cover():
    samples = np.sort(np.random.default_rng(1).exponential(size=(1000, 200)))
    quantiles = [spread.quantile(sample, 0.9, 0.95) for sample in samples]
    variances = [spread.variance(sample, 0.95) for sample in samples]
    assert np.mean([each.low <= math.log(10) <= each.high for each in quantiles]) > 0.93
    assert np.mean([each.low <= 1 <= each.high for each in variances]) > 0.9
    assert math.isnan(spread.quantile(samples[0][:20], 0.95, 0.95).high)


def test_validation_gives_welchs_interval_against_the_real_system():
    real = [21.0, 35.5, 18.2, 40.1, 27.7]
    wait = measures(BANK.replace("mean_wait: mean(wait)", f"mean_wait: {{value: mean(wait), observed: {real}}}"))[
        "mean_wait"
    ]
    low, high = stats.ttest_ind(wait["values"], real, equal_var=False).confidence_interval()
    assert (wait["validation"]["difference"], wait["validation"]["half_width"]) == pytest.approx(
        ((low + high) / 2, (high - low) / 2)
    )


def test_a_phrase_in_a_list_of_names_is_not_quoted_again():
    assert some_of(["the line at `desk`", "stock"]) == "the line at `desk` and `stock`"

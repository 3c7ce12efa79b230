import numpy as np
import pytest
from scipy import stats

from helpers import assert_mean, bundled, measures, results
from nextevent.analysis.intervals import Estimate, mean_of
from nextevent.resources import bundled_models
from published import PUBLISHED

EXPECTING = [name for name in bundled_models() if "expect:" in bundled(name) and name not in PUBLISHED]


@pytest.mark.parametrize("name", EXPECTING)
def test_a_bundled_model_meets_the_answers_that_it_expects(name):
    found = [measure for scenario in results(bundled(name))["scenarios"] for measure in scenario["measures"].values()]
    expecting = [measure for measure in found if measure["expect"] is not None]
    assert expecting
    for measure in expecting:
        if measure["n"] == 1:
            assert measure["mean"] == pytest.approx(measure["expect"], rel=2e-5)
        else:
            assert_mean(measure, measure["expect"])


def test_the_single_server_queue_meets_theory():
    found = measures(bundled("queue"), "lambda=0.7", "run.warmup=1000")
    assert_mean(found["Wq"], 7 / 3)
    assert_mean(found["Lq"], 4.9 / 3)


def test_the_published_interval_for_the_computers_time_to_failure():
    half = Estimate(0.33669, np.sqrt(0.1126527 / 10_000), 10_000, 9999).half_width(0.95)
    assert (0.33669 - half, 0.33669 + half) == pytest.approx((0.33011, 0.34327), abs=5e-6)


def test_the_interval_is_students():
    wait = measures(bundled("small_bank"), "run.replications=5", "run.confidence=0.9")["mean_wait"]
    low, high = stats.ttest_1samp(wait["values"], 0).confidence_interval(0.9)
    assert (wait["mean"] - wait["half_width"], wait["mean"] + wait["half_width"]) == pytest.approx((low, high))


def test_one_replication_has_no_interval():
    assert measures(bundled("small_bank"), "run.replications=1")["mean_wait"]["half_width"] is None


def test_huge_values_do_not_overflow():
    assert mean_of(np.array([1e308, 1.5e308])).standard_error == pytest.approx(0.25e308)

"""No variation seen is not certainty."""

import pytest

from helpers import measures, results, warning_codes

SELDOM_FULL = """
    parameters: {places: 13}
    blocks:
      door: {type: arrivals, rate: 0.5, to: desk}
      desk: {type: station, service: exponential(mean=1), room: places}
    run: {until: 100, replications: 30}
"""
COIN = "state: {{hit: random() < {}}}\nevents: {{start: }}\nmeasures: {{hits: hit == 1}}\nrun: {{replications: 30}}"


def test_a_share_that_was_never_seen_gets_an_upper_bound():
    found = measures(SELDOM_FULL)["desk_share_lost"]
    assert (found["mean"], found["low"], found["few_seen"]) == (0, 0, True)
    assert 3 / 1500 < found["high"] < 0.1
    assert "few-seen" in warning_codes(SELDOM_FULL)


def test_none_in_thirty_tries_is_bounded_as_the_binomial_says():
    assert measures(COIN.format(1e-9))["hits"]["high"] == pytest.approx(1 - 0.05 ** (1 / 30), rel=0.06)


@pytest.mark.parametrize("chance", [0.02, 0.06, 0.94, 0.98])
def test_the_interval_of_a_share_stays_within_0_and_1_and_covers(chance):
    found = [measures(COIN.format(chance), f"run.seed={seed}", engine="python")["hits"] for seed in range(60)]
    assert all(0 <= each["low"] < each["high"] <= 1 for each in found)
    assert sum(each["low"] <= chance <= each["high"] for each in found) >= 54


def test_what_nothing_random_reaches_is_certain():
    fixed = """
        blocks:
          diary: {type: arrivals, gap: 2, to: room}
          room: {type: station, service: 1, room: 0}
        run: {until: 100}
    """
    found = measures(fixed)["room_share_lost"]
    assert (found["mean"], found["high"], found["certain"]) == (0, 0, True)
    assert warning_codes(fixed) == []


def test_no_best_is_named_on_what_was_hardly_seen():
    found = results(
        SELDOM_FULL
        + "    measures: {cost: places + 1000 * total_lost}\n    sweep: {places: [13, 15]}\n    minimise: cost"
    )
    selection = found["selection"]
    assert selection["few_seen"]
    assert len(selection["best"]) == 2
    assert any("no best is named" in each["message"] for each in found["warnings"])


def test_rounding_noise_is_not_skewness():
    model = """
        blocks:
          door: {type: arrivals, rate: 1, to: rest}
          rest: {type: delay, time: 0.7}
        run: {until: 1000}
    """
    assert warning_codes(model) == []

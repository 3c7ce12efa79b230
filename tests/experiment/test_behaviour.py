import numpy as np

from helpers import assert_mean, bundled, results

RAMP = """
state: {level: 0}
tallies: [die, life]
events:
  start: {schedule: [tick]}
  tick:
    do:
      - level += 1
      - record(die, ceil(6 * random()))
      - record(life, exponential(mean=2))
    schedule: [{event: tick, after: 1}]
run: {until: 1000, warmup: 100}
"""


def test_the_state_is_sampled_evenly_over_the_whole_run():
    over_time = results(RAMP)["scenarios"][0]["state_over_time"]
    assert len(set(np.diff(over_time["times"]))) == 1
    assert over_time["times"][-1] == 1000
    assert over_time["levels"][0]["mean"] == over_time["times"]


def test_histograms_pool_every_observation_after_the_warm_up():
    die, life = results(RAMP)["scenarios"][0]["histograms"]
    assert (die["start"], die["width"], len(die["counts"]), sum(die["counts"])) == (1, 1, 6, 30 * 900)
    assert sum(life["counts"]) + life["beyond"] == 30 * 900
    in_first_five = sum(life["counts"][:5])
    edge = life["start"] + 5 * life["width"]
    assert_mean([1] * in_first_five + [0] * (life["n"] - in_first_five), 1 - np.exp(-edge / 2))


def test_a_model_in_which_no_time_passes_has_no_series():
    assert results(bundled("three_components"), "run.replications=5")["scenarios"][0]["state_over_time"] is None

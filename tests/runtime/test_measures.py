import numpy as np
import pytest

from helpers import both_engines, measures, once
from nextevent.compiler.counting import sketch

OBSERVATIONS = [4, 9, 1, 7, 7, 2.5]
RECORDING = f"""
inputs:
  next: replay({OBSERVATIONS})
state: {{level: 0}}
tallies: [seen]
events:
  start: {{schedule: [step]}}
  step:
    do:
      - level = 100
      - level = next
      - record(seen, level)
    schedule: [{{event: step, after: 1, if: now < 5}}]
measures:
  m_mean: mean(seen)
  m_total: total(seen)
  m_count: count(seen)
  m_sd: sd(seen)
  m_least: minimum(seen)
  m_most: maximum(seen)
  m_quantile: quantile(seen, 0.7)
  m_above: share_above(seen, 4)
  steps: count(step)
  average: time_average(level)
  lowest: time_minimum(level)
  highest: time_maximum(level)
  at_seven: time_average(level == 7)
  derived: m_total / elapsed
run: {{until: 6}}
"""


@both_engines
@pytest.mark.parametrize("warmup", [0, 2])
def test_statistics_match_numpy_from_the_warm_up_on(engine, warmup):
    x = np.array(OBSERVATIONS[warmup:])
    of_tally = [x.mean(), x.sum(), len(x), x.std(ddof=1), x.min(), x.max(), np.quantile(x, 0.7), (x > 4).mean()]
    over_time = [len(x), x.mean(), x.min(), x.max(), (x == 7).mean(), x.mean()]
    assert list(once(RECORDING, f"run.warmup={warmup}", engine=engine).values()) == pytest.approx(of_tally + over_time)


def test_the_mean_of_an_empty_tally_is_missing_and_counted():
    model = """
        tallies: [seen]
        events:
          start:
            do:
              - if: random() < 0.5
                then: ["record(seen, 3)"]
        measures: {average: mean(seen), doubled: 2 * average, how_many: count(seen)}
        run: {replications: 40}
    """
    found = measures(model)
    recorded = sum(found["how_many"]["values"])
    assert 0 < recorded < 40
    assert (found["doubled"]["mean"], found["doubled"]["n"], found["doubled"]["missing"]) == (
        6,
        recorded,
        40 - recorded,
    )
    assert found["average"]["values"].count(None) == 40 - recorded


def test_a_model_without_measures_gets_the_usual_ones():
    model = RECORDING[: RECORDING.index("measures:")] + "queues: {line: }\nrun: {until: 6}"
    assert list(once(model)) == ["mean(seen)", "time_average(size(line))", "time_average(level)", "count(step)"]


def test_a_small_spread_far_from_zero_keeps_its_digits():
    model = RECORDING.replace("record(seen, level)", "record(seen, level + 1e12)")
    assert once(model)["m_sd"] == pytest.approx(np.std(OBSERVATIONS, ddof=1), rel=1e-12)


def sketched(sample, shares):
    cells = [0.0] * (1 + sketch.SIZE)
    for x in sample.tolist():
        sketch.observe(cells, 1, x)
    sketch.sort(cells, 1)
    return [sketch.quantile(cells, 1, float(len(sample)), p) for p in shares]


def test_quantiles_are_exact_up_to_the_capacity_and_within_the_stated_error_beyond():
    shares, random = [0, 0.01, 0.5, 0.9, 0.999, 1], np.random.default_rng(1)
    few, many = random.normal(size=sketch.CAPACITY), 10 ** random.uniform(-4, 5, 60_000)
    assert sketched(few, shares) == pytest.approx(np.quantile(few, shares), rel=1e-13)
    assert sketched(many, shares) == pytest.approx(np.quantile(many, shares), rel=0.004)

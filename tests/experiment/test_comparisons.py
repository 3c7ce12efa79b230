from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

import nextevent
from helpers import bundled, problem, results
from nextevent.analysis import designs

SURFACE = """
parameters: {a: 0, b: 0, c: 0, d: 0}
state: {noise: "normal(0, 1)"}
events: {start: }
measures:
  y: 3 * a - 2 * b + 4 * a * b + 0 * c * d + noise * (1 + a / 10)
  z: (a - 1)^2 + noise / 100
"""


def values_of(found, label):
    return [each["measures"][label]["values"] for each in found["scenarios"]]


def test_a_paired_difference_is_scipys_and_saves_most_of_the_variance():
    found = results(bundled("one_fast_or_two_slow"))
    row, (fast, slow) = found["comparisons"][0], values_of(found, "Wq")
    interval = stats.ttest_rel(slow, fast).confidence_interval()
    assert (row["difference"] - row["half_width"], row["difference"] + row["half_width"]) == pytest.approx(interval)
    assert row["difference"] == pytest.approx(0.86580 - 0.90909, abs=2 * row["half_width"])
    assert row["variance_saved"] > 0.99


def test_independent_streams_get_welchs_interval_at_bonferronis_level():
    found = results(SURFACE, "sweep.a=[0, 5, 20, 30]", "compare=all_pairs", "run.common_random_numbers=false")
    rows, samples = [row for row in found["comparisons"] if row["measure"] == "y"], values_of(found, "y")
    assert len(rows) == 6
    low, high = stats.ttest_ind(samples[2], samples[0], equal_var=False).confidence_interval(1 - 0.05 / 6)
    assert rows[1]["half_width"] == pytest.approx((high - low) / 2)
    assert abs(np.corrcoef(samples)[0, 1]) < 0.7


def test_a_sweep_makes_every_combination_within_each_scenario():
    found = results(SURFACE, "sweep={a: {from: 0.1, to: 0.3, step: 0.1}, b: [7]}", "scenarios={plain: , odd: {c: 1}}")
    assert [each["name"] for each in found["scenarios"]][2:4] == ["plain, a=0.3, b=7", "odd, a=0.1, b=7"]
    assert found["scenarios"][-1]["parameters"] == {"a": 0.3, "b": 7, "c": 1, "d": 0}


def test_scenarios_come_from_a_spreadsheet_as_people_save_it():
    Path("plans.csv").write_bytes("Plans;;\n\nScenario;A;b;Notes\nAño 1;1,5;;x\n;2;1/4;\n".encode("cp1252"))
    found = results(SURFACE, "scenarios=plans.csv")["scenarios"]
    assert [(each["name"], each["parameters"]["a"], each["parameters"]["b"]) for each in found] == [
        ("Año 1", 1.5, 0),
        ("a=2, b=1/4", 2, 0.25),
    ]
    Path("plans.csv").write_text("a,bb\n1,2\n")
    assert str(problem(SURFACE, "scenarios=plans.csv")).startswith("plans.csv:1:3: error[unknown-parameter]")


def test_the_best_inventory_policy_is_the_published_one():
    assert results(bundled("inventory_policies"))["selection"]["not_ruled_out"] == ["20 to 60"]


def test_scenarios_that_cannot_be_told_apart_are_all_kept():
    found = results(SURFACE, "sweep={c: [0, 1], b: [0, 5]}", "minimise=y", "run.common_random_numbers=false")
    assert sorted(found["selection"]["not_ruled_out"]) == ["c=0, b=5", "c=1, b=5"]


def test_the_pareto_front():
    found = results(SURFACE, "sweep.a=[-1, 0, 1, 2, 3]", "maximise=y", "minimise=z")["selection"]
    assert sorted(found["best"]) == ["a=1", "a=2", "a=3"]


def effects(found):
    return {each["name"]: each for each in found["design"]["effects"]["y"]}


def test_a_factorial_design_finds_the_effects_and_the_interaction():
    found = effects(results(SURFACE, "design={type: factorial, factors: {a: [0, 1], b: [0, 1], c: [0, 1]}}"))
    for name, truth in {"a": 5, "b": 0, "c": 0, "a × b": 2, "a × c": 0}.items():
        assert found[name]["effect"] == pytest.approx(truth, abs=found[name]["half_width"] + 1e-9)


def test_a_fraction_says_what_it_confuses():
    factors = "{a: [0, 1], b: [0, 1], c: [0, 1], d: [0, 1]}"
    found = results(SURFACE, f"design={{type: factorial, runs: 8, factors: {factors}}}")
    assert (len(found["scenarios"]), effects(found)["a × b"]["aliases"], effects(found)["a"]["aliases"]) == (
        8,
        ["c × d"],
        [],
    )


@pytest.mark.parametrize(
    ("factors", "runs", "resolution"), [(5, 16, 5), (6, 16, 4), (7, 8, 3), (8, 16, 4), (7, 64, 5), (15, 32, 4)]
)
def test_fractions_have_the_resolution_of_the_standard_tables(factors, runs, resolution):
    masks = designs.factorial_masks(factors, runs)
    columns = np.array([designs.signs(mask, runs) for mask in masks])
    assert (columns @ columns.T == runs * np.eye(factors)).all()
    confused = [len(one) + len(other) for group in designs.effects(masks).values() for one, other in pairwise(group)]
    assert min(confused, default=5) == resolution


def test_a_latin_hypercube_fills_each_range_and_gives_slopes():
    found = results(SURFACE, "design={type: latin_hypercube, runs: 20, whole: c, factors: {a: [0, 2], c: [1, 4]}}")
    points = [each["parameters"] for each in found["scenarios"]]
    assert sorted(int(point["a"] * 10) for point in points) == list(range(20))
    assert sorted(point["c"] for point in points) == sorted([1, 2, 3, 4] * 5)
    assert effects(found)["a"]["effect"] == pytest.approx(6, abs=2 * effects(found)["a"]["half_width"])
    assert found["design"]["explained"]["y"] > 0.99 > 0.2 > found["design"]["explained"]["z"]


def test_a_tornado_moves_one_factor_at_a_time():
    found = results(SURFACE, "design={type: tornado, factors: {b: [-1, 2], c: [-1, 1]}}")
    assert [row["difference"] for row in found["comparisons"] if row["measure"] == "y"] == pytest.approx([2, -4, 0, 0])


def test_one_failing_scenario_does_not_cost_the_others():
    Path("bank.yaml").write_text(
        bundled("small_bank").replace("after: service", "after: service - 10 * (tellers == 3) * 2")
    )
    with pytest.raises(nextevent.RunError, match="in the scenario `tellers=3`") as caught:
        nextevent.run("bank.yaml", set={"sweep.tellers": [2, 3, 4]})
    found = caught.value.results.to_dict()
    assert [each["name"] for each in found["scenarios"]] == ["tellers=2", "tellers=4"]
    assert found["failures"][0]["code"] == "negative-delay"

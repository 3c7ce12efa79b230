"""A scenario is a row of numbers for a table that is compiled once."""

from pathlib import Path
from unittest.mock import patch

import pytest

from helpers import both_engines, bundled, cli, problem, results, study, values
from nextevent.compiler import tables

MODEL = """
time_unit: minutes
parameters: {{mean: {mean}, rate: {rate}, staff: {staff}, pause: {pause}, checks: {checks}, twice: {twice}, limit: 3}}
blocks:
  door: {{type: arrivals, rate: {{0: rate, 20: rate / 2, every: 40}}, to: desk}}
  desk:
    type: station
    servers: {{0: staff, 10: twice, every: 30}}
    service: >-
      gamma(shape=1 + mean, scale=0.3) + lognormal(mean=mean, sd=0.2) + (exponential(mean=checks) if checks else 0)
    to: {{rest: rate / 4, exit: otherwise}}
  rest: {{type: delay, time: pause}}
measures:
  cost: {{value: 5 * staff + mean * desk_mean_wait, expect: 2 * staff}}
  late: share_above(desk_wait, limit)
run: {{until: 60, replications: 4}}
"""
USUAL = {"mean": 1, "rate": 0.8, "staff": 2, "pause": 0.1, "checks": 0, "twice": "2 * staff"}


def compilations():
    return patch.object(tables, "compile_model", wraps=tables.compile_model)


@both_engines
@pytest.mark.parametrize(
    "change", [{"mean": 2.5, "rate": 1.3}, {"staff": 1}, {"twice": 1}, {"pause": 0.0007}, {"pause": 0}, {"checks": 0.5}]
)
def test_a_row_gives_the_bits_of_the_model_written_with_those_values(engine, change):
    scenario = ", ".join(f"{name}: {value}" for name, value in change.items())
    bound = results(MODEL.format(**USUAL), f"scenarios={{a: {{}}, b: {{{scenario}}}}}", engine=engine)["scenarios"][1]
    (written,) = results(MODEL.format(**USUAL | change), engine=engine)["scenarios"]
    assert (bound["measures"], bound["parameters"]) == (written["measures"], written["parameters"])


def test_scenarios_and_later_runs_compile_only_for_another_shape():
    text = MODEL.format(**USUAL)
    with compilations() as made:
        found = study(text, "sweep={mean: [1, 2, 3], staff: [1, 4], checks: [0, 1, 2]}")
        assert made.call_count == len({id(each.program.table) for each in found.scenarios}) == 2
        first = values(text)
        assert first != values(text, "mean=2", "run.seed=5", "run.replications=6") and values(text) == first
        assert made.call_count == 3


def test_a_mistaken_value_is_still_found_before_the_run_and_at_its_place():
    text = MODEL.format(**USUAL).replace("limit: 3", "limit: {value: 3, max: 5}")
    study(text)
    assert (problem(text, "limit=6").code, problem(text, "limit=6").file) == ("parameter-out-of-range", "--set")
    found = problem(text, "sweep={mean: [1, -3]}")
    assert found.code == "bad-argument" and "mean=-3" in found.notes[0]


def test_expand_writes_the_value_that_was_set():
    Path("m.yaml").write_text(MODEL.format(**USUAL))
    assert "staff: 7" in cli("expand", "m.yaml", "--set", "staff=7").output


def test_a_large_study_gives_each_scenario_what_it_gets_alone_and_charts_the_best():
    text = bundled("small_bank").replace("  mean_wait:", "  cost: 0.01 * (tellers - 290) ^ 2 + mean_wait\n  mean_wait:")
    found = results(text, "sweep={tellers: {from: 2, to: 400}}", "run.replications=4", "minimise=cost")
    best = found["scenarios"][288]
    assert found["selection"]["best"] == [best["name"]] == ["tellers=290"] and best["state_over_time"]
    (alone,) = results(text, "tellers=290", "run.replications=4")["scenarios"]
    assert best["measures"] == alone["measures"]

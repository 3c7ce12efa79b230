"""What is worked out before the run: loads, exact answers, and whole cycles."""

import pytest

from helpers import cli, measures, results, study, warning_codes

DESK = """
    blocks:
      door: {{type: arrivals, rate: {rate}, to: desk}}
      desk: {{type: station, {settings}}}
    run: {{warmup: 200, until: 2200}}
"""
EXPONENTIAL = "service: exponential(mean=1)"


def loads(text):
    return {each["block"]: each["load"] for each in study(text).scenarios[0].forecast.load_records()}


def test_loads_allow_for_rework_classes_pools_and_calendars():
    found = loads("""
        time_unit: hours
        blocks:
          door: {type: arrivals, per_hour: {08:00-20:00: 2}, classes: {small: 0.75, large: 0.25}, to: make}
          make: {type: station, servers: 3, pool: crew, service: {small: 1, large: 3}, to: test}
          test: {type: station, pool: crew, service: "uniform(0, 0.4)", to: {make: 0.2, exit: 0.8}}
          crew: {type: pool, size: {00:00: 2, 12:00: 6}}
        run: {warmup: 2 days, until: 12 days}
    """)
    assert found == pytest.approx({"make": 1.25 * 1.5 / 3, "crew": 1.25 * 1.7 / 4})


def test_overload_is_told_before_the_run(tmp_path):
    path = tmp_path / "model.yaml"
    path.write_text(DESK.format(rate=1.05, settings=EXPONENTIAL).replace("\n    ", "\n"))
    said = cli("check", path).output
    assert "warning[overloaded]" in said
    assert "105%" in said


@pytest.mark.parametrize("relief", ["room: 5", "patience: 3"])
def test_a_station_that_sheds_work_is_not_overloaded(relief):
    assert "overloaded" not in warning_codes(DESK.format(rate=1.5, settings=f"{EXPONENTIAL}, {relief}"))


def test_a_run_too_short_for_its_load_says_so():
    assert "run-too-short" in warning_codes(DESK.format(rate=0.98, settings=EXPONENTIAL))
    assert "run-too-short" in warning_codes(DESK.format(rate=0.8, settings=EXPONENTIAL), "run.until=600")
    assert "run-too-short" not in warning_codes(DESK.format(rate=0.7, settings=EXPONENTIAL))


@pytest.mark.parametrize(
    ("rate", "settings", "label", "formula", "truth"),
    [
        (1, f"{EXPONENTIAL}, servers: 2", "desk_mean_wait", "Erlang C", 1 / 3),
        (1, "service: 1, servers: 2, room: 0", "desk_share_lost", "Erlang B", 1 / 5),
        (1, f"{EXPONENTIAL}, room: 2", "desk_share_lost", "M/M/c/K", 1 / 4),
        # With patience like service, the number present is Poisson.
        (1, f"{EXPONENTIAL}, patience: exponential(mean=1)", "desk_share_reneged", "Erlang A", 0.3678794),
        (0.5, "service: 'uniform(0, 2)'", "desk_mean_wait", "Pollaczek–Khinchine", 2 / 3),
        (0.25, f"{EXPONENTIAL}, to: {{desk: 0.5, exit: 0.5}}", "exit_mean_time", "Jackson", 4),
    ],
)
def test_an_exact_answer_is_shown_unasked(rate, settings, label, formula, truth):
    found = measures(DESK.format(rate=rate, settings=settings))[label]
    assert found["exact"] == {"value": pytest.approx(truth), "formula": formula}
    assert abs(found["mean"] - truth) <= 2 * found["half_width"]


def test_no_formula_is_claimed_where_none_holds():
    found = measures(DESK.format(rate=1, settings="service: 'uniform(0, 2)', servers: 2"))
    assert not found["desk_mean_wait"].get("exact")


def test_an_automatic_warm_up_leaves_whole_days():
    found = results("""
        time_unit: hours
        blocks:
          door: {type: arrivals, per_hour: {00:00: 2, 09:00: 8, 18:00: 2}, to: desk}
          desk: {type: station, servers: 6, service: exponential(mean=0.5)}
        run: {until: 4 days, warmup: auto, replications: 200}
    """)["scenarios"][0]
    busy = found["measures"]["desk_utilisation"]
    assert found["warmup"] % 24 == 0
    assert abs(busy["mean"] - 102 * 0.5 / 144) <= 2 * busy["half_width"]

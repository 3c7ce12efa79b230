"""`optimise`, against answers that theory gives."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from helpers import bundled, cli, means, problem, results
from nextevent import RunError
from nextevent.results import Results
from results_schema import assert_fits_schema

AGENTS = """
time_unit: minutes
parameters: {staff: 25}
blocks:
  calls: {type: arrivals, per_hour: 200, to: agents}
  agents: {type: station, servers: staff, service: exponential(mean=3), answer_within: 20 s}
optimise:
  minimise: staff
  choose: {staff: {from: 5, to: 20, whole: true}}
  subject_to: [agents_service_level >= 0.85]
  time: 0.3 s
run: {warmup: 60, until: 500}
"""
SELLER = """
parameters: {order: 50, other: 1}
state: {demand: "normal(100, 20)"}
events: {start: {}}
measures:
  profit: 4 * min(order, demand) - order + 0 * other
  short: demand > order
optimise:
  maximise: profit
  choose: {order: {from: 0, to: 300}}
  time: 0.5 s
"""


def chosen(text, *settings, **execution):
    found = results(text, *settings, **execution)
    assert_fits_schema(found)
    assert "The decision" in Results(found).to_html()
    return found["optimum"], [each["code"] for each in found["warnings"]]


def answered_in_time(servers, load=10, target=1 / 9):
    blocked = stats.poisson.pmf(servers, load) / stats.poisson.cdf(servers, load)
    return 1 - blocked / (1 - load / servers * (1 - blocked)) * math.exp(-(servers - load) * target)


def test_the_fewest_agents_are_erlangs_and_the_neighbours_are_shown():
    found, codes = chosen(AGENTS)
    assert answered_in_time(13) < 0.85 < answered_in_time(14)
    assert (found["values"], found["feasible"], codes) == ({"staff": 14}, True, [])
    points = found["curves"][0]["points"]
    for each in points:
        figure = each["conditions"][0]["figure"]
        assert figure["mean"] == pytest.approx(answered_in_time(each["values"]["staff"]), abs=2 * figure["half_width"])
    assert [each["values"]["staff"] for each in points] == [12, 13, 14, 15, 16]
    assert found["as_written"]["difference"]["mean"] == 11


def test_the_same_seed_gives_the_same_answer_with_any_workers():
    assert results(SELLER, workers=1) == results(SELLER, workers=3)


def test_a_real_choice_is_the_critical_fractile():
    found, codes = chosen(SELLER)
    assert found["values"]["order"] == pytest.approx(stats.norm.ppf(0.75, 100, 20), abs=1.5)
    assert codes == [] and found["choices"] is None


def test_a_real_choice_keeps_to_the_safe_side_of_a_condition():
    found, _ = chosen(SELLER, "optimise.subject_to=[short <= 0.1]")
    assert found["feasible"] and 0.08 < stats.norm.sf(found["values"]["order"], 100, 20) <= 0.1


def test_the_figures_are_not_those_that_won_the_search():
    """Among equals, the search's own best would always look better than the truth, which is 0."""
    noise = """
    parameters: {k: 1}
    events: {start: {do: [{repeat: k, do: ["x = normal(0, 1)"]}]}}
    state: {x: 0}
    measures: {luck: x}
    optimise: {minimise: luck, choose: {k: {from: 1, to: 30, whole: true}}, time: 0.02 s}
    """
    goals = [results(noise, f"run.seed={seed}")["optimum"]["goal"] for seed in range(16)]
    assert abs(np.mean([each["mean"] / each["half_width"] * 1.96 for each in goals])) < 4 / math.sqrt(16)


def test_a_budget_is_kept_to_and_spent_where_it_does_most():
    text = """
    parameters: {a: 1, b: 1, c: 1, spent: a + b + c}
    state: {noise: "uniform(0.9, 1.1)"}
    events: {start: {}}
    measures: {gain: noise * (sqrt(a) + 2 * sqrt(b) + 3 * sqrt(c))}
    optimise:
      maximise: gain
      choose: {a: &any {from: 0, to: 40, whole: true}, b: *any, c: *any}
      subject_to: [spent <= 28]
      time: 2 s
    """
    assert chosen(text)[0]["values"] == {"a": 2, "b": 8, "c": 18}


def test_nothing_feasible_gives_the_nearest_and_says_that_it_is_on_a_bound():
    found, codes = chosen(AGENTS, "optimise.choose.staff.to=12")
    assert (found["values"], found["feasible"]) == ({"staff": 12}, False)
    assert {"nothing-feasible", "on-a-bound"} <= set(codes)


def test_a_condition_that_is_just_met_is_too_close_to_tell():
    found, codes = chosen(SELLER, "optimise.choose.order=[100]", "optimise.subject_to=[short <= 0.5]")
    assert (found["feasible"], found["conditions"][0]["verdict"]) == (False, "too close to tell")
    assert "too-close-to-tell" in codes


def test_equals_are_named_as_alternatives():
    found, _ = chosen(SELLER, "optimise.choose={order: [90, 113], other: [1, 2]}")
    assert [each["values"] for each in (found, *found["alternatives"])] in (
        [{"order": 113, "other": first}, {"order": 113, "other": 3 - first}] for first in (1, 2)
    )


def test_one_that_stops_on_an_error_is_infeasible_and_all_doing_so_is_told():
    text = SELLER.replace("{start: {}}", "{start: {do: [{require: order < demand + 60, otherwise: too many}]}}")
    assert chosen(text, "optimise.choose.order=[10, 20, 200]")[0]["values"] == {"order": 20}
    assert "too many" in problem(text, "optimise.choose.order=[200, 250]", engine="native").message


def test_an_event_graph_that_overloads_is_infeasible():
    asked = "optimise={maximise: lambda, choose: {lambda: [0.5, 0.8, 1.5]}, time: 0.2 s}"
    assert chosen(bundled("queue"), asked, "run.until=2000", "run.warmup=100")[0]["values"] == {"lambda": 0.8}


def fitted(observed, measures="{x: {value: drawn, observed: %s}}", choose="{a: {from: 0, to: 20}}"):
    names = "x, y" if "y:" in measures else "x"
    text = f"""
    parameters: {{a: 1, b: 1}}
    state: {{drawn: "normal(a + b, 2)"}}
    events: {{start: {{}}}}
    measures: {measures % observed}
    optimise: {{match: [{names}], choose: {choose}, time: 0.5 s}}
    """
    return chosen(text)


SEEN = np.random.default_rng(3).normal(8, 2, 25).round(2).tolist()


def test_a_calibrated_mean_has_students_interval():
    found, codes = fitted((SEEN,))
    (a,) = found["calibration"]["parameters"]
    low, high = stats.t.interval(0.95, 24, np.mean(SEEN) - 1, stats.sem(SEEN))
    assert (a["low"], a["high"], codes) == (pytest.approx(low, abs=0.1), pytest.approx(high, abs=0.1), [])


def test_parameters_that_act_alike_cannot_be_told_apart():
    both = "{x: {value: drawn, observed: %s}, y: {value: drawn ^ 2, observed: %s}}"
    _, codes = fitted((SEEN, [x * x for x in SEEN]), both, "{a: {from: 0, to: 20}, b: {from: 0, to: 20}}")
    assert "cannot-tell-apart" in codes


def test_observations_that_no_value_can_match_are_named():
    both = "{x: {value: drawn, observed: %s}, y: {value: drawn + 5, observed: %s}}"
    assert "no-match" in fitted((SEEN, SEEN[::-1]), both)[1]


def test_the_gallery_finds_the_values_that_made_its_observations():
    found, codes = chosen(bundled("calibrated_counter", optimised=True), "optimise.time=1 s")
    for each, truth in zip(found["calibration"]["parameters"], (4.5, 8), strict=True):
        assert abs(each["value"] - truth) < each["high"] - each["low"] < truth / 3
    assert codes == []


DAY = """
time_unit: minutes
blocks:
  calls: {type: arrivals, per_hour: {08:00: 200, 12:00: 60}, to: agents}
  agents: {type: station, service: exponential(mean=3), answer_within: 20 s}
run: {start: 08:00, closing: 16:00, period: 1 h}
optimise: {staff: agents, each_period: [agents_service_level >= 0.85], time: 2 s}
"""


def test_steady_periods_need_what_erlang_says():
    found, codes = chosen(DAY)
    assert answered_in_time(5, load=3) < 0.85 < answered_in_time(6, load=3)
    needs = [each["needs"] for each in found["staffing"]["periods"]]
    assert (needs[1:3], needs[5:], found["feasible"], codes) == ([14, 14], [6, 6, 6], True, [])


def test_a_period_after_a_peak_needs_more_than_its_own_calls_would():
    found, _ = chosen(DAY.replace("mean=3", "mean=30").replace("200", "40").replace("60}", "6}"))
    needs = [each["needs"] for each in found["staffing"]["periods"]]
    assert needs[4] >= needs[7] + 4 and needs[0] < needs[3]


def test_a_roster_covers_the_need_through_its_breaks_and_reads_back_as_a_sheet():
    long = "{starts: [08:00], length: 8 h, breaks: {5 h: 20 min}, cost: 9}"
    shifts = f"{{long: {long}, short: {{starts: 08:00-12:00, length: 4 h}}}}"
    Path("day.yaml").write_text(DAY.replace("time: 2 s", f"time: 2 s, shifts: {shifts}"))
    assert "Roster: day-roster.xlsx" in cli("run", "day.yaml").output
    found = json.loads(cli("run", "day.yaml", "--json", "-").stdout)["optimum"]
    staffing = found["staffing"]
    assert found["feasible"] and staffing["cost"] == 4 * (14 + 6)
    for written in (staffing["calendar"], "{file: day-roster.xlsx, sheet: Calendar}"):
        again = means(
            DAY,
            "optimise=",
            f"blocks.agents.servers={written}",
            "run.replications=2",
            "blocks.agents.cost_per_busy_hour=1",
            "blocks.agents.cost_per_idle_hour=1",
        )
        assert again["agents_cost"] == pytest.approx(80, abs=2)


def test_shifts_that_leave_a_gap_are_refused():
    with pytest.raises(RunError, match="nobody can be on duty at 12:00"):
        results(DAY, "optimise.time=0.2 s", "optimise.shifts={one: {starts: 08:00, length: 4 h}}")


def test_a_pool_is_staffed_round_the_clock():
    text = """
    time_unit: hours
    blocks:
      door: {type: arrivals, per_hour: {06:00: 8, 18:00: 1}, to: care}
      care: {type: station, pool: nurses, service: 0.5}
      nurses: {type: pool, size: 3}
    run: {warmup: 24, until: 5 days, period: 6 h, cycle: 1 day}
    optimise:
      staff: nurses
      each_period: [care_mean_wait <= 5 min]
      shifts: {twelve: {starts: [06:00, 18:00], length: 12 h}}
      time: 0.5 s
    """
    found, _ = chosen(text)
    assert found["feasible"] and [each["people"] for each in found["staffing"]["roster"]] in ([6, 2], [6, 3])


DESK = """
time_unit: minutes
parameters: {c: 3}
blocks:
  door: {type: arrivals, per_hour: 30, to: desk}
  desk: {type: station, servers: c, service: exponential(mean=4), %s}
run: {start: 08:00, closing: 12:00, period: 1 h}
optimise: {time: 1 s, %s}
"""
FEWEST_SERVERS = "minimise: c, choose: {c: {from: 1, to: 20, whole: true}}, subject_to: [desk_share_lost <= %s]"


def share_lost(servers, load=2, room=2):
    weights = [
        load**n / math.factorial(min(n, servers)) / servers ** max(0, n - servers) for n in range(servers + room + 1)
    ]
    return weights[-1] / sum(weights)


def test_a_rare_loss_is_met_by_a_choice_that_truly_meets_it():
    optimum, _ = chosen(DESK % ("room: 2", FEWEST_SERVERS % 0.0001))
    assert optimum["feasible"]
    assert share_lost(int(optimum["values"]["c"])) <= 0.0001 < share_lost(int(optimum["values"]["c"]) - 3)


def test_a_loss_too_rare_to_show_is_too_close_to_tell():
    optimum, codes = chosen(DESK % ("room: 2", FEWEST_SERVERS % 1e-9))
    assert not optimum["feasible"]
    assert optimum["values"]["c"] >= 8
    assert "too-close-to-tell" in codes


def test_a_budget_that_must_be_spent_exactly_is():
    ranges = ", ".join(f"{name}: {{from: 0, to: 10}}" for name in "abc")
    question = f"maximise: a * b * c, choose: {{{ranges}}}, subject_to: [a + b + c == 12]"
    optimum, _ = chosen(
        (DESK % ("", question)).replace("{c: 3}", "{a: 1, b: 1, c: 3}").replace("servers: c", "servers: 3")
    )
    assert list(optimum["values"].values()) == pytest.approx([4, 4, 4], abs=0.15)


def test_a_condition_that_more_staff_make_worse_does_not_stop_the_search():
    optimum, _ = chosen(DESK % ("", "staff: desk, each_period: [desk_utilisation >= 0.5, desk_mean_wait <= 5]"))
    assert optimum["feasible"]
    assert optimum["staffing"]["calendar"] == "{08:00: 3, 12:00: 0}"

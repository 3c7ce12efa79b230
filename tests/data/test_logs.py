"""Logs: totals among the rows, times as people write them, and several columns together."""

import datetime as dt
import json
from pathlib import Path

import numpy as np
import pytest
import xlsxwriter

from helpers import blocks, cli, means, once, problem, study
from nextevent.analysis.arrivals import pattern_of
from nextevent.data.columns import read_column
from nextevent.language.model import Reading
from nextevent.language.source import Source

HOUR, DAY = 3600, 86_400


def save(content):
    Path("data.csv").write_text(content.replace("|", "\n"), encoding="utf-8")


def read(content=None, name="data.csv", **reading):
    if content:
        save(content)
    found = read_column(Path(name), Reading(**{"time_unit": "minutes", **reading}), Source(name, "").span())
    return pytest.approx(found.values.tolist()), [each.code for each in found.warnings]


@pytest.mark.parametrize(
    "rows",
    [
        "A,4|A,6|B,3|B,5|Gesamtergebnis,18",
        "A,4|A,6|B,3|B,5|Total general,18|Mitjana,4.5",
        "A,4|A,6|A Total,10|B,3|B,5|B Total,8|Grand Total,18",
        "A,4|A,6|Total A,10|B,3|B,5|Total B,8",
        "A,4|A,6|A Average,5|B,3|B,5|B Average,4",
        "A,4|A,6|Subtotal,10|B,3|B,5|Zwischensumme,8",
        "A,4|A,6|,10|B,3|B,5|,8|,18",
        "A,4|A,6|B,3|B,5|Toplam,18",
        "A,4|A,6|B,3|B,5|Total minutes,18",
        "Total,18|A,4|A,6|B,3|B,5",
        "A,10|x,4|y,6|B,8|x,3|y,5|Grand Total,18",
        "a,4|b,6|c,10|d,3|e,5|f,8|g,18",
    ],
)
def test_totals_and_subtotals_are_not_observations(rows):
    assert read(f"type,x|{rows}", column="x") == ([4, 6, 3, 5], ["cells-left-out"])


@pytest.mark.parametrize(
    "rows",
    [
        "Knee,4|Total hip replacement,4|Knee,9|Total hip replacement,7",
        "Max,2|Ana,3|Media,5|Bo,4",
        "A,2|,3|,5|B,4|,1|,7",
        "a,2|b,3|c,5|d,1|e,1|f,2|g,9",
    ],
)
def test_what_only_looks_like_a_total_is_kept(rows):
    assert read(f"type,x|{rows}", column="x") == ([int(row.split(",")[1]) for row in rows.split("|")], [])


@pytest.mark.parametrize("date_1904", [False, True])
def test_a_duration_of_a_day_or_more_in_a_cell_for_times(date_1904):
    hours = [2, 24, 36, 60, 24 * 70]
    with xlsxwriter.Workbook("data.xlsx", {"date_1904": date_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, ["stay", *(each / 24 for each in hours)], book.add_format({"num_format": "h:mm:ss"}))
    assert read(name="data.xlsx", time_unit="hours") == (hours, [])
    assert read("stay|2:00:00|01/01/1900 12:00:00|02/01/1900 12:00:00", time_unit="hours") == ([2, 36, 60], [])


@pytest.mark.parametrize(
    ("cells", "codes"),
    [
        ("0855|0905|1302", []),
        ("8h55|9h05|13h02", []),
        ("855|905|1302", ["times-guessed"]),
        ("8.55|9.05|13.02", ["times-guessed"]),
        ("11:55|12:05|4:02", ["half-of-day"]),
        ("16-03-2026 8.55|16-03-2026 9.05|16-03-2026 13.02", []),
        ("16 de enero de 2026 8:55|viernes, 16 ene 2026 9:05|16-ene-26 1:02 p. m.", []),
        ("16 d'abril de 2026 8:55|dj. 16 abr. 2026 9:05|16/04/2026 13:02", []),
        ("16. März 2026 8:55|16 mars 2026 9h05|March 16th, 2026 1:02 PM", []),
    ],
)
def test_moments_as_people_write_them(cells, codes):
    assert read(f"at|{cells}", take="gaps", separator="none") == ([10, 237], codes)


def test_plain_times_are_not_taken_for_a_clock():
    assert read("at|0.45|1.15|2.05", take="gaps") == ([0.7, 0.9], [])
    assert read("at|855|905|1302", take="gaps", times="plain") == ([50, 397], [])


LOG = (
    "Date,Start,End,Outcome,wait (s)|16/03/2026,23:40,23:50,done,30|,23:55,00:20,done,90|17/03/2026,00:30,00:31,left,60"
)


@pytest.mark.parametrize(
    ("reading", "values"),
    [
        ({"column": "Date + Start", "take": "gaps"}, [15, 35]),
        ({"column": "End - Start"}, [10, 25, 1]),
        ({"column": "(date + end) - (date + start)"}, [10, 25, 1]),
        ({"column": "End - Start", "where": (("outcome", ("Done",)),)}, [10, 25]),
        ({"column": "End - Start", "where": (("outcome", ("not done",)),)}, [1]),
        ({"column": "End - Start", "where": (("wait", ("> 30", "<= 90")),)}, [25, 1]),
        ({"column": "wait", "convert": "true"}, [0.5, 1.5, 1]),
        ({"column": "wait", "convert": "true", "unit": "hours"}, [1800, 5400, 3600]),
        ({"column": "wait", "convert": "false"}, [30, 90, 60]),
    ],
)
def test_columns_together(reading, values):
    assert read(LOG, **reading) == (values, [])


def test_a_unit_in_a_heading_that_is_not_the_models_is_warned_of():
    assert read(LOG, column="wait") == ([30, 90, 60], ["other-time-unit"])
    assert read(LOG, column="wait", time_unit="seconds") == ([30, 90, 60], [])
    assert read("Duración (horas)|2", convert="true") == ([120], [])


def test_an_end_before_its_start_is_named_and_a_heading_may_hold_a_dash():
    assert read("in,out|09:05,09:00|13:00,13:07", column="out - in") == ([7], ["cells-left-out"])
    assert read("a,b,a - b|5,1,9|7,3,8", column="a - b") == ([9, 8], [])


TRACE = """data:
  came: {file: data.csv, column: came, as: times}
  took: {file: data.csv, column: took}
"""


def test_replayed_columns_stay_in_step_and_are_sorted_together():
    save("came,took|2026-03-16 09:30,7|2026-03-16 09:00,40|2026-03-16 09:10,n/a|,5|2026-03-16 10:00,1")
    lines = "door: {type: arrivals, at: came, to: desk}", "desk: {type: station, service: replay(took)}"
    found = once(blocks(*lines, rest=TRACE, run="until: 1 day"))
    assert (found["door_count"], found["desk_mean_wait"], found["exit_mean_time"]) == (3, 10 / 3, 58 / 3)
    drawn = study(blocks(lines[0], lines[1].replace("replay", "empirical"), rest=TRACE))
    assert [len(each.values) for each in drawn.base.data.values()] == [4, 4]


def test_timestamps_keep_their_dates_or_warn_of_the_weekday():
    save("came,took|2026-03-21 09:10,20|2026-03-21 09:15,20")
    desk = "desk: {type: station, service: replay(took), servers: {Mon-Fri: 4, Sat: 1, Sun: 0}}"
    lines = "door: {type: arrivals, at: came, to: desk}", desk
    assert once(blocks(*lines, rest=TRACE, run="start: 2026-03-12, until: 2026-03-22"))["desk_mean_wait"] == 7.5
    assert [each.code for each in study(blocks(*lines, rest=TRACE)).warnings] == ["other-weekday"]


def test_a_filter_that_leaves_nothing_is_refused():
    save(LOG)
    data = "data: {x: {file: data.csv, column: wait, where: {Outcome: [served, seen]}}}"
    assert problem(f"{data}\nevents: {{start: }}\nmeasures: {{m: mean(x)}}").code == "no-rows-chosen"


def arrivals(rng, days, rate_at):
    counts = rng.poisson([rate_at(day, hour) for day in range(days) for hour in range(24)])
    return np.sort((np.repeat(np.arange(len(counts)), counts) + rng.random(counts.sum())) * HOUR)


def shop(day, hour):
    return 0 if day % 7 > 4 or not 9 <= hour < 17 else 20 if 12 <= hour < 14 else 9


def test_fit_gives_a_calendar_for_gaps_with_nights_and_the_model_has_the_true_number():
    moments = arrivals(np.random.default_rng(1), 56, shop)
    save("at|" + "|".join(f"{dt.datetime(2026, 3, 2) + dt.timedelta(seconds=int(each))}" for each in moments))
    said = cli("fit", "data.csv", "--as", "gaps").output
    pasted = said[said.index("blocks:") :]
    assert (
        "Mon-Fri: {00:00: 0, 09:00: " in pasted
        and "Sat-Sun: 0" in pasted
        and "arrivals an hour" in Path("data-fit.html").read_text("utf-8")
    )
    found = means(f"time_unit: minutes\n{pasted}run: {{until: 1 week, replications: 400}}")
    assert found["door_count"] / 5 == pytest.approx(94, abs=4 * (94 / 40) ** 0.5)
    assert json.loads(cli("fit", "data.csv", "--as", "gaps", "--json", "-").stdout)["recommended"]["fit"] is None
    drawn = blocks("door: {type: arrivals, gap: empirical(gaps)}", rest="data: {gaps: {file: data.csv, as: gaps}}")
    assert [each.code for each in study(drawn).warnings] == ["gaps-not-steady"]


@pytest.mark.parametrize(("days", "rate"), [(1, 5), (3, 40), (30, 2)])
def test_a_steady_stream_is_seldom_given_steps(days, rate):
    patterns = [pattern_of(arrivals(np.random.default_rng(seed), days, lambda *_: rate)) for seed in range(60)]
    assert sum(not each.is_steady for each in patterns) <= 1


def test_nights_between_a_few_arrivals_a_day_do_not_make_them_seem_clustered():
    logs = (arrivals(np.random.default_rng(seed), 20, lambda _, hour: 1.2 * (9 <= hour < 14)) for seed in range(60))
    assert sum(pattern_of(each).regularity != 1 for each in logs) <= 1


def test_days_that_vary_and_days_that_are_missing_are_found():
    rng = np.random.default_rng(2)
    level = rng.gamma(25, 1 / 25, 280)
    found = pattern_of(arrivals(rng, 280, lambda day, hour: 4 * shop(day, hour) * level[day] * (day != 9)))
    assert [each.days for each in found.profiles] == [(0, 1, 2, 3, 4), (5, 6)] and found.days_missing == 1
    assert found.day_variance == pytest.approx(1 / 25, rel=4 * (2 / 200) ** 0.5)
    assert (found.profiles[0].starts / HOUR).tolist() == [0, 9, 12, 14, 17]


def test_a_sheet_of_scenarios_names_its_total_and_takes_spanish_headings():
    save("Escenario;n;Notas|poco;1;x|average;2;|Total;3;|-----")
    found = study("parameters: {n: 1}\nevents: {start: }\nmeasures: {x: n}\nscenarios: data.csv")
    assert ([each.name for each in found.scenarios], found.warnings[0].code) == (["poco", "average"], "row-left-out")


def test_an_unknown_label_among_summaries_is_one_of_them():
    assert read("who,n|A,8|B,12|Mean,10|Max,12|90th percentile,11.6", column="n") == ([8, 12], ["cells-left-out"])


@pytest.mark.parametrize(("wanted", "kept"), [("<= 2026-03-02", [1, 2]), ("> 2026-03-02", [3]), ("2026-03-02", [2])])
def test_a_date_chooses_its_whole_day(wanted, kept):
    rows = "when,n|2026-03-01 09:00,1|2026-03-02 09:00,2|2026-03-03 09:00,3"
    assert read(rows, column="n", where=(("when", (wanted,)),)) == (kept, [])


def test_a_choice_that_leaves_out_nothing_is_warned_of():
    assert read("how,n|abandoned,1|served,2", column="n", where=(("how", ("not abandonned",)),))[1] == [
        "all-rows-chosen"
    ]


def test_a_date_written_once_moves_on_at_midnight():
    assert read("Date,Time|2026-03-02,23:40|,23:50|,00:05", column="Date + Time", take="gaps") == ([10, 15], [])


def test_a_heading_can_say_that_a_point_parts_minutes_from_seconds():
    assert read("n,Length (mm.ss)|1,4.3|2,3.45|3,2", column="2") == ([4.5, 3.75, 2], [])

from pathlib import Path

import pytest
import xlsxwriter

from helpers import cli, once, problem, results, study


@pytest.mark.parametrize(
    ("written", "minutes"),
    [
        ("90 s", 1.5),
        ("2h", 120),
        ("3 days", 4320),
        ("1 h 30 min", 90),
        ("1h30min", 90),
        ("08:30", 510),
        ("8:30 pm", 1230),
        ("12:00 am", 0),
        ("Tue 8:00", 1920),
        ("17:00 - 08:00", 540),
        ("(2 + 4) per hour", 0.1),
        ("max(1 Week, 2 d) / 2", 5040),
    ],
)
def test_a_time_is_converted_to_the_unit_of_the_model(written, minutes):
    assert once(f"time_unit: min\nevents: {{start: }}\nmeasures:\n  x: {written}")["x"] == pytest.approx(minutes)


def test_a_sweep_takes_times():
    text = "time_unit: hours\nparameters: {t: 1}\nevents: {start: }\nmeasures: {x: t}\n"
    found = study(text + "sweep: {t: {from: 30 min, to: 01:30, step: 30 min}}")
    assert [each.program.parameters["t"] for each in found.scenarios] == [0.5, 1, 1.5]


def changes(table):
    text = f"time_unit: hours\ncalendars:\n  n: {table}\nevents: {{start: }}\nmeasures: {{x: n}}\nrun: {{until: 1}}"
    found = study(text).scenarios[0].program.parameters
    return dict(zip(found["n_starts"].numbers, found["n_levels"].numbers, strict=True))


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("{8:00: 2, 22:00: 1}", {0: 1, 8: 2, 22: 1}),
        ("{09:00-12:00: 2, 13:00-17:00: 3}", {0: 0, 9: 2, 12: 0, 13: 3, 17: 0}),
        ("{22:00-06:00: 1}", {0: 1, 6: 0, 22: 1}),
        ("{weekend: 2}", {0: 0, 120: 2, 144: 2}),
        ("{Tue-Wed: {09:00: 1, 17:00: 0}}", {0: 0, 33: 1, 41: 0, 57: 1, 65: 0}),
        ("{2: 5, 3 days: 1}", {0: 0, 2: 5, 72: 1}),
    ],
)
def test_calendars_as_people_write_them(table, expected):
    assert changes(table) == expected


WEEK = {0: 0, 8: 1.5, 17: 0, 32: 2.5, 41: 0}


@pytest.mark.parametrize(
    "sheet",
    [
        "day,time,staff\nMon,08:00,1.5\nMon,17:00,0\nTue,08:00,2.5\nTue,17:00,0\n",
        "Roster\n\nDay;Time;Staff\nMonday;8:00;1,5\n;17:00;0\nTuesday;8:00;2,5\n;17:00;0\nTotal;;4\n",
        "Mon,Tue,to,from\n1.5,2.5,17:00,08:00\n",
        "\ufefffrom,to,Mon,Tue\r\n8:00 AM,5:00 PM,1.5,2.5\r\n",
        "hour\tMon\tTue\n8\t1.5\t2.5\n17\t0\t0\n",
        "day,08:00,17:00\nMon,1.5,0\nTue,2.5,0\n",
    ],
)
def test_a_calendar_from_a_sheet(sheet):
    Path("roster.csv").write_text(sheet, encoding="utf-8", newline="")
    assert changes("{file: roster.csv}") == WEEK


def test_a_calendar_from_a_workbook_with_real_times():
    with xlsxwriter.Workbook("roster.xlsx") as book:
        sheet, clock = book.add_worksheet(), book.add_format({"num_format": "hh:mm"})
        sheet.write_row(1, 1, ["Time", "Nurses", "Doctors"])
        for row, (hour, doctors) in enumerate([(0, 1), (8, 3)], start=2):
            sheet.write_number(row, 1, hour / 24, clock)
            sheet.write_row(row, 2, [9, doctors])
    assert changes("{file: roster.xlsx, column: doctors}") == {0: 1, 8: 3}
    assert problem("time_unit: h\ncalendars: {n: {file: roster.xlsx}}\nevents: {start: }").code == "which-calendar"


STAFFED = """
time_unit: hours
calendars:
  staff: {00:00: 1, 08:20: 4, 16:20: 1}
events: {start: }
measures: {mean_staff: time_average(staff), span: elapsed}
"""


@pytest.mark.parametrize(("start", "until", "mean"), [("0", "100 days", 2), ("Wed 12:20", "Wed 20:20", 2.5)])
def test_a_calendar_is_a_variable_from_any_start(start, until, mean):
    assert once(STAFFED, f"run.start={start}", f"run.until={until}")["mean_staff"] == pytest.approx(mean)


def test_results_are_in_clock_time():
    Path("staffed.yaml").write_text(STAFFED + "run: {start: 08:00, until: 10:00, period: 30 min, replications: 2}")
    said = cli("run", "staffed.yaml").output
    assert "from 08:00 to 10:00" in said and "\n09:30 " in said and "07:30" not in said
    assert ">09:00<" in Path("staffed.html").read_text(encoding="utf-8")
    assert "08:20:00" in cli("trace", "staffed.yaml").output


def test_an_automatic_warm_up_counts_from_the_start():
    (found,) = results(STAFFED, "run.start=08:00", "run.until=20 days", "run.warmup=auto")["scenarios"]
    assert found["measures"]["span"]["mean"] == pytest.approx((480 - 8 - found["warmup"]) // 24 * 24)
    assert found["warmup"] % 24 == 0

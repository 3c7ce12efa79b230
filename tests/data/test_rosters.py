"""Rosters as people type them. Each is read rightly, or refused with its cell."""

import datetime as dt
import random
from pathlib import Path

import pytest
import xlsxwriter

from helpers import blocks, cli, problem, study, warning_codes

FILE = "{file: roster.csv}"


def model(table, rest="", run="until: 1"):
    return (
        f"time_unit: hours\ncalendars:\n  n: {table}\nevents: {{start: }}\nmeasures: {{x: n}}\nrun: {{{run}}}\n{rest}"
    )


def save(sheet):
    Path("roster.csv").write_text(sheet.replace("|", "\n"), encoding="utf-8")


def read(sheet=None, table=FILE, **more):
    """The value in each half hour of the first week, and the codes of the warnings."""
    if sheet:
        save(sheet)
    found = study(model(table, **more))
    parameters = found.scenarios[0].program.parameters
    starts, levels = parameters["n_starts"].numbers, parameters["n_levels"].numbers
    cycle = found.expansion.network.calendars["n"].cycle / 3600
    week = [levels[sum(start <= (k / 2) % cycle for start in starts) - 1] for k in range(336)]
    return week, [each.code for each in found.warnings]


def week(*stretches):
    """Each is days, from, to and how many."""
    found = [0] * 336
    for days, start, end, count in stretches:
        for k in (day * 48 + k for day in days for k in range(int(2 * start), int(2 * end))):
            found[k % 336] = count
    return found


WORKDAYS, ALL = range(5), range(7)
THREE_SHIFTS = [(ALL, 7, 15, 3), (ALL, 15, 23, 2), (ALL, 23, 31, 1)]
USUAL = week((WORKDAYS, 8, 16.5, 2), ([5, 6], 9, 13, 1))


@pytest.mark.parametrize(
    ("workdays", "weekend"),
    [
        ("M-F", "Sa-Su"), ("Mon thru Fri", "Sat/Sun"), ("Workdays", "Weekends"), ("MONDAY TO FRIDAY", "Sat & Sun"),
        ("Mon.–Fri.", "Saturdays and Sundays"), ("M/T/W/Th/F", "Sat + Sun"), ("Mon-Tue-Wed-Thurs-Fri", "Week-end"),
        ("L-V", "S-D"), ("De lunes a viernes", "Sábados y domingos"), ("Días laborables", "Fin de semana"),
        ("Dl-Dv", "Ds. i Dg."), ("de dilluns a divendres", "Cap de setmana"), ("Mo-Fr", "Sa+So"),
        ("Montag bis Freitag", "Wochenende"), ("du lundi au vendredi", "sam. et dim."), ("lun-ven", "sab e dom"),
        ("segunda-feira a sexta-feira", "sáb/dom"), ("ma t/m vr", "za en zo"), ("pon-pt", "sob-niedz"),
        ("Lunes-Viernes", "Sat-Sun"),
    ],
)  # fmt: skip
def test_days_as_people_write_them(workdays, weekend):
    assert read(f"day;from;to;n|{workdays};08:00;16:30;2|{weekend};09:00;13:00;1") == (USUAL, [])
    assert read(f"time;{workdays};{weekend}|08:00;2;0|09:00;2;1|13:00;2;0|16:30;0;0") == (USUAL, [])
    assert read(table=f"{{{workdays}: {{08:00-16:30: 2}}, {weekend} 09:00-13:00: 1}}") == (USUAL, [])


@pytest.mark.parametrize("letters", ["MTWTFSS", "LMXJVSD", "LMMJVSD", "MDMDFSS"])
def test_the_order_of_the_week_tells_letters_apart(letters):
    expected = week(*(([day], 8, 16, day + 1) for day in ALL))
    assert read(f"time,{','.join(letters)}|08:00-16:00,1,2,3,4,5,6,7") == (expected, [])
    assert read("day,time,n|" + "|".join(f"{day},8-16,{k}" for k, day in enumerate(letters, 1))) == (expected, [])


@pytest.mark.parametrize(
    "times",
    [
        ("0800", "1630", "0900", "1300"), ("800", "1630", "900", "1300"), ("8.00", "16.30", "9.00", "13.00"),
        ("8,00", "16,30", "9,00", "13,00"), ("8h", "16h30", "9h00", "13 h"), ("8", "16.5", "9", "13"),
        ("8am", "4.30pm", "9 a.m.", "1 PM"), ("8.00 Uhr", "16.30 Uhr", "9 Uhr", "13:00 Uhr"), ("8", "16.3", "9", "13"),
        ("0.333333", "0.6875", "0.375", "0.541667"), ("08:00", "16:29", "09:00", "12:59"), ("8", "4:30pm", "9", "1pm"),
    ],
)  # fmt: skip
def test_times_as_people_write_them(times):
    assert read("Día;Desde;Hasta;Personal|L-V;{};{};2|S-D;{};{};1".format(*times)) == (USUAL, [])
    assert read("days;hours;n|Mon-Fri;{} - {};2|Sat-Sun;{} to {};1".format(*times)) == (USUAL, [])


@pytest.mark.parametrize(
    "sheet",
    [
        "M-F,08:00,16:30,2|Sat-Sun,09:00,13:00,1",
        "M-F,0800,1630,2|Sat-Sun,0900,1300,1",
        "Front desk|,|when,n|Mon-Fri 8:00-16:30,2|9:00-13:00 Sat-Sun,1|Checked by the manager",
        "shift,day,start,end,staff,notes|Main,Mon-Fri,8:00,16:30,2,desk|Short,Sat-Sun,9:00,13:00,1,",
        "day,start,duration,staff|Mon-Fri,8:00,8:30,2|Sat-Sun,9:00,4:00,1",
        "time,staff|Weekdays|08:00,2|16:30,0|Weekend|09:00,1|13:00,0",
        "Weekdays|time,staff|08:00,2|16:30,0||Weekend|time,staff|09:00,1|13:00,0",
        "day,8-9,9-13,13-16.30|Mon-Fri,2,2,2|Sat-Sun,closed,1,-",
        "day,0800,0900,1300,1630|Mon-Fri,2,2,2,0|Sat-Sun,0,1,0,0",
        ",,day,from,to,n|,,Mon-Fri,8:00,16:30,2|,,Sat-Sun,9:00,13:00,1|,,holidays,closed,,",
    ],
)
def test_layouts(sheet):
    assert read(sheet) == (USUAL, [])


def test_a_sheet_of_opening_hours_is_1_while_open_and_one_of_days_holds_all_day():
    assert read("day,hours|Mon-Sat,9-17|Sun,closed") == (week((range(6), 9, 17, 1)), [])
    whole_days = (week((WORKDAYS, 0, 24, 3), ([5, 6], 0, 24, 1)), [])
    assert read("day,beds|Mon-Fri,3|Sat-Sun,1") == read("Mon-Fri,Sat-Sun|3,1") == whole_days


def test_rows_and_columns_can_be_chosen():
    sheet = "role,from,to,n|nurse,08:00,16:00,3|doctor,09:00,17:00,1"
    assert read(sheet, "{file: roster.csv, where: {role: Nurse}}") == (week((ALL, 8, 16, 3)), [])
    across = ",08:00,12:00,16:00|nurses,3,3,0|doctors,1,2,0"
    assert read(across, "{file: roster.csv, column: nurses}") == (week((ALL, 8, 16, 3)), [])


def test_dates_in_a_sheet_fall_on_those_days():
    sheet = "fecha;desde;hasta;n|22/12/2026;08:00;12:00;2|24/12/2026;09:00;10:00;1"
    assert read(sheet, run="start: 2026-12-21, until: 2026-12-22") == (week(([1], 8, 12, 2), ([3], 9, 10, 1)), [])


@pytest.mark.parametrize(
    ("sheet", "expected", "code"),
    [
        ("time,n|9:00,2|11:00,3|1:00,2|5:00,0", [(ALL, 9, 17, 2), (ALL, 11, 13, 3)], "half-of-day"),
        ("day,hours,n|M-F,9-5,2|Sat,10-2,1", [(WORKDAYS, 9, 17, 2), ([5], 10, 14, 1)], "half-of-day"),
        ("from,to,n|7:00,3:00,3|3:00,11:00,2|11:00,7:00,1", THREE_SHIFTS, "half-of-day"),
        ("from,to,n|10:00,02:00,1", [(ALL, 10, 26, 1)], "half-of-day"),
        ("time,n|800,2|1230,3|1600,0", [(ALL, 8, 12.5, 2), (ALL, 12.5, 16, 3)], "times-guessed"),
        ("time,n|8,2|16,0", [(ALL, 8, 16, 2)], "times-guessed"),
        ("time,n|0,0|8,2|16,0", [([0], 8, 16, 2)], "times-guessed"),
        ("time,Mon,Tue,Total|8-16,1,2,3", [([0], 8, 16, 1), ([1], 8, 16, 2)], "column-left-out"),
        ("gün,from,to,n|Pazartesi,08:00,12:00,2", [(ALL, 8, 12, 2)], "column-left-out"),
        ("time,n|8-16,2|Gesamt,2", [(ALL, 8, 16, 2)], "row-left-out"),
        ("time,n|8-12,2|12-16,2|,4", [(ALL, 8, 16, 2)], "row-left-out"),
        ("Week,12|time,n|8-16,2", [(ALL, 8, 16, 2)], "row-left-out"),
        ("time,n|8-16,2|Saturdays 9 to 1 only 1", [(ALL, 8, 16, 2)], "row-left-out"),
    ],
)  # fmt: skip
def test_a_guess_or_something_left_out_is_named(sheet, expected, code):
    assert read(sheet) == (week(*expected), [code])


def test_plain_times_stay_plain():
    assert read("time,n|0,1|100,2|200,3") == ([1] * 200 + [2] * 136, [])
    assert read("time,n|8,2|16,0", "{file: roster.csv, times: plain}") == (week(([0], 8, 16, 2)), [])


@pytest.mark.parametrize(
    ("sheet", "code", "cell"),
    [
        ("day,time,n|Werktags,8-16,2|Sonntag,9-12,1", "bad-calendar-time", "Werktags"),
        ("Peak days,2|Sat,1|Sun,1", "bad-calendar-time", "Peak days"),
        ("time,Mon-Fri,Other|8-16,2,1", "bad-calendar-time", "Other"),
        ("day,time,n|M-F,8-16,2|S,9-12,1", "ambiguous-day", "S"),
        ("day,time,n|M-S,8-16,2", "ambiguous-day", "M-S"),
        ("day,time,n|Mon Fri,8-16,2", "ambiguous-day", "Mon Fri"),
        ("time,n|8-12,#REF!|12-16,2", "not-a-value", "#REF!"),
        ("hour,n|8.00,2|12.50,0", "ambiguous-hour", "12.50"),
        ("day,time,n|Mon,9-5,2|Tue,1-5,1", "ambiguous-half", "`1`"),
        ("from,to,n|9:00,5:00,2|8:00,4:00,1", "ambiguous-half", "8:00"),
        ("time,n|08:00,2|lunch,1|16:00,0", "bad-calendar-time", "lunch"),
        ("day,from,to,from2,to2,n|Mon,8:00,12:00,13:00,17:00,2", "extra-times", "to"),
    ],
)
def test_what_is_not_understood_is_refused_with_its_cell(sheet, code, cell):
    save(sheet)
    found = problem(model(FILE))
    assert found.code == code and cell in found.message


def test_a_workbook_with_an_end_at_24_hours():
    with xlsxwriter.Workbook("roster.xlsx") as book:
        sheet, clock = book.add_worksheet(), book.add_format({"num_format": "hh:mm"})
        sheet.write_row(0, 0, ["from", "to", "n"])
        sheet.write_datetime(1, 0, dt.time(16), clock)
        sheet.write_number(1, 1, 1, clock)
        sheet.write_number(1, 2, 1.25)
    assert read(table="{file: roster.xlsx}") == (week((ALL, 16, 24, 1.25)), [])


NAMES = {
    "en": "Monday Tuesday Wednesday Thursday Friday Saturday Sunday",
    "es": "lunes martes miércoles jueves viernes sábado domingo",
    "ca": "dilluns dimarts dimecres dijous divendres dissabte diumenge",
    "de": "Mo Di Mi Do Fr Sa So",
}


@pytest.mark.parametrize("seed", range(40))
def test_a_random_roster_is_read_back_in_any_spelling(seed):
    rng = random.Random(seed)
    names, form = (
        rng.choice(list(NAMES.values())).split(),
        rng.choice(["{}:{:02}", "{:02}{:02}", "{}h{:02}", "{}.{:02}"]),
    )
    stretches = [([day], rng.randint(12, 22) / 2, rng.randint(27, 46) / 2, rng.randint(1, 9)) for day in ALL]
    rows = [
        [names[day], *(form.format(int(time), int(time % 1 * 60)) for time in (start, end)), str(count)]
        for (day,), start, end, count in stretches
    ]
    order, joint = rng.sample(range(4), 4), rng.choice(",;\t")
    lines = [["day", "from", "to", "staff"], *rng.sample(rows, 7)]
    assert read("|".join(joint.join(line[k] for k in order) for line in lines)) == (week(*stretches), [])


@pytest.mark.parametrize(
    ("last", "run", "is_warned"),
    [("", "until: 2 days", True), ("|11:00,0", "until: 2 days", False), ("", "start: 08:00, closing: 11:00", False)],
)
def test_rates_for_opening_hours_alone_are_warned_of_if_the_run_reaches_the_night(last, run, is_warned):
    save("time,calls|08:00,5|09:00,9|10:00,7" + last)
    text = blocks(f"door: {{type: arrivals, per_hour: {FILE}}}", run=run)
    assert ("runs-all-night" in warning_codes(text)) == is_warned


def test_check_and_the_report_show_a_calendar_as_it_was_read():
    save("day,from,to,staff|M-F,08:00,16:00,2|Sat,09:00,13:00,1|Sun,10:00,12:00,1")
    Path("m.yaml").write_text(model(FILE))
    cli("run", "m.yaml")
    for shown in (cli("check", "m.yaml").output, Path("m.html").read_text(encoding="utf-8").replace("&#39;", "'")):
        assert "Mon-Fri  08:00–16:00: 2" in shown and "86 hours' worth a week, in 46 open hours" in shown


@pytest.mark.parametrize(
    ("sheet", "expected", "codes"),
    [
        (
            "Day,Open,Close,Hours|Mon,09:00,17:00,7.5|Tue,09:00,13:00,4",
            week(([0], 9, 17, 1), ([1], 9, 13, 1)),
            ["column-left-out"],
        ),
        ("bis;Anzahl|06:00;1|14:00;3|22:00;2", week((ALL, 6, 14, 3), (ALL, 14, 22, 2), (ALL, 22, 30, 1)), []),
        ("Hour ending,Staff|09:00,2|10:00,3", week((ALL, 8, 9, 2), (ALL, 9, 10, 3)), []),
        (
            "Día;Horario|L-V;de 9 a 14 y de 16 a 20|Domingo;Cerrado",
            week((WORKDAYS, 9, 14, 1), (WORKDAYS, 16, 20, 1)),
            [],
        ),
        (
            "Día;Mañana;Tarde|Lunes;9:00-14:00;16:00-20:00|Sábado;9:00-14:00;cerrado",
            week(([0, 5], 9, 14, 1), ([0], 16, 20, 1)),
            [],
        ),
    ],
)
def test_what_a_heading_says_of_its_column(sheet, expected, codes):
    assert read(sheet) == (expected, codes)


def test_ends_alone_at_uneven_steps_are_refused():
    save("until,n|09:00,1|10:00,2|14:00,3")
    assert problem(model(FILE)).code == "only-ends"

import datetime as dt
from pathlib import Path

import pytest
import xlsxwriter
import xlwt
from hypothesis import given
from hypothesis import strategies as st
from odf import opendocument, table

from helpers import cli, once, problem
from nextevent import ModelError
from nextevent.data import tables
from nextevent.data.columns import read_column
from nextevent.language.model import Reading
from nextevent.language.source import Source

VALUES = [1.5, 1250.25, 3, 0.75]


def read(content=None, name="data.csv", **reading):
    if content is not None:
        Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return read_column(Path(name), Reading(**{"time_unit": "minutes", **reading}), Source(name, "").span())


def refused(content=None, **reading):
    with pytest.raises(ModelError) as caught:
        read(content, **reading)
    return caught.value.problems[0]


SAVED = {
    "plain": "id,Año\n1,1.5\n2,1250.25\n3,3\n4,0.75\n",
    "semicolons and decimal commas": "id;Año\r\n1;1,5\r\n2;1.250,25\r\n3;3\r\n4;0,75\r\n".encode("cp1252"),
    "tabs in UTF-16": "id\tAño\n1\t1.5\n2\t1,250.25\n3\t3\n4\t.75\n".encode("utf-16"),
    "quoted decimal commas": 'id,Año\n1,"1,5"\n2,"1 250,25" \n3,3\n4,"0,75"\n'.encode("utf-8-sig"),
    "a title and empty rows": "Año;\nExported 3 May 2024;\n;\nid;Año\n1;1,5\n\n;\n2;1250,25\n3;3\n4;0,75\n;\n",
    "stray spaces and another case": " id , AÑO \n1 , 1.5 \n2,\u00a01250.25\n3, 3\n4,0.75\u200b\n",
    "one column of decimal commas": "Año\n1,5\n1250,25\n3\n0,75\n",
    "a declared separator": "sep=|\nid|Año\n1|1.5\n2|1'250.25\n3|3\n4|7.5e-1\n",
    "a unit in the heading": "id,año (min)\n1,1.5\n2,1250.25\n3,3\n4,0.75",
    "currency": "id;Año\n1;1,50 €\n2;1.250,25 €\n3;3,00 €\n4;0,75 €\n",
    "columns lined up with spaces": "id   Año\n 1   1.5\n 2 1250.25\n 3   3\n 4  0.75\n",
    "durations": "who,Año\nAna,0:01:30\nBo,20:50:15\nCy,0:03:00\nDi,0:00:45\n",
    "units of time": "Año\n90 s\n1250.25 min\n0.05 h\n45 seconds\n",
    "an unnamed index": ",Año\n0,1.5\n1,1250.25\n2,3.0\n3,0.75\n",
}


@pytest.mark.parametrize("column", ["Año", ""])
@pytest.mark.parametrize("form", SAVED)
def test_a_file_as_people_save_it_gives_the_clean_values(form, column):
    found = read(SAVED[form], column=column)
    assert (found.values.tolist(), found.warnings) == (pytest.approx(VALUES), ())


@pytest.mark.parametrize(
    ("content", "column"),
    [("1.5\n1250.25\n3\n0.75", ""), ("1,5\n1250,25\n3\n0,75", ""), ("1.5 1250.25 3 0.75", ""),
     ("1.5 1250.25\n3 0.75", "all"), ("a;1,5\nb;1250,25\nc;3\nd;0,75", "2"), ("9,1.5\n7,1250.25\n8,3\n2,0.75", "B")],
)  # fmt: skip
def test_a_file_with_no_heading(content, column):
    assert read(content, column=column).values.tolist() == VALUES


@pytest.mark.parametrize(
    ("content", "code", "setting", "values"),
    [
        ("x\n1,250\n2,500", "ambiguous-number", {"decimal": "comma"}, [1.25, 2.5]),
        ('n,x\na,"1,250"\nb,980', "ambiguous-number", {"decimal": "point"}, [1250, 980]),
        ("x\n1.250\n980", "ambiguous-number", {"decimal": "comma"}, [1250, 980]),
        ("1,5\n2,25", "comma-or-columns", {"decimal": "comma"}, [1.5, 2.25]),
        ("x\n4:30\n1:15", "ambiguous-duration", {"durations": "m:ss"}, [4.5, 1.25]),
        ("x\n4:30\n1:15", "ambiguous-duration", {"durations": "h:mm"}, [270, 75]),
        ("x\n45365.25\n45365.5", "ambiguous-serial", {"dates": "serial", "take": "gaps"}, [360]),
        ("x,y\n5,6\n7,9", "which-column", {"column": "y"}, [6, 9]),
        ("x\n2024-03-04 08:00\n2024-03-04 08:07", "timestamps-as-values", {"take": "gaps"}, [7]),
    ],
)
def test_what_is_ambiguous_is_refused_until_the_setting_named_decides_it(content, code, setting, values):
    found = refused(content, take="gaps" if code == "ambiguous-serial" else "values")
    assert found.code == code
    assert f"--{next(iter(setting)).replace('take', 'as')}" in found.hint
    assert read(content, **setting).values.tolist() == values


def test_the_order_of_day_and_month_comes_from_the_other_dates_or_a_setting():
    assert refused("at\n03/04\n04/04", take="gaps").code == "ambiguous-date"
    assert read("at\n03/04\n04/04", take="gaps", dates="day_first", time_unit="days").values.tolist() == [1]
    assert read("at\n03/04\n04/04", take="gaps", dates="month_first", time_unit="days").values.tolist() == [31]
    assert read("at\n03/04/2024\n13/04/2024", take="gaps", time_unit="days").values.tolist() == [10]


@pytest.mark.parametrize(
    "stamps",
    [
        ["2024-03-13T23:58:00", "2024-03-14 00:01:30", "2024-03-14 01:01:30"],
        ["2024-03-13T23:58:00+01:00", "2024-03-13T23:01:30Z", "2024-03-14T02:01:30+02:00"],
        ["3/13/2024 11:58 PM", "3/14/2024 12:01:30 AM", "3/14/2024 1:01:30 AM"],
        ["13.03.24 23:58", "14.03.24 00:01:30", "14.03.24 01:01:30"],
        ["13-Mar-2024 23:58", "Thu 14 March 2024 00:01:30", "Mar 14 2024 1:01:30"],
        ["9:01:30", "8:01:30", "7:58"],
    ],
)
def test_timestamps_become_gaps_in_the_models_unit(stamps):
    assert read("\n".join(["at", *stamps]), take="gaps").values.tolist() == [3.5, 60]


def test_timestamps_out_of_order_are_sorted_with_a_warning():
    found = read("at\n2024-01-01\n2024-01-05\n2024-01-02", take="gaps", time_unit="days")
    assert (found.values.tolist(), found.warnings[0].code) == ([1, 3], "sorted-times")


def test_every_cell_left_out_is_counted_and_placed():
    rows = ["a,1", "b,", "c,broken", "d,2", "e,#DIV/0!", "f,4", "g,5k", *["h,1"] * 5, "Total,12"]
    found = read("\n".join(["who,x", *rows]), column="x")
    assert found.values.tolist() == [1, 2, 4, 1, 1, 1, 1, 1]
    assert [warning.message.partition(": ")[2] for warning in found.warnings] == [
        "2 cells with no value or an error (B3 and B6)",
        "2 cells that cannot be read as numbers like the rest (B4 and B8)",
        "1 cell with a total or another summary (B14)",
    ]


def test_a_total_with_no_label_is_noticed():
    assert len(read("x\n" + "2\n3\n" * 6 + "30").warnings) == 1


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("id,x\n1,2,5\n2,3,5", "ragged-row"),
        ('n,x\n"a,1\nb,2\nc,3', "open-quote-in-data"),
        ("x\nlow\nhigh\nlow\n3", "mostly-unreadable"),
        ("", "no-such-column"),
        ("<html><table>", "not-a-table"),
        (b"PK\x03\x04 cut short", "bad-workbook"),
    ],
)
def test_a_file_that_cannot_be_read(content, code):
    assert refused(content, column="x").code == code


def test_a_file_past_the_limit_is_refused_unread():
    with Path("data.csv").open("wb") as file:
        file.truncate(tables.LARGEST_FILE + 1)
    assert refused().code == "file-too-large"


def test_xlsx_with_sheets_a_title_times_and_an_error():
    with xlsxwriter.Workbook("data.xlsx") as book:
        book.add_worksheet("Notes").write("A1", "Measured in March")
        sheet = book.add_worksheet("Times")
        sheet.write("B2", "Front desk")
        sheet.write_row("B4", ["Came", "Took", "Cost"])
        for row, (minute, took) in enumerate([(0, 90), (7, 270), (9, 30)], start=4):
            sheet.write_datetime(row, 1, dt.datetime(2024, 3, 4, 8, minute), book.add_format({"num_format": 22}))
            sheet.write_datetime(row, 2, dt.timedelta(seconds=took), book.add_format({"num_format": "[h]:mm:ss"}))
        sheet.write_column("D5", [2.5, "3,5"])
        sheet.write_formula("D7", "=1/0", None, "#DIV/0!")
    assert read(name="data.xlsx", column="came", take="gaps").values.tolist() == [7, 2]
    assert read(name="data.xlsx", column="Took", sheet="times").values.tolist() == [1.5, 4.5, 0.5]
    cost = read(name="data.xlsx", column="Cost")
    assert (cost.values.tolist(), cost.warnings[0].details["places"]) == ([2.5, 3.5], "D7")
    assert refused(name="data.xlsx", sheet="Time").hint == "Did you mean `Times`?"


def test_one_far_off_cell_does_not_take_all_the_memory():
    with xlsxwriter.Workbook("data.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column("A1", ["x", 1, 2])
        sheet.write("XFD1048576", 1)
    assert refused(name="data.xlsx").code == "table-too-large"


def test_xls_and_ods():
    old, sheet = xlwt.Workbook(), table.Table(name="Sheet1")
    page = old.add_sheet("Sheet1")
    for row, value in enumerate(VALUES):
        page.write(row, 0, value)
        sheet.addElement(line := table.TableRow())
        line.addElement(table.TableCell(valuetype="float", value=value))
    old.save("data.xls")
    document = opendocument.OpenDocumentSpreadsheet()
    document.spreadsheet.addElement(sheet)
    document.save("data.ods")
    assert read(name="data.xls").values.tolist() == read(name="data.ods").values.tolist() == VALUES


@given(st.lists(st.integers(-(10**9), 10**9), min_size=1, max_size=8), st.sampled_from([",.", ".,", " ,", "'."]))
def test_any_amounts_with_any_thousands_and_decimal_signs(cents, signs):
    cells = [f"{amount / 100:,.2f}".translate(str.maketrans(",.", signs)) for amount in cents]
    found = read("\n".join(["who;x", *(f"a;{cell}" for cell in cells)]), column="x")
    assert found.values.tolist() == [amount / 100 for amount in cents]


MODEL = """
time_unit: hours
data:
  history: {file: data.csv, column: took}
inputs:
  took: replay(history)
state: {first_two: took + took}
events: {start: }
measures: {both: first_two, usual: mean(history)}
"""


def test_a_model_reads_its_data_from_its_own_folder_in_its_own_unit():
    Path("study").mkdir()
    Path("study/data.csv").write_text("took\n0:30:00\n1:15:00\n2:45:00\n")
    Path("study/model.yaml").write_text(MODEL)
    assert '"both": {"mean": 1.75' in cli("run", "study/model.yaml", "--json", "-").stdout
    assert cli("run", "study/model.yaml", "--json", "study/data.csv").exit_code == 2
    assert problem(MODEL).code == "no-such-file"


def test_a_changed_file_is_read_again():
    for content, usual in (("took\n1\n3", 2), ("took\n10\n30", 20)):
        Path("data.csv").write_text(content)
        assert once(MODEL)["usual"] == usual

import io

import pytest
from python_calamine import CalamineWorkbook

from nextevent.report import sheets, workbook


def read_back(**tables):
    book = CalamineWorkbook.from_filelike(io.BytesIO(sheets.workbook(tables)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def test_columns_beyond_the_last_go_on_in_another_sheet():
    headings, row = [f"c{k}" for k in range(16_390)], list(range(16_390))
    assert read_back(Values=[headings, row]) == {
        "Values": [headings[:16_384], row[:16_384]],
        "Values 2": [headings[:3] + headings[16_384:], row[:3] + row[16_384:]],
    }


def test_a_table_too_long_and_too_wide_loses_no_cell(monkeypatch):
    monkeypatch.setattr(workbook, "ROWS_IN_A_SHEET", 3)
    monkeypatch.setattr(workbook, "COLUMNS_IN_A_SHEET", 4)
    table = [[f"{column}{line}" for column in "abcde"] for line in range(4)]
    found = read_back(Log=table)
    assert list(found) == ["Log", "Log 2", "Log 3", "Log 4"]
    assert found["Log 4"] == [["a0", "b0", "c0", "e0"], ["a3", "b3", "c3", "e3"]]
    assert {cell for sheet in found.values() for row in sheet for cell in row} == {c for row in table for c in row}


@pytest.mark.parametrize("text", ["x" * 32_767 + "y", "🚑" * 16_384], ids=["letters", "signs that count twice"])
def test_a_text_too_long_for_a_cell_is_kept_in_pieces(text):
    found = read_back(About=[["about", "it"], ["fits", "x" * 32_767], [text, "after"]])
    assert found["About"][1] == ["fits", "x" * 32_767]
    assert found["About"][2][0].endswith("see text 1 in the sheet Long texts)")
    assert found["About"][2][1] == "after"
    assert "".join(piece for _, piece in found["Long texts"][1:]) == text


def test_a_table_with_no_rows_has_its_headings():
    assert read_back(Log=[["a", "b"]]) == {"Log": [["a", "b"]]}


def test_a_cell_that_is_refused_all_the_same_is_an_error():
    with pytest.raises(OSError, match="row 2, column 16385 of the sheet Log"):
        read_back(Log=[["narrow"], list(range(16_385))])

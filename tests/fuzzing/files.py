"""Spoiled data files, rosters, dates and logs."""

import gzip
import io
from datetime import datetime, timedelta
from pathlib import Path

import xlsxwriter
import xlwt
from odf import opendocument, table

from fuzzing import mutations
from fuzzing.models import MONTE_CARLO, run
from nextevent.document.plain import plain
from nextevent.experiment.inputs import fit_file
from nextevent.experiment.running.execution import Execution
from nextevent.language.model import Reading
from nextevent.learning.learn import Options, learn
from nextevent.report.page import input_page

SHEETS = {
    "data: {d: {file: FILE, column: time}}\n" + MONTE_CARLO.format("empirical(d)"): [
        [["id", "time"], *([k, k * 1.37 % 5] for k in range(40))],
        [["A title"], [], ["time"], *([f"0:0{k % 9}:{k + 10}"] for k in range(30))],
    ],
    "data: {d: {file: FILE, as: gaps}}\n" + MONTE_CARLO.format("replay(d)"): [
        [["when"], *([f"2026-03-{k + 1:02} 08:{k * k % 60:02}"] for k in range(25))]
    ],
    "scenarios: {file: FILE}\n" + MONTE_CARLO.format("p"): [[["scenario", "p"], ["a", 1], ["b", 2.5]]],
    "calendars: {c: {file: FILE, column: staff}}\nrun: {until: 600}\n" + MONTE_CARLO.format("c"): [
        [["day", "from", "to", "staff"], ["Mon", "08:00", "12:00", 2], ["Tue-Fri", "09:00", "17:00", 3]]
    ],
}
ROSTERS = [
    "day;from;to;n|M-F;08:00;16:30;2|Sat/Sun;0900;13h;1",
    "time;Mon-Fri;Sat;Sun|08:00;2;0;closed|09:00;2;1;-|13:00;2;0;0|16:30;0;0;0|Total;17;4;0",
    "día;8;9;10;11|L;1;2;2;0|M;1;2;3;0|X;1;2;2;0|J;1;1;1;0|V;1;1;1;0",
    "date;start;duration;staff|21/12/2026;7:00 am;8:00;3|22/12/2026;3 pm;8:00;2",
    "day;morning;afternoon|Workdays;9.00-13.00;15.00-19.00|Sat;9-12;closed",
    "hour ending;staff|1;2|2;2|3;1|4;0",
]
DATES = [
    "2026-12-21",
    "2026-12-25 08:30",
    "2027-01-04",
    "2026-02-29",
    "0001-01-01",
    "9999-12-31",
    "2026-12-24 to 2026-12-27",
    "2026-12-27 to 2026-12-24",
    "31/12/2026",
    "1969-12-31 23:59:60",
    "2026-12-22T08:00+01:00",
    "holiday",
    "Sun",
    "24:00",
]
WORDS = [
    *mutations.CELLS,
    *DATES,
    "M-F",
    "S",
    "Total",
    "closed",
    "8.30",
    "12 pm",
    "23:00-07:00",
    "start",
    "complete",
    "wait (s)",
]
DATED = """time_unit: hours
holidays: [{}]
calendars: {{c: {{Mon-Fri: {{08:00: 2, 17:00: 0}}, {}: {{09:00-12:00: 1}}}}}}
blocks: {{door: {{type: arrivals, rate: c, to: desk}}, desk: {{type: station, servers: c, service: 0.3}}}}
run: {{start: {}, until: {}}}
"""


def _workbook(suffix, rows):
    file = io.BytesIO()
    if suffix == "ods":
        book, sheet = opendocument.OpenDocumentSpreadsheet(), table.Table(name="one")
        for row in rows:
            sheet.addElement(line := table.TableRow(numberrowsrepeated=1))
            for cell in row:
                line.addElement(table.TableCell(valuetype="string", stringvalue=cell, numbercolumnsrepeated=1))
        book.spreadsheet.addElement(sheet)
    else:
        book = xlwt.Workbook() if suffix == "xls" else xlsxwriter.Workbook(file, {"in_memory": True})
        sheet = book.add_sheet("one") if suffix == "xls" else book.add_worksheet()
        for r, row in enumerate(rows):
            for c, cell in enumerate(row):
                sheet.write(r, c, cell)
    book.close() if suffix == "xlsx" else book.save(file)
    return file.getvalue()


def data(rng):
    model, suffix = rng.choice(list(SHEETS)), rng.choice(["csv", "csv", "csv", "xlsx", "ods", "xls"])
    rows = rng.choice(SHEETS[model])
    if suffix == "csv":
        separator = rng.choice(",;\t")
        text = "\n".join(separator.join(map(str, row)) for row in rows)
        for _ in range(rng.choice([1, 2, 5])):
            text = mutations.with_other_text(rng, text, "", mutations.CELLS)
        content = text.encode(rng.choice(["utf-8", "utf-16", "cp1252"]), errors="replace")
    else:
        content = _workbook(suffix, rows)
    if suffix == "xls" or (content and rng.random() < 0.1):
        content = mutations.with_other_bytes(rng, content)
    elif suffix != "csv":
        content = mutations.with_other_xml(rng, content)
    Path(f"data.{suffix}").write_bytes(content)
    run(rng, f"time_unit: minutes\n{model}".replace("FILE", f"data.{suffix}").encode())
    if rng.random() < 0.03:
        fit_file(Path(f"data.{suffix}"), Reading(column="time"), "auto")


def _with_other_cells(rng, rows):
    rows = [list(row) for row in rows]
    for _ in range(rng.choice([1, 1, 2, 5])):
        place, other = rng.randrange(len(rows)), rng.choice(rng.choice(rows))
        column, word = rng.randrange(len(rows[place])), rng.choice([other, rng.choice(WORDS)])
        change = rng.choice(["cell"] * 4 + ["heading", "column", "half", "repeat", "cut"])
        if change == "repeat":
            rows[place:place] = [list(rows[place]) for _ in range(rng.choice([1, 50]))]
        elif change == "cut":
            del rows[place + 1 :]
        spoiled = {"cell": rows[place : place + 1], "heading": rows[:1], "column": rows[1:], "half": rows[1::2]}
        for row in spoiled.get(change, []):
            row[column] = word
    return "\n".join(";".join(map(str, row)) for row in rows)


def rosters(rng):
    text = _with_other_cells(rng, [line.split(";") for line in rng.choice(ROSTERS).split("|")])
    text = mutations.with_other_text(rng, text, "", WORDS) if rng.random() < 0.3 else text
    Path("roster.csv").write_text(text, "utf-8")
    length = rng.choice(["until: 200", "start: 2026-12-21, until: 2026-12-29"])
    text = f"time_unit: hours\ncalendars: {{c: {{file: roster.csv}}}}\nrun: {{{length}}}\n{MONTE_CARLO.format('c')}"
    run(rng, text.encode())


def dates(rng):
    usual = ["2026-12-25", "2026-12-24", "2026-12-21 08:00", "2027-01-04"]
    text = DATED.format(*(rng.choice(DATES) if rng.random() < 0.3 else each for each in usual))
    run(rng, (mutations.with_other_text(rng, text, "", WORDS) if rng.random() < 0.4 else text).encode())


LOGS = ["id;arrival;start;end;type;outcome", "case;activity;start;end;resource", "interval;calls;abandoned;agents"]


def _log(rng):
    """Of customers, of steps, or of intervals."""
    shape, opening = rng.randrange(3), datetime(2026, 3, 2, 8)
    rows = [LOGS[shape].split(";")]
    for k in range(rng.choice([25, 120])):
        came = opening + timedelta(days=k // 24, minutes=k % 24 * 15)
        start = came + timedelta(seconds=rng.randrange(400))
        end, last = (start + timedelta(seconds=rng.randrange(*span)) for span in ((30, 600), (600, 1200)))
        steps = [
            [k, "check", start, end, "p1"],
            [k, rng.choice(["pay", "pay", "redo"]), end, last, rng.choice(["p2", "p3"])],
        ]
        customer = [k, came, start, end, rng.choice("ab"), rng.choice(["served"] * 9 + ["abandoned"])]
        rows += [[customer], steps, [[came, rng.randrange(2, 9), rng.randrange(2), 3]]][shape]
    return rows


def _xes(rows):
    def event(move, time):
        named = f'<string key="concept:name" value="a"/><string key="lifecycle:transition" value="{move}"/>'
        return f'<event>{named}<date key="time:timestamp" value="{time}"/></event>'

    traces = (f"<trace>{event('start', row[2])}{event('complete', row[3])}</trace>" for row in rows[1:])
    return "\n".join(["<log>", *traces, "</log>"])


def logs(rng):
    rows, name = _log(rng), rng.choice(["log.csv"] * 6 + ["log.csv.gz", "log.xes"])
    text = mutations.with_other_text(rng, _xes(rows), "", WORDS) if name == "log.xes" else _with_other_cells(rng, rows)
    content = gzip.compress(text.encode(), mtime=0) if name.endswith(".gz") else text.encode()
    Path(name).write_bytes(mutations.with_other_bytes(rng, content) if rng.random() < 0.1 else content)
    found, _ = learn(Path(name), Options(), Execution("native", 1))
    if rng.random() < 0.1:
        input_page("learn.html", dict(plain(found)))

import csv
import io
import json
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from helpers import bundled, cli
from pages import Page

FORMULA = "=HYPERLINK(1)"


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_text_stays_text_in_csv_and_xlsx():
    scenarios = f"scenarios={{'{FORMULA}': , '007': {{tellers: 3}}}}"
    assert (
        cli("run", "small_bank", "--set", scenarios, "--csv", "a.csv", "--xlsx", "a.xlsx", "--json", "a.json").exit_code
        == 0
    )
    wait = json.loads(Path("a.json").read_text())["scenarios"][0]["measures"]["mean_wait"]["mean"]
    first = rows(Path("a.csv").read_text())[0]
    assert (first["scenario"], float(first["mean"])) == (f"'{FORMULA}", wait)
    book = CalamineWorkbook.from_path("a.xlsx")
    assert book.sheet_names == ["Estimates", "Comparisons", "Values", "About"]
    estimates = book.get_sheet_by_name("Estimates").to_python()
    assert (estimates[1][0], estimates[-1][0], estimates[1][3]) == (FORMULA, "007", pytest.approx(wait))


def test_the_log_has_each_observation_or_each_entity():
    observations = rows(cli("run", "by_hand", "--log", "-").stdout)
    delays = [0, 0, 4.5, 1.8, 14.1, 0, 11.2, 17.3, 23.9, 32.3]
    assert [float(row["value"]) for row in observations] == pytest.approx(delays)
    Path("two.yaml").write_text(
        bundled("by_hand")
        .replace("[delay]", "[delay, came]")
        .replace("      - busy += 1", "      - busy += 1\n      - record(came, p.arrived)")
    )
    third = rows(cli("run", "two.yaml", "--log", "-", "--log-by", "entity").stdout)[2]
    assert [float(third[key]) for key in ("entity", "came", "delay")] == pytest.approx([3, 15.7, 4.5])


STUDIES = {
    "sweep": ["sweep={lambda: [0.3, 0.5, 0.7], servers: [1, 2]}", "minimise=[Wq, Lq]", "compare=all_pairs"],
    "factorial": ["design={type: factorial, factors: {lambda: [0.3, 0.6], mu: [1, 2]}}", "run.antithetic=true"],
    "hypercube": ["design={type: latin_hypercube, runs: 30, factors: {lambda: [0.3, 0.6]}}"],
    "tornado": ["design={type: tornado, factors: {lambda: [0.3, 0.6], mu: [1, 2]}}", "run.period=100"],
    "batches": ["run.method=spaced_batches", "run.gap=5", "run.warmup=auto"],
    "regenerative": ["run.method=regenerative", "run.regenerate_when=busy == 0", "run.time_step=0.01"],
    "no cycles": ["run.method=regenerative", "run.regenerate_when=busy == 9", "sweep.mu=[1, 2]", "minimise=Wq"],
    "precision": ["run.precision={measure: Wq, relative: 0.1}"],
    "one replication": ["run.replications=1", "sweep.mu=[1, 2]", "minimise=Wq", "run.period=250"],
}


@pytest.mark.parametrize("study", STUDIES)
def test_a_report_rebuilt_from_json_is_the_same_page(study):
    settings = [word for setting in ["lambda=0.5", "run.until=500", *STUDIES[study]] for word in ("--set", setting)]
    assert cli("run", "queue", *settings, "--json", "saved.json", "-o", "first.html", "--xlsx", "a.xlsx").exit_code == 0
    assert cli("report", "saved.json").exit_code == 0
    assert Path("saved.html").read_bytes() == Path("first.html").read_bytes()
    assert "too extreme" not in Page(Path("saved.html").read_text(encoding="utf-8")).text


@pytest.mark.parametrize("content", ["", "[1]", '{"format": 2, "scenarios": []}', '{"format": 1, "scenarios": [3]}'])
def test_a_file_that_holds_no_results_is_refused(content):
    Path("saved.json").write_text(content)
    done = cli("report", "saved.json")
    assert (done.exit_code, "bad-results" in done.stderr) == (2, True)

import random
import subprocess
import sys

import pytest

from helpers import bundled

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed.").expect

BANK = bundled("small_bank")
MARKUP = "<img src=x id=planted>"


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("studio")
    command = [sys.executable, "-m", "nextevent", "studio", "small_bank", "--no-browser", "--port", "0"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as process:
        yield folder, process.stdout.readline().split()[-1]
        process.kill()


@pytest.fixture
def folder(served):
    yield served[0]
    for path in served[0].iterdir():
        path.unlink()


@pytest.fixture
def studio(page, served, folder):
    page.goto(served[1])
    page.click("#show-text")
    settle(page)
    yield page
    assert all(address.startswith((served[1], "blob:")) for address in page.requested)


def settle(page):
    expect(page.locator("#estimates:not(.stale) details")).to_be_visible()


def text_of(page):
    return page.evaluate("ace.edit('editor').getValue()")


def write(page, text):
    page.evaluate("text => void ace.edit('editor').setValue(text, 1)", text)


def test_mistakes_are_marked_and_keys_completed_as_one_types(studio):
    studio.click("#editor")
    studio.keyboard.press("ControlOrMeta+End")
    studio.keyboard.type("scenar", delay=30)
    expect(studio.locator(".ace_autocomplete")).to_contain_text("scenarios")
    studio.keyboard.press("Enter")
    assert text_of(studio).endswith("scenar\n")
    expect(studio.locator("#problems")).to_contain_text("Error on line")
    expect(studio.locator(".ace_error")).to_be_visible()
    write(studio, BANK)
    settle(studio)
    expect(studio.locator("#problems li")).to_have_count(0)


def test_clicking_an_event_selects_its_lines(studio):
    studio.locator("#graph .event", has_text="arrive").first.click()
    assert studio.evaluate("ace.edit('editor').getSelectedText()").startswith("  arrive:")


def test_a_slider_changes_the_estimates_and_is_pinned_and_reported(studio):
    before = studio.inner_text("#estimates")
    studio.get_by_role("slider", name="tellers").fill("3")
    settle(studio)
    assert studio.inner_text("#estimates") != before
    studio.click("#pin")
    expect(studio.locator("#estimates:not(.stale)")).to_contain_text("tellers=3")
    assert text_of(studio).startswith(BANK.rstrip())
    with studio.expect_download() as download:
        studio.click("#report")
    assert "lower than in" in download.value.path().read_text(encoding="utf-8")


def test_unsaved_text_survives_a_reload_and_a_change_on_disk_survives_a_save(studio, folder):
    write(studio, BANK + "# Mine.\n")
    studio.reload()
    settle(studio)
    studio.click("#save")
    expect(studio.locator("#saved")).to_have_text("Saved")
    assert (folder / "small_bank.yaml").read_text(encoding="utf-8") == BANK + "# Mine.\n"
    (folder / "small_bank.yaml").write_text("title: Theirs\n")
    write(studio, BANK)
    studio.click("#save")
    expect(studio.locator("#notice")).to_contain_text("has been changed")
    assert (folder / "small_bank.yaml").read_text() == "title: Theirs\n"


def test_a_spreadsheet_is_fitted_and_its_markup_stays_text(studio):
    draw = random.Random(1)
    sheet = f"{MARKUP},other\n" + "".join(f"{draw.expovariate(0.2):.4f},{draw.random():.3f}\n" for _ in range(400))
    write(studio, BANK.replace("minutes", f"'{MARKUP}'"))
    studio.set_input_files("#upload", {"name": "times.csv", "mimeType": "text/csv", "buffer": sheet.encode()})
    studio.get_by_role("button", name=MARKUP).click()
    expect(studio.locator("#fits h4")).to_contain_text(MARKUP)
    studio.fill("#input-name", "fitted")
    studio.click("#fits button.main")
    expect(studio.locator("#problems")).to_contain_text("fitted")
    assert "fitted: exponential(" in text_of(studio)
    expect(studio.locator("#estimates:not(.stale)")).to_contain_text(MARKUP)
    assert studio.locator("#planted").count() == 0


def test_a_gallery_model_is_stepped_through(studio):
    studio.select_option("#gallery", "clinic")
    expect(studio.locator("#graph")).to_contain_text("triage")
    studio.get_by_role("tab", name="Trace").click()
    current = studio.locator("#trace [aria-current=true] td").first
    expect(current).to_have_text("1")
    studio.click("#forward")
    expect(current).to_have_text("2")


def test_a_long_run_shows_progress_and_can_be_stopped(studio):
    write(studio, BANK.replace("until: 480", "until: 1e12").replace("tellers: 2", "tellers: 3"))
    expect(studio.locator("#running progress")).to_be_visible()
    studio.click("#stop")
    expect(studio.locator("#again")).to_be_visible()
    write(studio, BANK)
    settle(studio)

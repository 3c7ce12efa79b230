import csv
import io

import pytest

from helpers import bundled, results
from nextevent.report.page import report_page

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed.").expect

MARKUP = "</script><img src=x id=planted>"


@pytest.fixture(scope="module")
def found():
    scenarios = f"scenarios={{'{MARKUP}': {{}}, '=1+1': {{tellers: 3}}}}"
    return results(bundled("small_bank").replace("A small bank", f"'{MARKUP}'"), scenarios, illustrated=True)


@pytest.fixture(scope="module")
def address(found, tmp_path_factory):
    path = tmp_path_factory.mktemp("report") / "report.html"
    path.write_text(report_page(found), encoding="utf-8")
    return path.as_uri()


def test_it_asks_for_nothing_and_markup_stays_text(page, address):
    page.goto(address)
    expect(page.locator("h1")).to_have_text(MARKUP)
    assert page.locator("#planted").count() == 0
    assert page.requested == [address]


def test_the_replay_steps_plays_and_scrubs(page, address, found):
    page.goto(address)
    names = [found["model"]["graph"]["events"][number]["name"] for number in found["replay"]["events"]]
    event, scrubber = page.locator("[data-part=event]"), page.locator("[data-part=scrubber]")
    page.click("[data-part=forward]")
    expect(event).to_have_text(f"2: {names[1]}")
    expect(page.locator("#replay .event.lit")).to_contain_text(names[1])
    scrubber.fill("99")
    expect(event).to_have_text(f"100: {names[99]}")
    page.select_option("[data-part=speed]", "10")
    page.get_by_role("button", name="Play").click()
    expect(scrubber).to_have_value(str(len(names) - 1))
    expect(page.locator("[data-part=play]")).to_have_text("Play")


def test_a_table_downloads_with_all_its_digits(page, address, found):
    page.goto(address)
    with page.expect_download() as download:
        page.locator("[data-csv]").first.click()
    rows = list(csv.DictReader(io.StringIO(download.value.path().read_text(encoding="utf-8-sig"))))
    assert float(rows[0]["mean"]) == found["scenarios"][0]["measures"]["mean_wait"]["mean"]
    assert rows[-1]["scenario"] == "'=1+1"


def test_it_fits_a_phone_and_every_chart_has_words(page, address):
    page.set_viewport_size({"width": 360, "height": 700})
    page.goto(address)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    assert page.locator("figure svg").count() > 5
    assert page.locator("figure svg:not([aria-label], svg svg)").count() == 0


def test_printing_unfolds_the_text_that_repeats_the_study(page, address):
    page.goto(address)
    expect(page.locator("pre.source")).to_be_hidden()
    page.pdf()
    expect(page.locator("pre.source")).to_be_visible()


def test_without_scripts_only_the_replay_and_the_downloads_go(browser, address):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(address)
        for shown in ("#findings li", "#measures svg", "#behaviour svg", "#model .graph svg", "#method"):
            assert page.locator(shown).first.is_visible(), shown
        assert page.locator("button:visible").count() == 0

"""What the live part adds to a report, and how fast it runs beside the native engine. Needs Playwright and Chromium."""

import shutil
import tempfile
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

import nextevent

# Each with a parameter to move, its new value, and enough replications for about a second.
CASES = {
    "small_bank": ("tellers", 3, 60_000),
    "clinic": ("afternoon_doctors", 4, 15_000),
    "emergency_department": ("bed_count", 15, 300),
}
TIMING = """async ([name, value]) => {
  const field = document.querySelector(`[data-parameter=${name}]`), live = document.querySelector("#live");
  const until = async (test) => { while (!test()) await new Promise((resolve) => setTimeout(resolve, 5)); };
  const began = performance.now();
  field.value = value;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  await until(() => !live.matches(".stale"));
  const first = performance.now() - began;
  await until(() => live.ariaBusy === "false");
  return [first / 1000, (performance.now() - began) / 1000];
}"""


def timed(work):
    began = time.perf_counter()
    return work(), time.perf_counter() - began


def row(page, folder, name, parameter, value, count):
    found = nextevent.run(name, replications=count, workers=1)
    found.to_html(live=False)
    (plain, without), (whole, with_it) = timed(lambda: found.to_html(live=False)), timed(found.to_html)
    (path := Path(folder, "report.html")).write_text(whole, encoding="utf-8")
    page.goto(path.as_uri())
    page.wait_for_timeout(500)
    page.evaluate(TIMING, [parameter, value + 1])  # The study's own setting is run beside the first.
    first, all_runs = page.evaluate(TIMING, [parameter, value])
    settings = {"set": {parameter: value}, "replications": count, "workers": 1}
    native = min(timed(lambda: nextevent.run(name, **settings))[1] for _ in range(3))
    added = f"{(len(whole) - len(plain)) / 1000:.0f} kB, {with_it - without:.1f} s"
    return f"| `{name}` | {added} | {first:.2f} s | {all_runs / native:.1f}× |"


if __name__ == "__main__":
    print("| model | adds | first figures | all runs, against one native core |\n|---|---|---|---|")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as scratch:
        tab = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for model, case in CASES.items():
            print(row(tab, scratch, model, *case), flush=True)

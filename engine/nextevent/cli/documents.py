"""What `fit`, `sample` and `rng` share: a summary, JSON and a report, as with `run`."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from nextevent.cli.outputs import STANDARD_OUTPUT, write_each
from nextevent.language.problems import RunError

if TYPE_CHECKING:
    from nextevent.document.plain import Json

report_option = click.option("-o", "--output", "report", metavar="REPORT.html", help="Where the report goes.")
json_option = click.option("--json", "json_file", metavar="FILE|-", help="Write JSON, and a report only with -o.")


def deliver(
    found: "Json", print_summary: Callable[["Json"], None], template: str, report: str | None, json_file: str | None
) -> None:
    from nextevent.document.plain import plain

    def page() -> str:
        from nextevent.report.page import input_page

        return input_page(template, document)

    document, talkative = plain(found), STANDARD_OUTPUT not in (report, json_file)
    try:
        write_each([(json_file, lambda: json.dumps(document, allow_nan=False) + "\n"), (report, page)])
    except RunError:
        if talkative:
            print_summary(document)
        raise
    if talkative:
        if report is not None:
            click.echo(f"Report: {report}\n")
        print_summary(document)

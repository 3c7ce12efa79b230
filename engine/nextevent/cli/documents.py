"""What `fit`, `sample` and `rng` share: a summary, JSON and a report, as with `run`."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING

import click

from nextevent.cli.outputs import STANDARD_OUTPUT, write

if TYPE_CHECKING:
    from nextevent.document.plain import Json

report_option = click.option("-o", "--output", "report", metavar="REPORT.html", help="Where the report goes.")
json_option = click.option("--json", "json_file", metavar="FILE|-", help="Write JSON, and a report only with -o.")


def deliver(
    found: "Json", print_summary: Callable[["Json"], None], template: str, report: str | None, json_file: str | None
) -> None:
    from nextevent.document.plain import plain

    document, talkative = plain(found), STANDARD_OUTPUT not in (report, json_file)
    if json_file is not None:
        write(json_file, json.dumps(document, allow_nan=False) + "\n")
    if report is not None:
        from nextevent.report.page import input_page

        write(report, input_page(template, document))
        if talkative:
            click.echo(f"Report: {report}\n")
    if talkative:
        print_summary(document)

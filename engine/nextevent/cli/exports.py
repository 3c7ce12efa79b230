"""The files that results can go to, for `run` and `report`."""

from collections.abc import Callable
from dataclasses import astuple, dataclass
from typing import TYPE_CHECKING, Any

import click

from nextevent.cli.outputs import STANDARD_OUTPUT, write

if TYPE_CHECKING:
    from nextevent.results import Results


def export_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        click.option("--xlsx", metavar="FILE", help="Write every table as a workbook."),
        click.option("--csv", metavar="FILE|-", help="Write the estimates as CSV."),
        click.option("-o", "--output", "report", metavar="REPORT.html", help="Where the report goes."),
    ):
        command = option(command)
    return command


@dataclass(frozen=True)
class Exports:
    json: str | None
    csv: str | None
    xlsx: str | None
    report: str | None

    @property
    def files(self) -> tuple[str | None, ...]:
        return astuple(self)

    @property
    def talkative(self) -> bool:
        return STANDARD_OUTPUT not in self.files

    def write(self, results: "Results", *, quietly: bool = False) -> None:
        forms: list[Callable[[], str | bytes]] = [results.to_json, results.to_csv, results.to_xlsx, results.to_html]
        for file, content in zip(self.files, forms, strict=True):
            if file is not None:
                write(file, content())
        if self.report is not None and self.talkative and not quietly:
            click.echo(f"Report: {self.report}")

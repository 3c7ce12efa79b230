"""The files that results can go to, for `run` and `report`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nextevent.cli.outputs import STANDARD_OUTPUT, Output, beside_older, check_outputs, write_each

if TYPE_CHECKING:
    from nextevent.results import Results


def export_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        click.option(
            "--templates", metavar="FOLDER", help="Files that replace those of the report, such as custom.css."
        ),
        click.option("--no-live", is_flag=True, help="Leave out the part of the report that runs the model."),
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
    templates: str | None = None
    live: bool = True
    all_measures: bool = False

    @property
    def files(self) -> tuple[str | None, ...]:
        return self.json, self.csv, self.xlsx, self.report

    @property
    def talkative(self) -> bool:
        return STANDARD_OUTPUT not in self.files

    def check(self, others: list[str | None], inputs: Iterable[str | Path]) -> None:
        if self.templates is not None:
            from nextevent.report.templates import own_templates

            inputs = [*inputs, *own_templates(Path(self.templates))]
        check_outputs([*self.files, *others], inputs)

    def beside_older(self) -> "Exports":
        json, csv, xlsx, report = (file and beside_older(file) for file in self.files)
        return replace(self, json=json, csv=csv, xlsx=xlsx, report=report)

    def write(self, results: "Results", others: Iterable[Output] = ()) -> None:
        forms: list[Callable[[], str | bytes]] = [results.to_json, results.to_csv, results.to_xlsx]
        forms.append(partial(results.to_html, self.templates, live=self.live))
        outputs: list[Output] = [*zip(self.files, forms, strict=True), *others]
        write_each(outputs)
        if self.report is not None and all(file != STANDARD_OUTPUT for file, _ in outputs):
            click.echo(f"Report: {self.report}")

"""The pages, each from its plain JSON and nothing else."""

from pathlib import Path

from nextevent.document.plain import Json
from nextevent.document.study import Document
from nextevent.report import (
    behaviour_charts,
    calendars,
    comparison_charts,
    decision,
    decision_charts,
    downloads,
    findings,
    input_charts,
    input_words,
    learning,
    measure_charts,
    rates,
    sentences,
    tables,
    words,
)
from nextevent.report.canvas import Canvas
from nextevent.report.graph import graph_svg
from nextevent.report.overview import overview_svg
from nextevent.report.templates import render


def report_page(results: Document, templates: Path | None = None) -> str:
    model = results["model"]
    return render(
        "report.html",
        templates,
        results=results,
        model=model,
        labels=sentences.labels_in_order(results),
        graph=graph_svg(model["graph"], gauges=bool(results["replay"])),
        overview=overview_svg(model["graph"], model["blocks"]),
        canvas=Canvas(model["time_unit"], sentences.clock_unit(results)),
        measure_charts=measure_charts,
        comparison_charts=comparison_charts,
        behaviour_charts=behaviour_charts,
        input_charts=input_charts,
        calendars=calendars,
        decision=decision,
        decision_charts=decision_charts,
        downloads=downloads,
        findings=findings,
        tables=tables,
        words=words,
        say=sentences,
    )


def input_page(template: str, document: Json) -> str:
    """The report of `learn`, `fit`, `sample` or `rng`."""
    return render(
        template, found=document, canvas=Canvas(), draw=input_charts, say=input_words, rates=rates, learning=learning
    )

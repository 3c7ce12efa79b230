"""The pages, each from its plain JSON and nothing else."""

from nextevent.experiment.document import Json
from nextevent.report import (
    behaviour_charts,
    comparison_charts,
    input_charts,
    input_words,
    measure_charts,
    sentences,
    tables,
)
from nextevent.report.canvas import Canvas
from nextevent.report.graph import graph_svg
from nextevent.report.templates import render


def report_page(results: Json) -> str:
    return render(
        "report.html",
        results=results,
        model=results["model"],
        labels=sentences.labels_in_order(results),
        graph=graph_svg(results["model"]["graph"]),
        canvas=Canvas(results["model"]["time_unit"], sentences.clock_unit(results)),
        measure_charts=measure_charts,
        comparison_charts=comparison_charts,
        behaviour_charts=behaviour_charts,
        tables=tables,
        say=sentences,
    )


def input_page(template: str, document: Json) -> str:
    """The report of `fit`, `sample` or `rng`."""
    return render(template, found=document, canvas=Canvas(), draw=input_charts, say=input_words)

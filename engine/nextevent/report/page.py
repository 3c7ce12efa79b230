"""The report of a study."""

from functools import partial

from nextevent.experiment.document import Json
from nextevent.report import behaviour_charts, input_charts, input_words, measure_charts, sentences
from nextevent.report.canvas import Canvas
from nextevent.report.graph import graph_svg
from nextevent.report.templates import render


def report_page(results: Json) -> str:
    """From the results as plain JSON, and nothing else."""
    canvas = Canvas()
    charts = {
        "spread": partial(measure_charts.spread_chart, canvas),
        "level": partial(behaviour_charts.level_chart, canvas),
        "histogram": partial(behaviour_charts.histogram_chart, canvas),
    }
    graph = graph_svg(results["model"]["graph"])
    return render("report.html", results=results, model=results["model"], charts=charts, say=sentences, graph=graph)


def input_page(template: str, document: Json) -> str:
    """The report of `fit`, `sample` or `rng`, from its plain JSON."""
    return render(template, found=document, canvas=Canvas(), draw=input_charts, say=input_words)

"""The pages, each from its plain JSON and nothing else."""

from pathlib import Path

from nextevent.document.plain import Json
from nextevent.document.study import Document
from nextevent.language.model import START
from nextevent.report import calendars, downloads, learning, rates, story
from nextevent.report.charts import (
    behaviour_charts,
    comparison_charts,
    decision_charts,
    input_charts,
    measure_charts,
    staff_charts,
)
from nextevent.report.charts.canvas import Canvas
from nextevent.report.drawings import flow_map
from nextevent.report.drawings.graph import graph_svg
from nextevent.report.drawings.overview import overview_svg
from nextevent.report.templates import render
from nextevent.report.text import decision, findings, input_words, sentences, tables, words
from nextevent.report.text.readable import Speaker, readable


def report_page(results: Document, templates: Path | None = None, live: Json | None = None) -> str:
    """`told` is the results in words and handy units."""
    model, told = results["model"], readable(results)
    # The map says all that a drawing of the blocks' own events would.
    is_mapped = bool(model.get("flow")) and all(
        each["from_block"] or each["name"] == START for each in model["graph"]["events"]
    )
    return render(
        "report.html",
        templates,
        results=results,
        model=model,
        told=told,
        told_labels=sentences.labels_in_order(told),
        live=live,
        speak=Speaker(told),
        flow_map=flow_map,
        story=story,
        staff_charts=staff_charts,
        labels=sentences.labels_in_order(results),
        graph=None if is_mapped else graph_svg(model["graph"], gauges=bool(results["replay"])),
        overview=None if model.get("flow") else overview_svg(model["graph"], model["blocks"]),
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

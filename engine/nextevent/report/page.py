"""The pages, each from its plain JSON and nothing else."""

from pathlib import Path

from nextevent.document.plain import Json
from nextevent.document.study import Document
from nextevent.language.model import START
from nextevent.report import (
    behaviour_charts,
    calendars,
    comparison_charts,
    decision,
    decision_charts,
    downloads,
    findings,
    flow_map,
    input_charts,
    input_words,
    learning,
    measure_charts,
    rates,
    sentences,
    staff_charts,
    story,
    tables,
    words,
)
from nextevent.report.canvas import Canvas
from nextevent.report.graph import graph_svg
from nextevent.report.overview import overview_svg
from nextevent.report.readable import Speaker, readable
from nextevent.report.templates import render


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

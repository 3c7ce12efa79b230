"""`nextevent graph`."""

from pathlib import Path

import click

from nextevent.cli import options
from nextevent.cli.outputs import STANDARD_OUTPUT, check_outputs, write
from nextevent.language.problems import refusal


@click.command("graph")
@options.model_argument
@click.option("-o", "--output", metavar="FILE.svg|-", help="Where the drawing goes.  [default: MODEL.svg]")
@options.set_option
def command(model: str, output: str | None, settings: tuple[str, ...]) -> None:
    """Draw a model's event graph as SVG."""
    from nextevent.experiment.conclusions.description import describe_graph
    from nextevent.report.drawings.graph import graph_svg
    from nextevent.report.drawings.layout import graphviz_fault

    study = options.load(model, settings)
    output = output or f"{Path(study.model.source.name).stem}.svg"
    check_outputs([output], study.files)
    drawing = graph_svg(describe_graph(study.scenarios[0].program), gauges=False)
    if drawing is None:
        raise refusal("cannot-draw", study.model.source.span(), reason=graphviz_fault() or "it is too large")
    write(output, str(drawing))
    if output != STANDARD_OUTPUT:
        click.echo(f"Graph: {output}")

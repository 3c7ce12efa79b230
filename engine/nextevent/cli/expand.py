"""`nextevent expand`."""

import click

from nextevent.cli import options
from nextevent.cli.outputs import STANDARD_OUTPUT, check_outputs, write


@click.command("expand")
@options.model_argument
@click.option("-o", "--output", default=STANDARD_OUTPUT, metavar="FILE", help="Write it to a file.")
@options.set_option
def command(model: str, output: str, settings: tuple[str, ...]) -> None:
    """Print the plain events that a model's blocks and calendars stand for."""
    from nextevent.language.yaml.writer import write_yaml

    study = options.load(model, settings)
    check_outputs([output], study.files)
    write(output, write_yaml(study.plain_document()))

"""`nextevent new`."""

from pathlib import Path

import click

from nextevent.cli.outputs import check_outputs, write
from nextevent.language.problems import refusal
from nextevent.language.source import Source
from nextevent.resources import SCHEMA, bundled_models


@click.command("new")
@click.argument("name")
@click.option("--from", "example", default="small_bank", metavar="MODEL", show_default=True, help="The model to copy.")
def command(name: str, example: str) -> None:
    """Write NAME.yaml, a working model to start from."""
    from nextevent.language.yaml.text import locate, read_source
    from nextevent.report.text.shells import command_lines, file_word

    file = name if name.lower().endswith((".yaml", ".yml")) else f"{name}.yaml"
    check_outputs([file], [])
    if Path(file).exists():
        raise refusal("cannot-write", Source(file, "").span(), reason="it exists already, and is left as it is")
    text = read_source(bundled_models().get(example) or locate(example)).text
    # Editors with a YAML language server read this line, and then complete and explain keys.
    write(file, f"# yaml-language-server: $schema={SCHEMA.as_uri()}\n{text}")
    lines = command_lines("nextevent", ["run", file_word(file)])
    click.echo(f"Wrote {file}. Edit it, then: {lines.get('', 'nextevent run MODEL')}")

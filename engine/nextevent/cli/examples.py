"""`nextevent examples`."""

import click

from nextevent.resources import bundled_models


@click.command("examples")
@click.argument("name", required=False)
def command(name: str | None) -> None:
    """List the bundled models, or print the one named."""
    from nextevent.cli.terminal import print_table
    from nextevent.language.problems import Problems
    from nextevent.language.yaml.reader import read_yaml
    from nextevent.language.yaml.text import locate, read_source

    models = bundled_models()
    if name:
        click.echo(read_source(models.get(name) or locate(name)).text, nl=False)
        return
    titles = {name: read_yaml(read_source(path), Problems())["title"].as_text() for name, path in models.items()}
    print_table(["model", "about"], titles.items())
    click.echo("\nRun one: nextevent run small_bank      Start from one: nextevent new mine --from small_bank")

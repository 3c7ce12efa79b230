"""Where a command's files go. A place is checked before the work, so that a long run is not lost at its end."""

import os
from collections.abc import Iterable
from pathlib import Path

import click

from nextevent.cli.options import note
from nextevent.files import write_atomically
from nextevent.language.problems import Problem, RunError, refusal
from nextevent.language.source import Source

STANDARD_OUTPUT = "-"


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str | Path]) -> None:
    taken = {os.path.realpath(path): "it is an input of this command" for path in inputs}
    for output in (each for each in outputs if each is not None):
        place = output if output == STANDARD_OUTPUT else os.path.realpath(output)
        if reason := taken.get(place) or (output != STANDARD_OUTPUT and _obstacle(Path(output))):
            raise refusal("cannot-write", Source(output, "").span(), reason=reason)
        taken[place] = "two outputs are to go there"


def _obstacle(path: Path) -> str | None:
    try:
        if path.is_dir():
            return "it is a folder"
        if not path.parent.is_dir():
            return f"there is no folder `{path.parent}`"
        if path.exists() and not os.access(path, os.W_OK):
            return "it is read-only"
        if (path.is_file() or not path.exists()) and not os.access(path.resolve().parent, os.W_OK):
            return "its folder is read-only"
    except OSError as error:
        return error.strerror
    return None


def beside_older(output: str) -> str:
    """Where partial results go: they do not replace a file that may be complete."""
    path = Path(output)
    if output == STANDARD_OUTPUT or not path.is_file():
        return output
    other = path.with_stem(f"{path.stem}.partial")
    note(f"{output} is left as it is, and the partial results go to {other}.")
    return str(other)


def write(output: str, content: str | bytes) -> None:
    try:
        if output == STANDARD_OUTPUT:
            click.echo(content.encode() if isinstance(content, str) else content, nl=False)
        else:
            write_atomically(Path(output), content)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise RunError([Problem("cannot-write", Source(output, "").span(), {"reason": error.strerror})]) from None

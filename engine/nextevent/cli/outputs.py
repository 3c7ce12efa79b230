"""Where a command's files go. A place is checked before the work, so that a long run is not lost at its end."""

import secrets
from collections.abc import Callable, Iterable
from contextlib import ExitStack
from pathlib import Path

import click

from nextevent.cli.options import note
from nextevent.files import check_replaceable, is_device, is_same_file, remove, write_atomically
from nextevent.language.problems import ModelError, NexteventError, Problem, RunError
from nextevent.language.source import Source

STANDARD_OUTPUT = "-"
_SHARED = "two outputs are to go there"

# Where it goes, if it is wanted, and what makes its content.
Output = tuple[str | None, Callable[[], str | bytes]]


def check_outputs(outputs: Iterable[str | None], inputs: Iterable[str | Path]) -> None:
    """Raises `ModelError`, which names every output that could not be written."""
    wanted, problems = [each for each in outputs if each is not None], []
    taken = {Path(path): "it is an input of this command" for path in inputs}
    if wanted.count(STANDARD_OUTPUT) > 1:
        problems.append(_unwritable(STANDARD_OUTPUT, _SHARED))
    with ExitStack() as trials:
        prefix = f".{secrets.token_hex(3)}"
        for output in (each for each in wanted if each != STANDARD_OUTPUT):
            path = Path(output)
            clashes = (reason for other, reason in taken.items() if is_same_file(path, other))
            if reason := next(clashes, None) or _obstacle(path, prefix, trials):
                problems.append(_unwritable(output, reason))
            taken.setdefault(path, _SHARED)
    if problems:
        raise ModelError(problems)


def _obstacle(path: Path, prefix: str, trials: ExitStack) -> str | None:
    """Makes a file of nearly that name, as only the disk knows what it allows and which new names it takes as one."""
    try:
        check_replaceable(path)
        if is_device(path):
            return None
        if not path.parent.is_dir():
            return f"there is no folder `{path.parent}`"
        target = path.resolve()
        trial = target.with_name(prefix + target.name)
        try:
            trial.touch(exist_ok=False)
        except FileExistsError:
            return _SHARED
        except PermissionError:
            return "its folder is read-only"
        trials.callback(remove, trial)
    except OSError as error:
        return error.strerror
    except RuntimeError:
        return "it is a link that leads back to itself"
    return None


def _unwritable(output: str, reason: str | None) -> Problem:
    return Problem("cannot-write", Source(output, "").span(), {"reason": reason})


def beside_older(output: str) -> str:
    """Where partial results go: they do not replace a file that may be complete."""
    path = Path(output)
    if output == STANDARD_OUTPUT or not path.is_file():
        return output
    other = path.with_stem(f"{path.stem}.partial")
    note(f"{output} is left as it is, and the partial results go to {other}.")
    return str(other)


def write(output: str, content: str | bytes) -> None:
    write_each([(output, lambda: content)])


def write_each(outputs: Iterable[Output]) -> None:
    """One that fails costs no other. What went wrong is raised when all have been tried."""
    failures: list[Exception] = []
    for output, content in outputs:
        try:
            if output == STANDARD_OUTPUT:
                data = content()
                click.echo(data.encode(errors="replace") if isinstance(data, str) else data, nl=False)
            elif output is not None:
                write_atomically(Path(output), content())
        except BrokenPipeError as error:
            failures.append(error)
        except OSError as error:
            failures.append(RunError([_unwritable(str(output), error.strerror)]))
        except Exception as error:
            failures.append(error)
    # A closed pipe is not told, so it must not hide what is.
    told = [each for each in failures if not isinstance(each, BrokenPipeError)]
    explained = [each for each in told if isinstance(each, NexteventError)]
    if explained and explained == told:
        raise type(explained[0])(problem for each in explained for problem in each.problems)
    if failures:
        raise next((each for each in told if each not in explained), failures[0])

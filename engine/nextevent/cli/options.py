"""What several commands share: options, and loading the model that they name."""

from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING

import click

from nextevent.language.problems import NexteventError, Problem

if TYPE_CHECKING:
    from nextevent.experiment.planning.study import Study

model_argument = click.argument("model")
set_option = click.option(
    "--set", "settings", metavar="NAME=VALUE", multiple=True, help="Change a parameter or a run.KEY. May be repeated."
)
seed_option = click.option("--seed", type=click.IntRange(0), metavar="N", help="Choose other random numbers.")
engine_option = click.option(
    "--engine", type=click.Choice(["auto", "native", "python"]), default="auto", help="The runtime."
)


def run_settings(**run_keys: object) -> list[str]:
    return [f"run.{key}={value}" for key, value in run_keys.items() if value is not None]


def load(model: str, settings: Sequence[str], *, logged: bool = False, **run_keys: int | None) -> "Study":
    """Prints the model's warnings."""
    from nextevent.experiment.planning.study import load_study
    from nextevent.stacks import on_deep_stack

    study = on_deep_stack(load_study)(model, [*settings, *run_settings(**run_keys)], logged=logged)
    warn(study.warnings)
    return study


def warn(problems: Iterable[Problem]) -> None:
    if text := str(NexteventError(problems)):
        click.echo(text + "\n", err=True)


def note(text: str) -> None:
    click.echo(f"Note: {text}", err=True)


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """For what a data file does not show by itself."""
    choices = {
        "--decimal": (["point", "comma"], "Where the file does not show it."),
        "--separator": (["comma", "semicolon", "tab", "bar", "space", "none"], "Between columns."),
        "--dates": (["day_first", "month_first", "serial", "none"], "How to read 03/04."),
        "--durations": (["h:mm", "m:ss"], "How to read 4:30."),
        "--times": (["clock", "plain"], "How to read 830 or 8.30."),
    }
    command = click.option("--encoding", metavar="NAME", help="A code page such as cp1251.")(command)
    for flag, (values, about) in reversed(choices.items()):
        command = click.option(flag, type=click.Choice(values), help=about)(command)
    return command

"""Tables and progress bars. Everything is printed as plain text, so a user's brackets are never read as markup."""

import shutil
import sys
import textwrap
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

import click
from rich import box
from rich.console import Console
from rich.table import Table

QUIET_SECONDS = 1.0
PARAGRAPH_WIDTH = 100
# A table sent to a file is not folded.
WIDTH_OF_A_FILE = 1000


def console() -> Console:
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else WIDTH_OF_A_FILE
    return Console(markup=False, highlight=False, emoji=False, width=width)


def print_table(headers: Sequence[str], rows: Iterable[Sequence[str]], right: Sequence[str] = ()) -> None:
    """Columns with nothing in them are left out. Those named in `right` are aligned right."""
    cells = list(rows)
    kept = [index for index in range(len(headers)) if any(row[index] for row in cells)]
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for index in kept:
        table.add_column(headers[index], justify="right" if headers[index] in right else "left", overflow="fold")
    for row in cells:
        table.add_row(*(row[index] for index in kept))
    screen = console()
    with screen.capture() as captured:
        screen.print(table)
    click.echo("\n".join(line.rstrip() for line in captured.get().splitlines()))


def print_paragraph(*sentences: str) -> None:
    width = min(PARAGRAPH_WIDTH, console().width)
    click.echo("\n".join(["", *(textwrap.fill(each, width, break_on_hyphens=False) for each in sentences), ""]))


@contextmanager
def progress_bar() -> Iterator[Callable[[float, int], None] | None]:
    """Appears only on a terminal, and only once the run has taken a while."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.progress import BarColumn, Progress, TimeRemainingColumn

    columns = ("Simulating", BarColumn(), "{task.completed:,.0f} of {task.total:,.0f}", TimeRemainingColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False)
    task, started = bar.add_task(""), time.monotonic()

    def show(done: float, wanted: int) -> None:
        bar.update(task, completed=done, total=wanted)
        if time.monotonic() - started > QUIET_SECONDS:
            bar.start()
            bar.refresh()

    try:
        yield show
    finally:
        if bar.live.is_started:
            bar.stop()

"""The command line. A command imports what is heavy only when it runs."""

import gc
import os
import sys
from contextlib import suppress
from typing import Any

import click

from nextevent.cli import check, examples, expand, fit, graph, learn, new, report, rng, run, sample, studio, trace
from nextevent.cli.streams import prepare_streams
from nextevent.language.problems import NexteventError, RunError
from nextevent.version import VERSION

REFUSED = 2
STOPPED = 1
INTERRUPTED = 130
OBJECTS_BETWEEN_COLLECTIONS = 200_000


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except NexteventError as error:
            click.echo(error, err=True)
            ctx.exit(STOPPED if isinstance(error, RunError) else REFUSED)
        except MemoryError:
            click.echo("nextevent: the computer has run out of memory. Ask for fewer replications.", err=True)
            ctx.exit(STOPPED)
        except BrokenPipeError:
            raise  # Click ends quietly.
        except OSError as error:
            click.echo(f"nextevent: {error.filename or 'the system says'}: {error.strerror or error}", err=True)
            ctx.exit(STOPPED)
        except KeyboardInterrupt:
            with suppress(OSError):  # Ctrl-C has also stopped whatever was reading.
                click.echo("Stopped.", err=True)
                sys.stdout.flush()
            os._exit(INTERRUPTED)  # A thread may still be inside LLVM, which a tidy exit would pull away from it.


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(VERSION, prog_name="nextevent")
def commands() -> None:
    """Discrete-event simulation from a YAML event graph. Try: nextevent run small_bank"""


for module in (run, studio, check, trace, expand, graph, report, learn, fit, sample, rng, examples, new):
    commands.add_command(module.command)


def main() -> None:
    prepare_streams()
    # Speed: importing makes many objects and no garbage, so searching them for some is wasted.
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    try:
        commands(prog_name="nextevent")
    finally:
        gc.freeze()

"""`nextevent studio`."""

import threading
import webbrowser
from pathlib import Path

import click

from nextevent.language.problems import refusal
from nextevent.language.source import Source
from nextevent.resources import bundled_models


@click.command("studio")
@click.argument("model", required=False)
@click.option("--port", type=click.IntRange(0, 65535), metavar="N", help="[default: 8765, or any that is free]")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
def command(model: str | None, port: int | None, no_browser: bool) -> None:
    """Build and try a model in the browser. Only the files in the current folder can be read or saved."""
    from nextevent.studio.server import listen

    try:
        server, address = listen(Path.cwd(), port, _opening(model) if model else {})
    except OSError as error:
        raise refusal("port-taken", Source("--port", "").span(), port=port, reason=error.strerror) from None
    click.echo(f"The studio is at {address}\nCtrl-C stops it.")
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    server.serve_forever()
    raise KeyboardInterrupt  # The server has caught the one that stopped it.


def _opening(model: str) -> dict[str, str]:
    from nextevent.language.yaml.text import locate
    from nextevent.studio.folder import Folder

    path, folder = locate(model), Folder(Path.cwd())
    if path == bundled_models().get(model):
        return {"example": model}
    return {"file": folder.path(str(path)).relative_to(folder.root).as_posix()}

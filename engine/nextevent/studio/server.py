"""Serving the studio to this computer's user alone."""

import logging
import secrets
import socket
from pathlib import Path

from flask import Flask, Response, abort, request
from flask.json.provider import DefaultJSONProvider
from werkzeug.serving import BaseWSGIServer, make_server

from nextevent.data.tables import LARGEST_FILE
from nextevent.studio.folder import Folder
from nextevent.studio.routes import routes

LOOPBACK = "127.0.0.1"
# A browser keeps unsaved text for each port, so the same one is used whenever it is free.
USUAL_PORT = 8765
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; "
    "style-src 'self' 'unsafe-inline'; img-src data:; frame-ancestors 'none'; form-action 'none'; base-uri 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def create_app(folder: Folder, token: str, port: int, opening: dict[str, str]) -> Flask:
    """Every address starts with the token. `opening` has the `file` or the `example` that the page starts with."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = LARGEST_FILE
    assert isinstance(app.json, DefaultJSONProvider)
    app.json.sort_keys = False  # The order of a model's entries can carry meaning.
    app.register_blueprint(routes(folder, opening), url_prefix=f"/{token}")
    hosts = {f"{LOOPBACK}:{port}", f"localhost:{port}"}

    @app.before_request
    def admit() -> None:
        """Another site can point a name of its own at this computer, or send a form here."""
        host = request.headers.get("Host")
        if host not in hosts or request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403, "The studio answers only its own page.")
        if not secrets.compare_digest(request.path.split("/")[1].encode(), token.encode()):
            abort(403, "Open the whole address that `nextevent studio` printed.")

    @app.after_request
    def confine(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response

    return app


def listen(folder: Path, port: int | None, opening: dict[str, str]) -> tuple[BaseWSGIServer, str]:
    """The server, not yet serving, and the address of its page. Raises `OSError` if the port asked for is taken."""
    logging.getLogger("werkzeug").setLevel(logging.ERROR)  # Its log of requests would show the token.
    try:
        listener = socket.create_server((LOOPBACK, USUAL_PORT if port is None else port))
    except OSError:
        if port is not None:
            raise
        listener = socket.create_server((LOOPBACK, 0))
    with listener:
        port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
        app = create_app(Folder(folder), token, port, opening)
        return make_server(
            LOOPBACK, port, app, threaded=True, fd=listener.fileno()
        ), f"http://{LOOPBACK}:{port}/{token}/"

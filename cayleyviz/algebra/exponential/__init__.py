"""The exponential, and the principal logarithm and square root. Start at `functions.py`."""

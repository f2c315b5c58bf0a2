"""The subjects of ../benchmark.py, each with a function `run`, and what they share."""

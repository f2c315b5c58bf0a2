"""Metrics and multivectors, with their products, inverses and exponentials."""

"""Metrics, multivectors, indices, printing and the GiNaC-named functions."""

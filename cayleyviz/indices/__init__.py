"""Indices, and families of multivectors and scalars that carry them."""

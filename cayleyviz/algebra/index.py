"""Where releases 0.1 and 0.2 defined `Index`. Only their pickles import this module."""

from cayleyviz.indices.index import Index

__all__ = ["Index"]

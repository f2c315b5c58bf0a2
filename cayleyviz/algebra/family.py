"""Where releases 0.1 and 0.2 defined `Family`. Only their pickles import this module."""

from cayleyviz.indices.family import Family

__all__ = ["Family"]

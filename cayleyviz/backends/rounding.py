"""Where release 0.1 defined `Rounded`. Only its pickles import this module."""

from cayleyviz.scalars.rounding import Rounded

__all__ = ["Rounded"]

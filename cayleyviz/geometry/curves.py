"""Where release 0.1 defined `Curve`. Only its pickles import this module."""

from cayleyviz.sampling.curves import Curve

__all__ = ["Curve"]

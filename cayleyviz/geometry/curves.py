"""Pickles name this module as the home of `Curve`."""

from cayleyviz.sampling.curves import Curve

__all__ = ["Curve"]

"""The names that released pickles use, and that the package no longer has for any other purpose."""

import sys
from types import ModuleType

from cayleyviz.indices.family import Family
from cayleyviz.indices.index import Index
from cayleyviz.sampling.curves import Curve
from cayleyviz.scalars.rounding import Rounded

_OLD_MODULES: dict[str, dict[str, object]] = {
    "algebra.family": {"Family": Family},
    "algebra.index": {"Index": Index},
    "backends.rounding": {"Rounded": Rounded},
    "geometry.curves": {"Curve": Curve},
}

for _path, _names in _OLD_MODULES.items():
    _module = sys.modules[f"cayleyviz.{_path}"] = ModuleType(f"cayleyviz.{_path}")
    vars(_module).update(_names)

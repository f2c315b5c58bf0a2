"""Answer to the names of modules that earlier releases wrote into pickles."""

import sys
from types import ModuleType

from cayleyviz.indices.family import Family
from cayleyviz.indices.index import Index
from cayleyviz.sampling.curves import Curve
from cayleyviz.scalars.rounding import Rounded

_MOVED: dict[str, type] = {"algebra.family": Family, "algebra.index": Index}
_MOVED |= {"backends.rounding": Rounded, "geometry.curves": Curve}
for _path, _class in _MOVED.items():
    _module = sys.modules[f"cayleyviz.{_path}"] = ModuleType(f"cayleyviz.{_path}")
    setattr(_module, _class.__name__, _class)

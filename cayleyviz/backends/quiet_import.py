"""Import ``galgebra`` so that its side effects wait until the user imports it too.

Importing it replaces ``print`` and SymPy's ``repr``. Its ``Format()`` needs that, and nobody else
wants it. So we take the changes back, and keep its modules out of ``sys.modules``. The user's own
import then comes to us, and gets the very same modules, with the changes.
"""

import builtins
import sys
import threading
from functools import cache
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from importlib.util import module_from_spec
from types import ModuleType
from typing import Any

from sympy.printing.defaults import Printable

_importing = threading.Lock()


def ga_class() -> Any:
    """Return ``galgebra.ga.Ga``."""
    with _importing:
        return _import_quietly().Ga


@cache
def _import_quietly() -> ModuleType:
    if "galgebra" in sys.modules:
        return import_module("galgebra.ga")
    before = builtins.print, Printable.__repr__
    try:
        module = import_module("galgebra.ga")
        sys.meta_path.insert(0, _Withheld())
    finally:
        builtins.print, Printable.__repr__ = before
    return module


class _Withheld(MetaPathFinder, Loader):
    """The modules of ``galgebra`` and their changes, until the user asks for one of them."""

    def __init__(self) -> None:
        self.changes = builtins.print, Printable.__repr__
        package: Any = sys.modules["galgebra"]
        self.package = package
        # `import galgebra` alone finds this empty package, which asks on first use.
        front = module_from_spec(package.__spec__)
        vars(front)["__getattr__"] = self.attribute
        sys.modules["galgebra"] = front
        names = [name for name in list(sys.modules) if name.startswith("galgebra.")]
        self.modules = {name: sys.modules.pop(name) for name in names}

    def attribute(self, name: str) -> Any:
        """Answer for the empty package. A public name counts as the user's import."""
        value = getattr(self.package, name)
        if not name.startswith("_"):  # tools that search every module ask for such names
            import_module("galgebra.printer")
        return value

    def find_spec(self, fullname: str, path: Any, target: Any = None) -> ModuleSpec | None:
        """Claim the import of any withheld module."""
        return ModuleSpec(fullname, self) if fullname in self.modules else None

    def exec_module(self, module: ModuleType) -> None:
        """Hand over all the modules, and make their changes."""
        # An import returns whatever its loader leaves in `sys.modules`.
        sys.modules.update(self.modules, galgebra=self.package)
        builtins.print, Printable.__repr__ = self.changes
        self.modules = {}

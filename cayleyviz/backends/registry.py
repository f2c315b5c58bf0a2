"""The backends by name. Each is imported on first use."""

from importlib import import_module
from typing import cast

from cayleyviz.backends.protocol import Backend, Converter
from cayleyviz.errors import wrong_type, wrong_value

NUMERIC = "numeric"
SYMBOLIC = "symbolic"
#: Every name that ``backend=`` takes. Each is a module of this folder, with a `BACKEND` in it.
BACKENDS = (NUMERIC, SYMBOLIC)
#: The backend that reads each package's multivectors. Their classes go by (package, name), so that
#: asking imports nothing.
NATIVE_CLASSES = {("clifford", "MultiVector"): NUMERIC, ("galgebra", "Mv"): SYMBOLIC}


def get_backend(name: object) -> Backend:
    """Return the backend of that name."""
    if not isinstance(name, str) or name not in BACKENDS:
        raise wrong_value(f"a backend ({', '.join(BACKENDS)})", name)
    return cast(Backend, import_module(f"cayleyviz.backends.{name}").BACKEND)


def get_converter(name: str) -> Converter:
    """Return the module of a backend, which converts to and from its package's own values."""
    return cast(Converter, import_module(f"cayleyviz.backends.{name}"))


def backend_of_native(native: object) -> str:
    """Name the backend that wraps the package of a native multivector."""
    for cls in type(native).__mro__:
        package = cls.__module__.partition(".")[0]
        if (package, cls.__name__) in NATIVE_CLASSES:
            return NATIVE_CLASSES[package, cls.__name__]
    raise wrong_type("a clifford.MultiVector or a galgebra.mv.Mv", native)

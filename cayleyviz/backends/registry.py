"""The backends by name. Each is imported on first use."""

from importlib import import_module
from typing import cast

from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import wrong_value

NUMERIC = "numeric"
SYMBOLIC = "symbolic"
#: Every name that ``backend=`` takes. Each is a module of this folder, with a `BACKEND` in it.
BACKENDS = (NUMERIC, SYMBOLIC)


def get_backend(name: object) -> Backend:
    """Return the backend of that name."""
    if not isinstance(name, str) or name not in BACKENDS:
        raise wrong_value(f"a backend ({', '.join(BACKENDS)})", name)
    return cast(Backend, import_module(f"cayleyviz.backends.{name}").BACKEND)

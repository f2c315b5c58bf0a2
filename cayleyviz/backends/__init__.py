"""One small protocol over ``clifford`` and ``galgebra``. Each is imported on first use."""

from functools import cache
from importlib import import_module

from cayleyviz.backends.protocol import Backend, Blade, Metric, Terms, is_diagonal
from cayleyviz.errors import wrong_value

BACKENDS = ("numeric", "symbolic")


def get_backend(name: object) -> Backend:
    """Return the backend of that name."""
    if not isinstance(name, str) or name not in BACKENDS:
        raise wrong_value(f"a backend ({', '.join(BACKENDS)})", name)
    return _load(name)


@cache
def _load(name: str) -> Backend:
    backend: Backend = import_module(f"cayleyviz.backends.{name}").BACKEND
    return backend

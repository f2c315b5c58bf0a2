"""Two ways to go on when the sign of a value depends on its symbols."""

from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.scalars.protocol import Coefficient


def required_sign(backend: Backend, value: Coefficient) -> int:
    """Return the sign of a value on which an answer depends, or say that it has none."""
    sign = backend.sign(value)
    if sign is None:
        advice = "give its symbols assumptions such as positive=True, or numbers"
        shown = describe(backend.export(value))
        raise InvalidValueError(f"the answer depends on the sign of {shown}; {advice}")
    return sign


def assumed_sign(backend: Backend, value: Coefficient) -> int:
    """Return -1 for a value that is known to be negative, and 1 for any other, zero included."""
    return -1 if backend.sign(value) == -1 else 1

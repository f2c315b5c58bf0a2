"""The library's errors. Each also derives from the built-in that a Python user would catch."""

import reprlib


class CayleyvizError(Exception):
    """Base of every error that cayleyviz raises.

    Each is also the built-in that fits: a ``ValueError``, ``TypeError``, ``IndexError``,
    ``ZeroDivisionError`` or ``OSError``. Its message says what was expected and what came.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> try:
    ...     cv.Plane("round")
    ... except cv.CayleyvizError as error:
    ...     print(isinstance(error, ValueError), error)
    True expected a geometry (elliptic, parabolic, hyperbolic), got 'round'
    """


class InvalidValueError(CayleyvizError, ValueError):
    """An argument of the right type has a value that makes no sense."""


class InvalidTypeError(CayleyvizError, TypeError):
    """An argument has the wrong type."""


class InvalidIndexError(InvalidValueError, IndexError):
    """An index lies outside its dimension."""


class NoInverseError(CayleyvizError, ZeroDivisionError):
    """An element has no inverse, or a single point lies on a pole."""


class WriteError(CayleyvizError, OSError):
    """A file or a folder could not be written."""


class ToleranceWarning(UserWarning):
    """A curve could not be traced to its tolerance within the budget of evaluations.

    The curve is returned all the same.

    Examples
    --------
    To have it raised as an error instead:

    >>> import warnings
    >>> import cayleyviz as cv
    >>> with warnings.catch_warnings():
    ...     warnings.simplefilter("error", cv.ToleranceWarning)
    ...     curve = cv.Plane("elliptic").orbit("K", [0, 2])
    """


def describe(value: object) -> str:
    """Quote what came, briefly enough for a one-line message."""
    short = reprlib.Repr()
    short.maxother = short.maxstring = 80
    return " ".join(short.repr(value).split())


def wrong_value(wanted: str, got: object, advice: str = "") -> InvalidValueError:
    """Make the error for an argument whose value makes no sense."""
    return InvalidValueError(_message(wanted, got, advice))


def wrong_type(wanted: str, got: object, advice: str = "") -> InvalidTypeError:
    """Make the error for an argument of the wrong type."""
    return InvalidTypeError(_message(wanted, got, advice))


def pole(point: object, wanted: str = "is finite") -> NoInverseError:
    """Make the error for a single point that has no result."""
    return NoInverseError(_message(f"a point where the result {wanted}", point))


def _message(wanted: str, got: object, advice: str = "") -> str:
    """Say what was expected and what came, and perhaps what to do."""
    problem = f"expected {wanted}, got {describe(got)}"
    return f"{problem}; {advice}" if advice else problem

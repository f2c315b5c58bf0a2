"""The library's errors. Each also derives from the built-in that a Python user would catch."""

import reprlib


class CayleyvizError(Exception):
    """Base of every error that cayleyviz raises.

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
    """A curve could not be traced to its tolerance within the budget of evaluations."""


def describe(value: object) -> str:
    """Quote what came, briefly enough for a one-line message."""
    short = reprlib.Repr()
    short.maxother = short.maxstring = 80
    return " ".join(short.repr(value).split())


def wrong_value(wanted: str, got: object, advice: str = "") -> InvalidValueError:
    """Say what was expected and what came, and perhaps what to do."""
    return InvalidValueError(f"expected {wanted}, got {describe(got)}{advice and '; '}{advice}")


def wrong_type(wanted: str, got: object, advice: str = "") -> InvalidTypeError:
    """Say the same of a type."""
    return InvalidTypeError(*wrong_value(wanted, got, advice).args)


def pole(point: object, wanted: str = "is finite") -> NoInverseError:
    """Say that a single point has no result."""
    return NoInverseError(*wrong_value(f"a point where the result {wanted}", point).args)

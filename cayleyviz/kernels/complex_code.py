"""Rewrite code for complex numbers as code for their real and imaginary parts."""

from __future__ import annotations

from typing import Any

from cayleyviz.kernels.code import ADD, MULTIPLY, NEGATE, SUBTRACT, Code
from cayleyviz.kernels.python_source import python_function
from cayleyviz.kernels.recording import Tape
from cayleyviz.scalars.protocol import Arithmetic


def in_real_parts(code: Code) -> Code | None:
    """Give each input and each result as two: its real part, then its imaginary part.

    Give None unless the code is a polynomial.
    """
    if any(step.kind not in (ADD, SUBTRACT, MULTIPLY, NEGATE) for step in code.steps):
        return None
    tape = Tape(2 * len(code.inputs))
    results = python_function(code)(list(map(_Parts, tape.inputs[::2], tape.inputs[1::2])))
    return tape.code([part for z in results for part in (z.real, z.imag)])


class _Parts(Arithmetic):
    """A complex number of two recorded parts. It rounds as Python's own do."""

    def __init__(self, real: Any, imag: Any) -> None:
        self.real = real
        self.imag = imag

    def __neg__(self) -> _Parts:
        return _Parts(-self.real, -self.imag)

    def __add__(self, other: Any) -> _Parts:
        return _Parts(self.real + other.real, self.imag + other.imag)

    def __mul__(self, other: Any) -> _Parts:
        real = self.real * other.real - self.imag * other.imag
        imag = self.real * other.imag + self.imag * other.real
        return _Parts(real, imag)

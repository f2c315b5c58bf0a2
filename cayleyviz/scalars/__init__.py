"""Coefficients, float and exact, and when each is zero. It knows no algebra."""

from cayleyviz.scalars.floats import FLOATS, PLAIN, Floats, common_shape, numeric_array, to_float
from cayleyviz.scalars.floats import to_wide
from cayleyviz.scalars.protocol import Arithmetic, Array, Bindings, Coefficient, Expr, Field, Real
from cayleyviz.scalars.protocol import Scalar, Shape, by_squaring, is_expression, is_integer
from cayleyviz.scalars.protocol import is_sequence, is_sympy_matrix
from cayleyviz.scalars.rounding import Rounded, better_of
from cayleyviz.scalars.wide import Wide, compact, fitting_floats, in_proportion, narrow, sqrt, where

"""Coefficients, float and exact, and when each is zero. It knows no algebra."""

from cayleyviz.scalars.floats import FLOATS, Floats, common_shape, numeric_array, to_float, to_wide
from cayleyviz.scalars.protocol import Array, Bindings, Coefficient, Scalar, Shape, is_expression
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.wide import Wide, compact, fitting_floats, in_proportion, narrow, sqrt, where

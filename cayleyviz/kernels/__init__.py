"""A formula as straight-line code, and the ways to run it on numbers, arrays and symbols."""

from cayleyviz.kernels.formulas import equality_formula, formula, is_zero, point_formula
from cayleyviz.kernels.formulas import stands_in_for, with_each
from cayleyviz.kernels.rows import as_images, shape_of_values

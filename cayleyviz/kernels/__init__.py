"""A formula as straight-line code, and the ways to run it on numbers, arrays and symbols."""

from cayleyviz.kernels.formulas import equality_formula, point_formula, with_each
from cayleyviz.kernels.rows import as_images, shape_of_values

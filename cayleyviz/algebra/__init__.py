"""Metrics and multivectors, with their products, inverses and exponentials."""

from cayleyviz.algebra.coefficients import stray_blades, without_labels
from cayleyviz.algebra.elements import Element, layout_of
from cayleyviz.algebra.exterior import from_wedges, to_wedges
from cayleyviz.algebra.matrices import Matrix, Ratio, versor_inverse
from cayleyviz.algebra.metric import MinkowskiMetric, minkmetric, minkowski_signs, read_2x2
from cayleyviz.algebra.metric import read_metric
from cayleyviz.algebra.multivector import Multivector, element, meet, wrap
from cayleyviz.algebra.norms import norm, root_of_size
from cayleyviz.algebra.notation import Style, write_scalar, write_sum
from cayleyviz.algebra.numpy_protocols import array_function, array_ufunc
from cayleyviz.algebra.operands import read_integer, read_position, read_substitutions
from cayleyviz.algebra.structure import MAX_LABEL, Algebra, Factor, algebra_of, labelled_units
from cayleyviz.algebra.structure import read_label

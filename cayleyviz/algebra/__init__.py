"""Metrics and multivectors, with their products, inverses and exponentials."""

from cayleyviz.algebra.coefficients import stray_blades, without_labels
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, Ratio, versor_inverse
from cayleyviz.algebra.metric import MinkowskiMetric, minkowski_signs, read_2x2, read_metric
from cayleyviz.algebra.multivector import Multivector, element, meet, wrap
from cayleyviz.algebra.norms import norm, root_of_size
from cayleyviz.algebra.operands import read_integer, read_position, read_substitutions
from cayleyviz.algebra.structure import MAX_LABEL, Algebra, algebra_of, labelled_units, read_label

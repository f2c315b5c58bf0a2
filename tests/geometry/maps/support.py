"""Random matrices over a plane's numbers."""

from hypothesis import strategies as st

from tests import exact

eighths = st.integers(-24, 24).map(lambda k: k / 8)
numbers = st.builds(complex, eighths, eighths)
matrices = st.lists(st.lists(numbers, min_size=2, max_size=2), min_size=2, max_size=2)


def determinant(sigma, matrix):
    (a, b), (c, d) = ([exact.Number(sigma, z.real, z.imag) for z in row] for row in matrix)
    return a * d - b * c

"""The three planes in exact fractions, written without the library: an oracle for its geometry."""

from fractions import Fraction

import mpmath


class Number:
    """u + ι v with ι² = σ: a complex, dual or double number."""

    def __init__(self, sigma, u, v=0):
        self.sigma, self.u, self.v = sigma, Fraction(u), Fraction(v)

    def __add__(self, other):
        return Number(self.sigma, self.u + other.u, self.v + other.v)

    def __sub__(self, other):
        return Number(self.sigma, self.u - other.u, self.v - other.v)

    def __mul__(self, other):
        u = self.u * other.u + self.sigma * self.v * other.v
        return Number(self.sigma, u, self.u * other.v + self.v * other.u)

    def __truediv__(self, other):
        return self * Number(self.sigma, other.u / other.square, -other.v / other.square)

    @property
    def square(self):
        return self.u**2 - self.sigma * self.v**2


def image(sigma, matrix, point):
    """(a z + b)/(c z + d), for entries and a point that are numbers or pairs."""
    (a, b), (c, d) = ([Number(sigma, *_pair(x)) for x in row] for row in matrix)
    z = Number(sigma, *_pair(point))
    w = (a * z + b) / (c * z + d)
    return w.u, w.v


def _pair(x):
    return x if isinstance(x, tuple | list) else (x.real, x.imag)


def times(g, h):
    return [[row[0] * h[0][j] + row[1] * h[1][j] for j in (0, 1)] for row in g]


def cycle_image(matrix, cycle):
    """The paper's law, for a real matrix."""
    ((a, b), (c, d)), (k, l, n, m) = (map(Fraction, row) for row in matrix), map(Fraction, cycle)
    return (
        k * d * d + 2 * l * c * d + m * c * c,
        k * b * d + l * (a * d + b * c) + m * a * c,
        n * (a * d - b * c),
        k * b * b + 2 * l * a * b + m * a * a,
    )


def through(sigma, points):
    """The coefficients of the cycle through three points."""
    rows = [
        (u * u - sigma * v * v, -2 * u, -2 * v, 1) for u, v in (map(Fraction, p) for p in points)
    ]

    def minor(skipped):
        (a, b, c), (d, e, f), (g, h, i) = (row[:skipped] + row[skipped + 1 :] for row in rows)
        return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)

    return [(-1) ** k * minor(k) for k in range(4)]


def features(sigma, cycle):
    """A cycle's place and size: centre and radius, or for σ = 0, vertex and focal length."""
    k, l, n, m = map(Fraction, cycle)
    rho = (l * l - sigma * n * n - k * m) / k**2
    if sigma:
        return real(l / k), real(-sigma * n / k), mpmath.sqrt(abs(real(rho)))
    return real(l / k), real(-rho * k / (2 * n)), real(n / (2 * k))


def features_of(cycle):
    place, size = ("centre", "radius") if cycle.plane.sigma else ("vertex", "focal_length")
    return tuple(map(float, (*getattr(cycle, place), getattr(cycle, size))))


def real(fraction):
    """To mpmath, whose exponent has no limit."""
    return mpmath.mpf(fraction.numerator) / fraction.denominator

"""The fast path for one numeric Möbius map of many points.

Each coefficient of N = a v + b and of D = c v + d is a linear form in the point. The image is
N bar(D) / (D bar(D)), whose terms come from the multiplication table. A `Plan` holds those
constants. It evaluates the forms first and multiplies them afterwards, which keeps the denominator
factored, and it hands every point near a pole or the end of the float range to the plain path.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.remainder import Remainder
from cayleyviz.backends.protocol import Array, Blade
from cayleyviz.backends.rounding import Rounded

#: Below this many points, making a plan costs more than it saves.
MIN_POINTS = 2_000
#: Below this many points, no call waits for numba to compile or load its loop.
MIN_COMPILED_POINTS = 200_000

_BLOCK = 8_192  # points at a time for NumPy, so that its temporaries stay in the cache
_COMPILED_BLOCK = 65_536
_POLE_MARGIN = 1e-12  # far wider than the plain path's own test for a pole
_SMALLEST_NORM, _LARGEST_NORM = 1e-280, 1e280


@dataclass(frozen=True)
class Plan:
    """The constants of one map. A form is a row of weights for the coordinates and for 1."""

    top: Array  # the forms of N, and those of its `Remainder`
    bottom: Array  # the forms of D
    norm: Array  # D bar(D) = Σ norm[i, j] D_i D_j
    image: Array  # (N bar(D))_k = Σ image[k, i, j] N_i D_j
    guard: Array  # the norm is trusted above Σ guard[k] x_k², with 1 as the last x

    def run(self, points: Array, plainly: Callable[[Array], Array]) -> Array:
        """Map the points block by block."""
        width = points.shape[-1]
        flat = points.reshape(-1, width)
        images = np.empty(flat.shape)
        fits_kernel = width == 2 and len(self.bottom) <= 2 and _is_sum_of_squares(self.norm)
        if fits_kernel and len(flat) >= MIN_COMPILED_POINTS:
            size, evaluate, threads = _COMPILED_BLOCK, self._compiled, _thread_count(len(flat))
        else:
            size, evaluate, threads = _BLOCK, self._with_numpy, 1

        def run_share(share: int) -> None:
            first, stop = (len(flat) * k // threads for k in (share, share + 1))
            for start in range(first, stop, size):
                rows = slice(start, min(start + size, stop))
                if evaluate(flat[rows], images[rows]):
                    refused = start + np.flatnonzero(np.isnan(images[rows, 0]))
                    images[refused] = plainly(flat[refused])[:, -width:]

        with ThreadPoolExecutor(threads) as pool:  # it starts a thread only when given work
            others = pool.map(run_share, range(1, threads))
            run_share(0)
            list(others)
        return images.reshape(points.shape)

    def _with_numpy(self, block: Array, out: Array) -> int:
        x = np.ones((block.shape[1] + 1, len(block)))
        x[:-1] = block.T
        with np.errstate(all="ignore"):
            top, bottom = self.top @ x, self.bottom @ x
            norm = _bilinear(self.norm, bottom, bottom)
            safe = (abs(norm) > self.guard @ (x * x)) & (abs(norm) < _LARGEST_NORM)
            bottom *= np.where(safe, 1 / norm, np.nan)
            for k, weights in enumerate(self.image):
                out[:, k] = _bilinear(weights, top, bottom)
        out[~safe] = np.nan
        return len(block) - int(np.count_nonzero(safe))

    @cached_property
    def _compiled(self) -> Callable[[Array, Array], int]:
        from cayleyviz.backends.kernel import map_plane

        numerators, bottom, weights = np.zeros((2, 2, 3)), np.zeros((2, 3)), np.zeros(2)
        used = len(self.bottom)
        numerators[:, :used] = np.einsum("kij,ix->kjx", self.image, self.top)
        bottom[:used], weights[:used] = self.bottom, np.diag(self.norm)
        parts = (numerators, bottom, weights, self.guard, _LARGEST_NORM)
        constants = np.concatenate([np.ravel(part) for part in parts])
        return lambda block, out: int(
            map_plane(np.require(block, float, ["C", "A"]).ravel(), out.ravel(), constants)
        )


def _is_sum_of_squares(norm: Array) -> bool:
    """Tell whether a quadratic form has no cross terms. Its squares may have either sign."""
    return not np.triu(norm + norm.T, 1).any()


def _thread_count(points: int) -> int:
    """Follow numba's setting. More than a few threads would only wait for memory."""
    import numba

    allowed: int = numba.config.NUMBA_NUM_THREADS  # type: ignore[attr-defined]
    return min(allowed, 4, points // MIN_COMPILED_POINTS)


def _bilinear(weights: Array, left: Array, right: Array) -> Array:
    total = np.zeros(left.shape[1])
    for i, j in zip(*np.nonzero(weights), strict=True):
        term = left[i] * right[j]
        if abs(weights[i, j]) != 1:
            term *= abs(weights[i, j])
        (np.add if weights[i, j] > 0 else np.subtract)(total, term, out=total)
    return total


def make_plan(
    entries: Sequence[Element], rest: Remainder | None, blades: Sequence[Blade]
) -> Plan | None:
    """Plan a real map that keeps every point within these blades; return None for any other."""
    values = np.array([x for entry in entries for x in entry.terms.values()])
    if not values.size or values.dtype.kind == "c" or not np.isfinite(values).all():
        return None
    algebra = entries[0].algebra
    # The "coordinates" of this point are rows of the identity, so arithmetic on it gives forms.
    *rows, constant = np.eye(len(blades) + 1)
    v = Element.of(algebra, blades, rows)
    with np.errstate(all="ignore"):
        a, b, c, d = entries
        top, bottom = (a * v + b * constant).pruned(), (c * v + d * constant).pruned()
        if not top.terms or not bottom.terms:
            return None
        scale = np.ldexp(1.0, -np.frexp(max(abs(x).max() for x in bottom.terms.values()))[1])
        top, bottom = top * scale, bottom * scale
        if _quadratic(top, bottom).strays(blades) or _quadratic(bottom, bottom).strays([0]):
            return None

    def table(left: Element, outputs: Sequence[Blade]) -> Array:
        conjugates = [Element(algebra, {j: 1.0}).bar() for j in bottom.terms]
        products = [[Element(algebra, {i: 1.0}) * y for y in conjugates] for i in left.terms]
        return np.array([[[product[k] for product in row] for row in products] for k in outputs])

    top_forms, bottom_forms = (np.array(list(x.terms.values())) for x in (top, bottom))
    norm = table(bottom, [0])[0]
    # Squares of one sign cannot cancel, so they are trusted until the forms themselves do.
    squares = np.diag(norm)
    is_definite = _is_sum_of_squares(norm) and squares.min() * squares.max() >= 0
    margin = _POLE_MARGIN**2 if is_definite else _POLE_MARGIN
    guard = margin * (abs(norm).sum(axis=0) + abs(norm).sum(axis=1)) @ bottom_forms**2
    guard[-1] += _SMALLEST_NORM
    image = table(top, blades)
    if rest and rest.top.terms and not rest.taken.issuperset(blades):
        rest_forms = np.outer([x.value * scale for x in rest.top.terms.values()], constant)
        if np.isfinite(rest_forms).all():
            taken = np.array([blade in rest.taken for blade in blades])[:, None, None]
            image = np.hstack([image * taken, table(rest.top, blades) * ~taken])
            top_forms = np.vstack([top_forms, rest_forms])
    return Plan(top_forms, bottom_forms, norm, image, guard)


def _quadratic(left: Element, right: Element) -> Element:
    """Give left bar(right) as tracked, symmetric matrices of its monomials' coefficients."""
    product = left.map(lambda x: x[:, None]).tracked() * right.tracked().bar()
    return product.map(lambda x: Rounded(x.value + x.value.T, x.error + x.error.T))

"""GiNaC's Clifford API over ``clifford`` and ``galgebra``, and the geometry of SL(2, R) on it.

>>> import cayleyviz as cv
>>> cv.Plane("elliptic").cayley()([0, 1])
[0.0, 0.0]

Start from `clifford_unit` for multivectors, `dirac_gamma` for the Dirac algebra, `Plane` for maps,
circles and distances, and `plot` for pictures. The names in ``__all__`` are the public API. Every
submodule is private.
"""

import importlib as _importlib
import typing as _typing

from cayleyviz.algebra.frames import outermorphism, reciprocal_frame
from cayleyviz.algebra.metric import diag_matrix, minkmetric
from cayleyviz.algebra.multivector import Multivector
from cayleyviz.errors import CayleyvizError, ToleranceWarning
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.lambdify import lambdify
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.path import Path
from cayleyviz.geometry.plane import Plane
from cayleyviz.ginac.dirac import (
    dirac_gamma,
    dirac_gamma5,
    dirac_gammaL,
    dirac_gammaR,
    dirac_slash,
    dirac_trace,
)
from cayleyviz.ginac.functions import (
    canonicalize_clifford,
    clifford_bar,
    clifford_inverse,
    clifford_max_label,
    clifford_norm,
    clifford_prime,
    clifford_star,
    latex,
    remove_dirac_ONE,
)
from cayleyviz.ginac.moebius_map import clifford_moebius_map
from cayleyviz.ginac.tensors import delta_tensor, dot, indexed, lorentz_eps, lorentz_g
from cayleyviz.ginac.units import (
    clifford_to_lst,
    clifford_unit,
    dirac_ONE,
    from_native,
    lst_to_clifford,
)
from cayleyviz.indices.family import Family
from cayleyviz.indices.index import Index, idx, varidx
from cayleyviz.sampling.curves import Curve
from cayleyviz.sampling.tracing import trace

if _typing.TYPE_CHECKING:
    from cayleyviz.checks.compare import Comparison, compare_backends
    from cayleyviz.checks.report import Check, Report
    from cayleyviz.checks.suite import check
    from cayleyviz.render.atlas import write_atlas
    from cayleyviz.render.live import explore
    from cayleyviz.render.plots import plot, plot_cycle, plot_field, plot_image
else:
    # Checks and pictures are a third of the time to import, so they load on first use.
    _MODULES = {
        "Comparison": "cayleyviz.checks.compare",
        "compare_backends": "cayleyviz.checks.compare",
        "Check": "cayleyviz.checks.report",
        "Report": "cayleyviz.checks.report",
        "check": "cayleyviz.checks.suite",
        "write_atlas": "cayleyviz.render.atlas",
        "explore": "cayleyviz.render.live",
        "plot": "cayleyviz.render.plots",
        "plot_cycle": "cayleyviz.render.plots",
        "plot_field": "cayleyviz.render.plots",
        "plot_image": "cayleyviz.render.plots",
    }

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(_importlib.import_module(_MODULES[name]), name)

    def __dir__():
        return sorted([*globals(), *_MODULES])


__version__ = "0.3.0"

__all__ = [
    "CayleyvizError",
    "Check",
    "Comparison",
    "Curve",
    "Cycle",
    "Family",
    "Index",
    "Moebius",
    "Multivector",
    "Path",
    "Plane",
    "Report",
    "ToleranceWarning",
    "canonicalize_clifford",
    "check",
    "clifford_bar",
    "clifford_inverse",
    "clifford_max_label",
    "clifford_moebius_map",
    "clifford_norm",
    "clifford_prime",
    "clifford_star",
    "clifford_to_lst",
    "clifford_unit",
    "compare_backends",
    "delta_tensor",
    "diag_matrix",
    "dirac_ONE",
    "dirac_gamma",
    "dirac_gamma5",
    "dirac_gammaL",
    "dirac_gammaR",
    "dirac_slash",
    "dirac_trace",
    "dot",
    "explore",
    "from_native",
    "idx",
    "indexed",
    "lambdify",
    "latex",
    "lorentz_eps",
    "lorentz_g",
    "lst_to_clifford",
    "minkmetric",
    "outermorphism",
    "plot",
    "plot_cycle",
    "plot_field",
    "plot_image",
    "reciprocal_frame",
    "remove_dirac_ONE",
    "trace",
    "varidx",
    "write_atlas",
]

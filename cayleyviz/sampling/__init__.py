"""Curves as polylines: windows, clipping and adaptive tracing. It knows nothing of the group."""

from cayleyviz.sampling.conics import sample_conics, trace_conic
from cayleyviz.sampling.curves import Curve, Window, masked
from cayleyviz.sampling.tracing import first_grid, read_tolerance, trace_family

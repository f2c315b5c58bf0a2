"""Curves as polylines: windows, clipping and adaptive tracing. It knows nothing of the group."""

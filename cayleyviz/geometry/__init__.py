"""Möbius maps, planes, Cayley transforms, cycles and curve sampling, written once for both backends."""

"""Möbius maps, planes, Cayley transforms, cycles and curve sampling, for either backend."""

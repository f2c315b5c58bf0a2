"""Planes, Möbius maps and cycles, for either backend."""

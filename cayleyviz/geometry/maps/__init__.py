"""The formulas of a plane's Möbius maps."""

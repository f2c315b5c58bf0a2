"""The formulas of a plane's cycles."""

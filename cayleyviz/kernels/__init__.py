"""A formula as straight-line code, and the ways to run it on numbers, arrays and symbols."""

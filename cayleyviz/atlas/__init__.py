"""The standard grids and scenes, as plain data."""

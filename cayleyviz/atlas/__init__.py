"""The paper's fixed grids, and their nodes as either backend computes them."""

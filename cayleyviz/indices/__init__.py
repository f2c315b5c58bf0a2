"""Indices, and families of multivectors and scalars that carry them."""

from cayleyviz.indices.family import Family, map_terms, members, of_members, time_of
from cayleyviz.indices.index import Index, check_indices, idx, read_index, varidx

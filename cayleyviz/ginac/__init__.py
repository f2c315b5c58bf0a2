"""GiNaC's Clifford and Dirac functions, under their own names."""

"""The adaptor: products of units from ``clifford`` or ``galgebra``, behind one protocol."""

"""The inverse of any element. `division.py` chooses among the methods in the other files."""

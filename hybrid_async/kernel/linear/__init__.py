"""Exact integer arithmetic on the rows of a linear relaxation, and the searches for cuts that need speed."""

"""Drawings with no code: the structure that a model's constraints show, read at a point as plain data."""

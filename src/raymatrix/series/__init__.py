"""Truncated power series, exact and floating point, behind one interface."""

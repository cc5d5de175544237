"""Exact, proved coefficient tables for high-order ray optics."""

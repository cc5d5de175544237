"""Refractive indices: dispersion formulas, glass catalogues, and the search for a glass by name."""

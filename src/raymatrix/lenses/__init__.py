"""Whole lenses: prescriptions, their files, glass, stops and aberrations."""

"""Formulas as plain trees: read from text, written as text, evaluated as numbers."""

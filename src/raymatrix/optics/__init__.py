"""Bases, surfaces, the transformations of a ray, and their maps and matrices."""

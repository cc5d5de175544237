"""Output formats, documents, and the citable edition."""

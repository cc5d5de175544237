"""What judges the engine: an exact ray trace, identities, and comparison with printed tables."""

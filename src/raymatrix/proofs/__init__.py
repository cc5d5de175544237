"""Why the tables can be trusted: an exact ray trace, algebraic identities, and comparison with print."""

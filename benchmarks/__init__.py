"""raymatrix beside its peers, in one run. docs/performance.md has the results and how to read them."""

"""Other people's tables: reading them, and judging each cell."""

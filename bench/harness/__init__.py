"""The rows of the benchmark, and what they share."""

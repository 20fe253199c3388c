"""Other ways to do the same jobs, which the benchmarks time beside ours."""

"""The hop's planner: two-footed jumps chained on a level floor."""

"""Momentum-constrained editing of jumps (Abe, Liu and Popović 2004)."""

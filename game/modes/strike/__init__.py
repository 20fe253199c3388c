"""Games in which the player picks where to meet a ball, and inverse control finds the jump."""

"""From a plan to a pose: trunk, arms and feet, and the spin of a flight."""

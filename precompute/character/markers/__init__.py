"""From marker positions to a skeleton in motion."""

"""Building move sets from key poses and clips, and their file."""

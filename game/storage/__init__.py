"""Settings and scores in the user's data folder."""

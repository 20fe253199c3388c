"""What an export takes from the game: its levels, their looks, and the setting of the web page."""

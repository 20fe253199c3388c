"""What the running character makes of a level: the way ahead, footholds and landings."""

"""From a clip and a recipe to a family of jumps."""

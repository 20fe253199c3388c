"""The renderer that the game, the editor and the viewers share."""

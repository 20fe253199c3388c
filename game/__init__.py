"""Window, input, rendering, sound, game modes and the editor."""

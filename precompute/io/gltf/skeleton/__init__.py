"""Finding a character's skeleton among a file's nodes."""

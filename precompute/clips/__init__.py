"""Making sense of clips as games have them: in place, in parts, trimmed, or one among many in a library."""

"""One script of input, played in Python, from C and in node."""
